/* Which boundary sides the nodal forces could have come from. */
#ifndef SP_PHYSICS_SMOOTH_COVER_H
#define SP_PHYSICS_SMOOTH_COVER_H

#include "physics/smooth_patch.h"

/* The sides that have a force on every node where a load on them would put one, in groups that
 * hang together by their nodes. With `crossings`, a node between opposite forces needs none, since
 * a load may pass through zero there. Free the groups whether or not this succeeds. */
sp_status sp_cover_find(const sp_nodal_loads *loads, bool crossings, sp_groups *patches,
                        sp_error *err);

/* Whether these sides, in rising order, meet all other sides at sharp edges. */
bool sp_cover_is_whole(const sp_field *mapping, const int *sides, int count, sp_error *err);

#endif

/* What the members of spread ties determine, and the sides that they cover. */
#ifndef SP_SPACE_SPREAD_COVER_H
#define SP_SPACE_SPREAD_COVER_H

#include "base/groups.h"
#include "model/model.h"

/* A dependent component of a tie's node that its members leave open, or -1. `members` are the
 * model's, by tie. */
int sp_spread_undetermined(const sp_model *model, const sp_groups *members, int tie, sp_error *err);

/* Fill the model's tied sides, and mark the members on them. A side is covered if all its nodes
 * are members with one weight and the same directions, unless it merely joins covered surfaces.
 * The weights of such members are spread evenly over the area that they cover. */
sp_status sp_spread_cover(sp_model *model, sp_error *err);

#endif

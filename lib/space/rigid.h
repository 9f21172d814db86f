/* Is anything free to move as a rigid body? */
#ifndef SP_SPACE_RIGID_H
#define SP_SPACE_RIGID_H

#include "model/domain.h"

/* Fails with SP_ESINGULAR, naming a part and its motion, unless the supports of the subcase stop
 * every rigid motion. Parts that meet only at corners or along an edge may turn about them. */
sp_status sp_check_restraint(const sp_domain *domain, const sp_subcase *subcase, sp_error *err);

#endif

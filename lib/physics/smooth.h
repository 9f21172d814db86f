/* Turning patches of nodal forces back into the surface loads that they stand for. */
#ifndef SP_PHYSICS_SMOOTH_H
#define SP_PHYSICS_SMOOTH_H

#include "model/model.h"

/* Replace such forces by side loads with the same resultants on the model's present geometry, and
 * say what was done. Point and line loads stay. A model with no such patch is not touched. */
sp_status sp_smooth_loads(sp_model *model, sp_error *err);

#endif

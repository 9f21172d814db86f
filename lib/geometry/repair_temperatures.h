/* Temperatures stay where they are in space when the nodes move. */
#ifndef SP_GEOMETRY_REPAIR_TEMPERATURES_H
#define SP_GEOMETRY_REPAIR_TEMPERATURES_H

#include "mesh/mapping.h"
#include "model/model.h"

/* Give each node that the mapping `after` puts elsewhere than `before` the temperatures that were
 * at its new place. */
sp_status sp_temperatures_follow(sp_model *model, const sp_field *before, const sp_field *after,
                                 sp_error *err);

#endif

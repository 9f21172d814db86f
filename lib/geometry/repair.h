/* Repair of invalid and badly distorted elements. */
#ifndef SP_GEOMETRY_REPAIR_H
#define SP_GEOMETRY_REPAIR_H

#include "mesh/mapping.h"
#include "model/model.h"

/* Make the Jacobian of `mapping`, a field on the model's mesh, positive throughout each element
 * and at every truncation, and improve the badly distorted elements. The field may be replaced by
 * one of higher orders; a good one is left as it is. The caller stores it in the model.
 *
 * The nodes table stays, the temperatures of nodes that move are evaluated anew, and the model's
 * flaws become the elements that remain distorted or had to be flattened. One that stays
 * folded is SP_EINPUT, and the mapping is then unchanged. */
sp_status sp_mapping_repair(sp_model *model, sp_field *mapping, sp_error *err);

#endif

/* Total forces, which must stay what they are when the area that carries them changes. */
#ifndef SP_MODEL_RESULTANTS_H
#define SP_MODEL_RESULTANTS_H

#include "mesh/field.h"
#include "model/model.h"

/* Give the side loads of each resultant the uniform traction that adds up to it on this mapping
 * of the model's mesh. The cases are touched if there is any. */
sp_status sp_model_spread_resultants(sp_model *model, const sp_field *mapping, sp_error *err);

#endif

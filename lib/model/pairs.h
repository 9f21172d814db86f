/* Settling the pairs of regions that a user has asked to glue. */
#ifndef SP_MODEL_PAIRS_H
#define SP_MODEL_PAIRS_H

#include "model/model.h"

/* The model's glue lists, pair by pair, the sides that might be glued. Keep those that do touch,
 * and let the region follow that is better suited. A reach of 0 becomes a twentieth of the side. */
sp_status sp_model_settle_glue(sp_model *model, sp_error *err);

#endif

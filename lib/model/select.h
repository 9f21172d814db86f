/* Cutting the tables of a model down to some of its elements. */
#ifndef SP_MODEL_SELECT_H
#define SP_MODEL_SELECT_H

#include "model/model.h"

/* Keep these elements and ties, their nodes, and the rows that name no others, all in the order
 * that they had. The results go. Stored fields are left for the caller to replace. */
sp_status sp_model_select(sp_model *model, const bool *elements, const bool *ties, sp_error *err);

#endif

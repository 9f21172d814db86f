#ifndef SP_ADAPT_ESTIMATE_H
#define SP_ADAPT_ESTIMATE_H

#include "model/model.h"

/* The goal that a model keeps or, if it has none, its peak stress to 1%. */
sp_goal sp_model_goal(const sp_model *model);

/* Give a solved model its hot spots, its errors and, as the last of its passes, the verdict. */
sp_status sp_estimate_errors(sp_model *model, sp_goal goal, sp_error *err);

/* Make sure of an estimate that can rank the hot spots. Unless the model's surfaces have been
 * recovered, mild edges are taken for those of facets, lest a coarse fillet pass for singular. */
sp_status sp_estimate_for_ranking(sp_model *model, sp_error *err);

#endif

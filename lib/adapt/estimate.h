#ifndef SP_ADAPT_ESTIMATE_H
#define SP_ADAPT_ESTIMATE_H

#include "model/model.h"

/* The goal that a model keeps or, if it has none, its peak stress to 1%. */
sp_goal sp_model_goal(const sp_model *model);

/* Give a solved model its hot spots, its errors and, as the last of its passes, the verdict. */
sp_status sp_estimate_errors(sp_model *model, sp_goal goal, sp_error *err);

#endif

#ifndef SP_MODEL_ARRANGE_H
#define SP_MODEL_ARRANGE_H

#include "model/model.h"

/* Put the elements of a model that has just been read, and has no field yet, in an order in which
 * neighbours in space are neighbours in memory. Its edges and faces follow them. In a mesher's own
 * order most of the time of a large model goes in waiting for the cache. */
sp_status sp_model_arrange(sp_model *model, sp_error *err);

#endif

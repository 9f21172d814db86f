/* Subdivision of a whole model: the same problem on a finer mesh. */
#ifndef SP_ADAPT_SUBDIVIDE_H
#define SP_ADAPT_SUBDIVIDE_H

#include "model/model.h"

/* Halve the edges that `split_edge` marks among the entities of the model's topology, and as many
 * more as keep the mesh conforming and in shape. Geometry, supports, loads, orders and what is
 * carried from the pass before all follow; the system, solution and estimate are dropped.
 *
 * Old nodes keep their indices. Elements keep their order, each replaced by its pieces, which are
 * added to `split`. A domain that is open on the model is good only for closing afterwards.
 * After a failure the model is as it was. */
sp_status sp_subdivide(sp_model *model, const bool *split_edge, sp_error *err);

#endif

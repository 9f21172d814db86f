/* The entities through which the rest of a structure acts on a model. */
#ifndef SP_MODEL_DRIVEN_H
#define SP_MODEL_DRIVEN_H

#include "mesh/topology.h"
#include "model/model.h"

/* For each entity: whether it is on the cut of a breakout, or on the attached nodes of a partial
 * model. The caller frees it. NULL after a failure, and for a model that has neither. */
bool *sp_driven_find(const sp_model *model, const sp_topology *topology, sp_error *err);

/* Mark an entity, and the edges and vertices on its rim. */
void sp_mark_with_rim(const sp_topology *topology, int entity, bool *marked);

/* Mark what these nodes lie on, and the edges and sides of the boundary that have no others. */
void sp_mark_on_nodes(const sp_topology *topology, const bool *nodes, bool *marked);

#endif

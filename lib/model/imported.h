/* Displacements that another solver gave for the nodes of a model, or for some of them. */
#ifndef SP_MODEL_IMPORTED_H
#define SP_MODEL_IMPORTED_H

#include "mesh/topology.h"
#include "model/model.h"

/* For each element: one of its nodes that lacks a displacement in some subcase, or -1 if none
 * does. The caller frees it. */
int *sp_imported_gaps(const sp_model *model, sp_error *err);

/* Make them the solution, at the deck's own orders. Gaps and hubs become 0, so a solution with
 * gaps must not be written. */
sp_status sp_imported_to_solution(sp_model *model, const sp_topology *topology, sp_error *err);

/* Keep only these elements and ties, and attach the nodes on the `driven` entities of the model's
 * topology, which is then stale. What is left of `given` becomes the solution. */
sp_status sp_imported_narrow(sp_model *model, const sp_topology *topology, const bool *elements,
                             const bool *ties, const bool *driven, const sp_displacements *given,
                             sp_error *err);

#endif

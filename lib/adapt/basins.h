/* The hills of a landscape that is known at the centres of the entities. */
#ifndef SP_ADAPT_BASINS_H
#define SP_ADAPT_BASINS_H

#include "mesh/topology.h"

/* For each entity, the summit of its hill: the entity where climbing from it ends. A summit that
 * stands no more than its `noise` above the pass to a higher hill is part of that hill.
 * Nodes that are not corners get themselves. The caller frees the result; NULL after a failure. */
int *sp_basins_find(const sp_topology *topology, const double *height, const double *noise,
                    sp_error *err);

#endif

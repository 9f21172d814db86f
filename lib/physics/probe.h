/* Results at a point, by name. */
#ifndef SP_PHYSICS_PROBE_H
#define SP_PHYSICS_PROBE_H

#include "mesh/locate.h"
#include "physics/solution.h"

/* The mean over the elements that meet at a point. Stress jumps between materials, so only the
 * elements of one count: that with the highest stress, in which *first is the first location. */
sp_state sp_probe(const sp_solution *solution, int load, const sp_locations *at, int *first);

/* The same at a node that is not loose. */
sp_state sp_probe_node(const sp_solution *solution, int load, int node, sp_error *err);

/* The number of the quantity with this name. Fails with the names that there are. */
sp_status sp_quantity_find(const char *name, int *quantity, sp_error *err);

double sp_quantity_value(const sp_state *state, int quantity);

#endif

/* Results that are sums over a solution: strain energy and reactions. */
#ifndef SP_PHYSICS_TOTALS_H
#define SP_PHYSICS_TOTALS_H

#include "physics/solution.h"

/* The strain energy of one element, or of the model. Thermal expansion alone stores none. */
double sp_element_energy(const sp_solution *solution, int load, int element, sp_error *err);
double sp_strain_energy(const sp_solution *solution, int load, sp_error *err);

/* The force that its support, or a cut, exerts on each node in a subcase, in the basic system: the
 * share of the support's traction that the deck's own shape function of the node takes. Three
 * values for each node of the mesh, which the caller frees; NULL after a failure. */
double *sp_reactions(const sp_solution *solution, int subcase, sp_error *err);

/* The same with six values for each node, of which the last three are the moment on a hub. */
double *sp_reactions_with_moments(const sp_solution *solution, int subcase, sp_error *err);

#endif

/* The applied loads, and what a displacement leaves of them. */
#ifndef SP_PHYSICS_LOADS_H
#define SP_PHYSICS_LOADS_H

#include "physics/solution.h"

/* The force per unit volume at x in an element. */
void sp_body_force(const sp_solution *solution, int load, int element, const double x[3],
                   double force[3]);

/* The force per unit area at each point of samples that lie on one side of their element.
 * Returns whether the side has any load. */
bool sp_side_tractions(const sp_solution *solution, int load, int side, const sp_samples *samples,
                       double traction[][3]);

/* Add, at `count` points x of a side, the traction of the stress in whatever element is glued to
 * each, on that element's own outward normal. */
void sp_add_glued_tractions(const sp_solution *solution, int load, int side, int count,
                            double x[][3], double sum[][3]);

/* Add f - K u to `residual`, which has three values for each function: the work of the applied
 * loads, less that of the stress, without the forces of ties. Only the elements marked in `only`
 * count, unless it is NULL. */
sp_status sp_residual(const sp_solution *solution, int load, const bool *only, double *residual,
                      sp_error *err);

#endif

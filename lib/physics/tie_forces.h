/* The forces that ties carry in a solution. */
#ifndef SP_PHYSICS_TIE_FORCES_H
#define SP_PHYSICS_TIE_FORCES_H

#include "physics/solution.h"

/* Forces on the solid, in the basic system. Start from { 0 }. */
typedef struct {
    double (*rigid)[3];  /* for each node: from the rigid tie whose holds have it */
    double (*point)[3];  /* for each node: from any other tie that acts on the node itself */
    double (*spread)[6]; /* for each tie: the motion that stands for its traction */
    double *residual;    /* f - K u with the ties' forces, near the nodes of ties and supports */
} sp_tie_forces;

/* Free them whether or not this succeeds. */
sp_status sp_tie_forces_find(const sp_solution *solution, int load, sp_tie_forces *forces,
                             sp_error *err);
void sp_tie_forces_free(sp_tie_forces *forces);

/* The part of a residual that is a force on a node, as the deck's own shape function of the node
 * takes it, or a moment on it. */
void sp_nodal_share(const sp_solution *solution, const double *residual, int node, bool turns,
                    double share[3]);

/* Make sp_side_tractions include what the spread ties put on their sides. */
sp_status sp_solution_add_spread(sp_solution *solution, sp_error *err);

#endif

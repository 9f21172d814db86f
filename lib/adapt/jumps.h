/* The tractions that a solution leaves out of balance on the sides of its elements. */
#ifndef SP_ADAPT_JUMPS_H
#define SP_ADAPT_JUMPS_H

#include "physics/solution.h"
#include "space/holds.h"

/* One load of a solution, with what is needed to judge it. All is borrowed. */
typedef struct {
    const sp_solution *solution;
    int load;
    const sp_holds *holds; /* of the load's support set */
    /* For each element: it touches a singularity, and so answers alone for any disagreement with
     * a neighbour that does not. */
    const bool *blamed;
} sp_trial;

typedef struct {
    double largest; /* traction */
    /* The energy product of two loads' errors in the element; for one load, the square of its
     * error in the energy norm. */
    double energy;
} sp_jump;

/* One for each element, which the caller frees; NULL after a failure. `partner` is the trial's
 * load, or another with the same supports. */
sp_jump *sp_jumps_measure(const sp_trial *trial, int partner, sp_error *err);

#endif

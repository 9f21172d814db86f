/* The tractions that a solution leaves out of balance on the sides of its elements. */
#ifndef SP_ADAPT_JUMPS_H
#define SP_ADAPT_JUMPS_H

#include "adapt/extremes.h"
#include "space/holds.h"

/* Evidence of error bears on an element's highest stress the less, the lower the stress where it
 * is found. This is what is left of it `depth` below that stress. */
static inline double sp_on_crest(double evidence, double depth)
{
    return evidence - depth / 4;
}

/* One load of a solution, with what is needed to judge it. All is borrowed. */
typedef struct {
    const sp_solution *solution;
    int load;
    const sp_holds *holds; /* of the load's support set */
    /* For each element: it touches a singularity, and so answers alone for any disagreement with
     * a neighbour that does not. */
    const bool *blamed;
    const sp_extreme *extreme; /* for each element */
} sp_trial;

typedef struct {
    double largest, on_crest; /* tractions */
    /* The energy product of two loads' errors in the element; for one load, the square of its
     * error in the energy norm. */
    double energy;
} sp_jump;

/* One for each element, which the caller frees; NULL after a failure. `partner` is the trial's
 * load, or another with the same supports. */
sp_jump *sp_jumps_measure(const sp_trial *trial, int partner, sp_error *err);

#endif

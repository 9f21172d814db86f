/* Triangular solves with a supernodal factor. CHOLMOD's own are serial, and conjugate gradients
 * would spend most of its time in them. */
#ifndef SP_LINEAR_SUPERNODES_H
#define SP_LINEAR_SUPERNODES_H

#include "linear/suitesparse.h"

typedef struct sp_supernodes sp_supernodes;

/* Share out a numeric, supernodal, postordered factor (borrowed) among the threads.
 * NULL when out of memory. */
sp_supernodes *sp_supernodes_new(const cholmod_factor *factor, sp_error *err);

/* x = (L L')^-1 x, for at most SP_BATCH vectors. */
void sp_supernodes_solve(sp_supernodes *tree, int count, double *const x[]);

void sp_supernodes_free(sp_supernodes *tree);

#endif

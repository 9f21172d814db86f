/* The preconditioner: symmetric block Gauss-Seidel, M = (D + U') D^-1 (D + U). Since the last
 * block of D is the coarse problem, this is a two-level cycle. */
#ifndef SP_LINEAR_SWEEP_H
#define SP_LINEAR_SWEEP_H

#include "linear/splitting.h"

/* The entries of a vector w: its unknowns, then room for the threads' sums. */
size_t sp_sweep_room(const sp_splitting *splitting);

/* In the first `count` of 2 or 4 lanes: from a residual r in w, compute z = M^-1 r, and leave A z
 * in w. The rest of w's room must be zero, and is left so. */
void sp_sweep(const sp_splitting *splitting, size_t lanes, int count, double *w, double *z);

#endif

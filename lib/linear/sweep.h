/* The preconditioner: symmetric block Gauss-Seidel, M = (D + U') D^-1 (D + U). Since the last
 * block of D is the coarse problem, this is a two-level cycle. */
#ifndef SP_LINEAR_SWEEP_H
#define SP_LINEAR_SWEEP_H

#include "linear/splitting.h"

/* The scalars in a vector w: its unknowns, then room for the threads' sums. */
size_t sp_sweep_room(const sp_splitting *splitting);

/* For at most SP_BATCH vectors: from a residual r in w, compute z = M^-1 r, and leave A z in w.
 * The rest of w's room must be zero, and is left so. */
void sp_sweep(const sp_splitting *splitting, int count, double *const w[], double *const z[]);

#endif

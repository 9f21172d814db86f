/* A stand-in for the factor of a coarse problem that is itself large: one cycle of smoothed
 * aggregation (Vanek, Mandel and Brezina), with a factor of what is left. */
#ifndef SP_LINEAR_MULTIGRID_H
#define SP_LINEAR_MULTIGRID_H

#include "linear/ordering.h"
#include "linear/solver.h"

typedef struct sp_multigrid sp_multigrid;

/* The bytes that it takes at its peak, for each block of the coarse matrix's upper triangle. */
#define SP_MULTIGRID_BYTES 800

/* `matrix` has the rows of `coarse`, which are in their given order. NULL after a failure, which
 * is SP_ESTALLED if the matrix does not suit the method. */
sp_multigrid *sp_multigrid_new(const sp_linear_problem *problem, const sp_ordering *coarse,
                               const sp_matrix *matrix, sp_error *err);

/* As sp_sweep: from r in w, compute z = B r for a definite B near A^-1, and leave A z in w. */
void sp_multigrid_cycle(sp_multigrid *grid, size_t lanes, int count, double *w, double *z);

void sp_multigrid_free(sp_multigrid *grid);

#endif

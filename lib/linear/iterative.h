/* Solution by conjugate gradients with a two-level preconditioner. */
#ifndef SP_LINEAR_ITERATIVE_H
#define SP_LINEAR_ITERATIVE_H

#include "linear/ordering.h"
#include "linear/solver.h"

/* Asked now and then whether to go on, given the passes over the matrix that are done and the
 * passes that the present rate of convergence would still take. */
typedef struct {
    bool (*persists)(void *context, double done, double left);
    void *context;
} sp_watcher;

/* The bytes that iteration takes at its peak, roughly. */
double sp_iterative_bytes(const sp_linear_problem *problem, const sp_ordering *coarse);

/* As sp_linear_solve, with the rows of `coarse` as the coarse problem. Fails with SP_ESTALLED
 * when the watcher (which may be NULL) gives up. */
sp_status sp_iterative_solve(const sp_linear_problem *problem, const sp_ordering *coarse,
                             const sp_watcher *watcher, double *x, sp_solver_report *report,
                             sp_error *err);

#endif

/* Solution by factoring the whole matrix. */
#ifndef SP_LINEAR_DIRECT_H
#define SP_LINEAR_DIRECT_H

#include "linear/ordering.h"
#include "linear/solver.h"

/* The bytes that sp_direct_solve will take, roughly. */
double sp_direct_bytes(const sp_linear_problem *problem, const sp_ordering *ordering);

/* As sp_linear_solve, given an ordering of all the rows. */
sp_status sp_direct_solve(const sp_linear_problem *problem, const sp_ordering *ordering, double *x,
                          sp_solver_report *report, sp_error *err);

#endif

#ifndef SP_PHYSICS_SOLVE_H
#define SP_PHYSICS_SOLVE_H

#include "linear/solver.h"
#include "model/model.h"

/* Replace the model's system with the solution of every load, starting from the previous pass.
 * `memory` is what the whole process may use, in bytes. A model that is free to move fails with
 * SP_ESINGULAR and a message that names the part. */
sp_status sp_solve(sp_model *model, sp_solver_kind kind, double memory, sp_error *err);

/* What stands in for sp_linear_solve, with the same contract. */
typedef sp_status sp_linear_solver(void *context, const sp_linear_problem *problem, double *x,
                                   sp_solver_report *report, sp_error *err);

/* As sp_solve, with one call of `solver` for each support set that has a load. */
sp_status sp_solve_with(sp_model *model, sp_linear_solver *solver, void *context, double memory,
                        sp_error *err);

#endif

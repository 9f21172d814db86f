#include "linear/solver.h"

#include <limits.h>

#include "linear/direct.h"

sp_status sp_linear_solve(const sp_linear_problem *problem, sp_solver_kind kind, double *x,
                          sp_solver_report *report, sp_error *err)
{
    sp_ordering whole = { 0 };

    (void)kind;
    *report = (sp_solver_report){ .used = SP_SOLVER_DIRECT, .failed_row = -1 };
    if (problem->matrix.rows == 0)
        return SP_OK;
    sp_status st = sp_ordering_find(&problem->matrix, problem->degree, INT_MAX, &whole, err);
    if (st == SP_OK)
        st = sp_direct_solve(problem, &whole, x, report, err);
    sp_ordering_clear(&whole);
    return st;
}

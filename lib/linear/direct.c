#include "linear/direct.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/cholesky.h"

enum { LOADS_AT_ONCE = 16 };

static size_t batch_room(const sp_linear_problem *problem)
{
    return sp_matrix_size(&problem->matrix) * (size_t)sp_min(problem->loads, LOADS_AT_ONCE);
}

/* A batch is held three times: as loads, as solutions, and in CHOLMOD's workspace. */
static double batch_bytes(const sp_linear_problem *problem)
{
    return 3 * 8 * (double)batch_room(problem);
}

double sp_direct_bytes(const sp_linear_problem *problem, const sp_ordering *ordering)
{
    return ordering->bytes + batch_bytes(problem);
}

sp_status sp_direct_solve(const sp_linear_problem *problem, const sp_ordering *ordering, double *x,
                          sp_solver_report *report, sp_error *err)
{
    const sp_matrix *matrix = &problem->matrix;
    size_t size = sp_matrix_size(matrix);
    double *loads = sp_alloc(batch_room(problem), sizeof *loads, err);
    sp_cholesky cholesky;

    if (!loads)
        return SP_ENOMEM;
    report->used = SP_SOLVER_DIRECT;
    sp_status st = sp_cholesky_make(matrix, ordering, problem->memory - batch_bytes(problem),
                                    &cholesky, &report->failed_row, err);
    for (int first = 0; st == SP_OK && first < problem->loads; first += LOADS_AT_ONCE) {
        int count = sp_min(problem->loads - first, LOADS_AT_ONCE);
        cholmod_dense *solutions = NULL;

        for (int v = 0; v < count; v++)
            sp_vector_gather(matrix, 1, ordering->row, problem->load + (first + v) * size,
                             loads + v * size);
        st = sp_cholesky_solve(&cholesky, count, loads, &solutions, err);
        for (int v = 0; solutions && v < count; v++)
            sp_vector_gather(matrix, 1, ordering->step, (double *)solutions->x + v * size,
                             x + (first + v) * size);
        cholmod_l_free_dense(&solutions, &cholesky.common);
    }
    sp_cholesky_clear(&cholesky);
    free(loads);
    return st;
}

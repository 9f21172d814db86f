#include "linear/direct.h"

#include "base/memory.h"
#include "base/vector.h"
#include "linear/cholesky.h"
#include "linear/kernel.h"

static size_t batch_room(const sp_linear_problem *problem)
{
    return sp_matrix_size(&problem->matrix) * (size_t)sp_min(problem->loads, SP_BATCH);
}

double sp_direct_bytes(const sp_linear_problem *problem, const sp_ordering *ordering)
{
    return ordering->bytes + 8 * (double)batch_room(problem);
}

sp_status sp_direct_solve(const sp_linear_problem *problem, const sp_ordering *ordering, double *x,
                          sp_solver_report *report, sp_error *err)
{
    const sp_matrix *matrix = &problem->matrix;
    size_t size = sp_matrix_size(matrix), room = batch_room(problem);
    sp_cholesky *cholesky = NULL;
    double *work = sp_alloc(room, sizeof *work, err), *batch[SP_BATCH];

    if (!work)
        return SP_ENOMEM;
    report->used = SP_SOLVER_DIRECT;
    sp_status st = sp_cholesky_new(matrix, ordering, problem->memory - 8 * (double)room, &cholesky,
                                   &report->failed_row, err);
    for (int first = 0; st == SP_OK && first < problem->loads; first += SP_BATCH) {
        int count = sp_min(problem->loads - first, SP_BATCH);

        for (int v = 0; v < count; v++) {
            batch[v] = work + v * size;
            sp_vector_gather(matrix, ordering->row, problem->load + (first + v) * size, batch[v]);
        }
        sp_cholesky_solve(cholesky, count, batch);
        for (int v = 0; v < count; v++)
            sp_vector_gather(matrix, ordering->step, batch[v], x + (first + v) * size);
    }
    sp_cholesky_free(cholesky);
    free(work);
    return st;
}

#include "mpi/solve.h"

#include <limits.h>
#include <zlib.h>

#include "mpi/krylov.h"
#include "mpi/levels.h"
#include "physics/assemble.h"
#include "physics/solve.h"

/* Iterations before `auto` turns to the direct solver, and before any solver gives up. */
enum { PATIENCE = 500, ITERATION_LIMIT = 5000 };

/* So many block rows are factored in a few seconds. */
enum { CHEAP_ROWS = 20000 };

typedef struct {
    sp_team *team;
    sp_solver_kind kind;
    sp_layout layout;
    sp_krylov krylov;
    sp_levels levels;
} solver;

static int rows_up_to(const sp_linear_problem *problem, int degree)
{
    int rows = 0;

    for (int i = 0; i < problem->matrix.rows; i++)
        rows += problem->degree[i] <= degree;
    return rows;
}

/* Linear functions cannot bend, so the quadratic ones join them unless that is dear. */
static int coarse_degree(const sp_linear_problem *problem)
{
    int rows = problem->matrix.rows, quadratic = rows_up_to(problem, 2);

    return quadratic < rows && (quadratic <= CHEAP_ROWS || quadratic <= rows / 2) ? 2 : 1;
}

/* All that grows with the matrix, other than factors: this rank's share, and its rows of sums. */
static PetscErrorCode report_memory(const solver *s, sp_error *err)
{
    const sp_matrix *share = &s->layout.problem->matrix;
    Mat sums[] = { s->krylov.matrix, s->levels.coarse, s->levels.groups, NULL };
    double entries = share->block * share->block, *all;
    double own[2] = { share->start[share->rows] - share->start[0], 0 };
    double megabytes = 1e-6 * (entries * sizeof(double) + sizeof(int));

    for (int i = 0; sums[i]; i++) {
        MatInfo info;
        PetscCall(MatGetInfo(sums[i], MAT_LOCAL, &info));
        own[1] += info.nz_allocated / entries;
    }
    PetscCall(PetscMalloc1(2 * s->team->size, &all));
    MPI_Allgather(own, 2, MPI_DOUBLE, all, 2, MPI_DOUBLE, s->team->comm);
    for (int rank = 0; rank < s->team->size; rank++)
        sp_say(err, SP_DETAIL, "rank %d: %d unknowns, %.3f MB of matrix, %.3f MB of it in PETSc",
               rank, s->layout.count[rank], megabytes * (all[2 * rank] + all[2 * rank + 1]),
               megabytes * all[2 * rank + 1]);
    return PetscFree(all);
}

static PetscErrorCode prepare(solver *s, int degree, sp_error *err)
{
    const sp_linear_problem *problem = s->layout.problem;
    size_t unknowns = sp_matrix_size(&problem->matrix);

    PetscCall(sp_levels_make(&s->layout, s->krylov.matrix, degree, s->krylov.ksp, &s->levels));
    if (s->levels.groups)
        sp_say(err, SP_DETAIL,
               "iterative solver: %zu unknowns, %d of them in a coarse problem of order %d",
               unknowns, rows_up_to(problem, degree) * problem->matrix.block, degree);
    else
        sp_say(err, SP_DETAIL, "direct solver: %zu unknowns", unknowns);
    PetscCall(report_memory(s, err));
    return sp_levels_factor(&s->levels, s->krylov.ksp, err);
}

/* The direct solver is the case of a coarse problem that takes in every degree. */
static PetscErrorCode attempt(solver *s, int degree, int limit, double *x, int *failed_row,
                              sp_error *err)
{
    PetscCall(sp_krylov_make(&s->krylov, limit));
    PetscCall(sp_krylov_check_diagonal(&s->krylov, failed_row, err));
    if (err->status == SP_OK)
        PetscCall(prepare(s, degree, err));
    if (err->status == SP_OK)
        PetscCall(sp_krylov_solve(&s->krylov, x, failed_row, err));
    if (err->status == SP_OK)
        sp_say(err, SP_DETAIL, "converged in %d iterations; condition number at most %.3g",
               s->krylov.iterations, 1 / s->krylov.floor);
    PetscCall(KSPViewFromOptions(s->krylov.ksp, NULL, "-ksp_view"));
    PetscCall(sp_krylov_clear(&s->krylov));
    return sp_levels_clear(&s->levels);
}

static PetscErrorCode solve_sum(solver *s, double *x, int *failed_row, sp_error *err)
{
    int degree = s->kind == SP_SOLVER_DIRECT ? INT_MAX : coarse_degree(s->layout.problem);
    bool may_turn = s->kind == SP_SOLVER_AUTO;

    PetscCall(sp_layout_make(&s->layout));
    PetscCall(
        sp_distribute_matrix(&s->layout, (sp_selection){ .degree = INT_MAX }, &s->krylov.matrix));
    PetscCall(attempt(s, degree, may_turn ? PATIENCE : ITERATION_LIMIT, x, failed_row, err));
    if (may_turn && err->status == SP_ESTALLED) {
        sp_say(err, SP_DETAIL, "iteration is too slow");
        sp_error_clear(err);
        PetscCall(attempt(s, INT_MAX, ITERATION_LIMIT, x, failed_row, err));
    }
    PetscCall(MatDestroy(&s->krylov.matrix));
    return sp_layout_clear(&s->layout);
}

static sp_status solve_shares(void *context, const sp_linear_problem *problem, double *x,
                              sp_solver_report *report, sp_error *err)
{
    solver *s = context;

    if (sp_team_agree(s->team, err) != SP_OK || problem->matrix.rows == 0)
        return err->status;
    s->layout = (sp_layout){ .team = s->team, .problem = problem };
    s->krylov = (sp_krylov){ .layout = &s->layout };
    return sp_team_check(s->team, solve_sum(s, x, &report->failed_row, err), err);
}

/* One path may lead to different files on different machines. */
static sp_status require_same_model(sp_team *team, const sp_model *model, sp_error *err)
{
    unsigned long own = 0;

    for (int i = 0; i < model->kept.count; i++)
        own = crc32_z(own, model->kept.at[i].payload, model->kept.at[i].size);
    unsigned long first = own;
    MPI_Bcast(&first, 1, MPI_UNSIGNED_LONG, 0, team->comm);
    if (own != first)
        sp_fail(err, SP_EINPUT,
                "ranks 0 and %d read different models; use a file that all machines share",
                team->rank);
    return sp_team_agree(team, err);
}

sp_status sp_mpi_solve(sp_team *team, sp_model *model, sp_solver_kind kind, sp_error *err)
{
    solver s = { .team = team, .kind = kind };

    if (sp_team_agree(team, err) == SP_OK && require_same_model(team, model, err) == SP_OK &&
        sp_assemble_share(model, team->rank, team->size, err) == SP_OK)
        sp_solve_with(model, solve_shares, &s, sp_memory_limit(), err);
    return sp_team_agree(team, err);
}

/* With T the rigid motions of the lumps and D the diagonal blocks, the coarser space is spanned by
 * P = (I - w D^-1 A) T, and its matrix is P'A P. Steps of Jacobi's method go before and after it,
 * weighted so that they make a Chebyshev polynomial. */
#include "linear/multigrid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/aggregates.h"
#include "linear/packed.h"
#include "linear/supernodes.h"

enum { POWER_STEPS = 12, SMOOTHING_STEPS = 2 };

static const double margin = 1.15;  /* on the largest eigenvalue, which is found from below */
static const double smoothed = 0.2; /* the share of it down to which the steps damp */

struct sp_multigrid {
    sp_sparse matrix, jacobi;  /* A and D^-1 */
    sp_sparse prolong, gather; /* P and P' */
    double largest;            /* no eigenvalue of D^-1 A is above it */
    sp_ordering order;         /* of P'A P */
    sp_supernodes *factor;
    double *scratch; /* three vectors of A's size, in SP_BATCH lanes */
};

static size_t size_of(const sp_multigrid *grid)
{
    return (size_t)grid->matrix.rows * (size_t)grid->matrix.block;
}

static bool invert_block(size_t b, const double *block, double *inverse)
{
    double factor[SP_BLOCK_MAX * (SP_BLOCK_MAX + 1) / 2];

    for (size_t r = 0; r < b; r++)
        memcpy(factor + sp_packed_row(r), block + r * b, (r + 1) * sizeof *block);
    if (sp_packed_factor(b, factor) < b)
        return false;
    for (size_t r = 0; r < b; r++) {
        inverse[r * b + r] = 1;
        sp_packed_solve(b, 1, factor, inverse + r * b);
    }
    return true;
}

static sp_status unsuited(sp_error *err)
{
    return sp_fail(err, SP_ESTALLED, "the coarse problem does not suit a third level");
}

static sp_status invert_diagonal(const sp_matrix *upper, sp_sparse *jacobi, sp_error *err)
{
    size_t b = (size_t)upper->block;

    *jacobi = (sp_sparse){ upper->rows, upper->rows, upper->block,
                           .start = sp_alloc_ints((size_t)upper->rows + 1, 1, err) };
    if (sp_sparse_lay_out(jacobi, err) != SP_OK)
        return err->status;

    jacobi->start[0] = 0;
    for (int i = 0; i < upper->rows; i++) {
        jacobi->column[i] = i;
        if (!invert_block(b, upper->value + upper->start[i] * b * b, sp_sparse_block(jacobi, i)))
            return unsuited(err);
    }
    return SP_OK;
}

/* The power method: with y = A x and x' = D^-1 y, y'x' / y'x rises to the eigenvalue. */
static void bound_eigenvalues(sp_multigrid *grid)
{
    size_t size = size_of(grid);
    double *x = grid->scratch, *y = x + size;

    for (size_t i = 0; i < size; i++)
        y[i] = sin((double)(i * i % 1000003));
    sp_sparse_apply(&grid->jacobi, 1, NULL, 1, y, x);
    for (int step = 0; step < POWER_STEPS; step++) {
        double before = 0, after = 0;

        sp_sparse_apply(&grid->matrix, 1, NULL, 1, x, y);
        for (size_t i = 0; i < size; i++)
            before += y[i] * x[i];
        sp_sparse_apply(&grid->jacobi, 1, NULL, 1, y, x);
        for (size_t i = 0; i < size; i++)
            after += y[i] * x[i];
        grid->largest = margin * after / before;
    }
}

/* Turn A T into P. Its rows have all the columns of T's, since A has a diagonal. */
static void smooth_basis(const sp_multigrid *grid, const sp_sparse *basis, sp_sparse *p)
{
    size_t b = (size_t)p->block;
    double weight = -4 / (3 * grid->largest / margin);

#pragma omp parallel for schedule(static)
    for (int i = 0; i < p->rows; i++)
        for (int k = p->start[i], own = basis->start[i]; k < p->start[i + 1]; k++) {
            const double *inverse = sp_sparse_block(&grid->jacobi, i);
            double *block = sp_sparse_block(p, k), sum[SP_BLOCK_MAX * SP_BLOCK_MAX];
            bool has_own = own < basis->start[i + 1] && basis->column[own] == p->column[k];

            for (size_t n = 0; n < b * b; n++) {
                sum[n] = has_own ? sp_sparse_block(basis, own)[n] : 0;
                for (size_t m = 0; m < b; m++)
                    sum[n] += weight * inverse[n / b * b + m] * block[m * b + n % b];
            }
            memcpy(block, sum, b * b * sizeof *sum);
            own += has_own;
        }
}

static sp_status make_transfers(const sp_linear_problem *problem, const sp_ordering *coarse,
                                sp_multigrid *grid, sp_error *err)
{
    size_t each = 2 * (size_t)grid->matrix.block * (size_t)grid->matrix.block;
    double *motions = sp_alloc((size_t)coarse->rows, each * sizeof *motions, err);
    sp_sparse basis = { 0 };

    for (int i = 0; motions && i < coarse->rows; i++)
        problem->motions(problem->context, coarse->row[i], motions + i * each);
    if (motions && sp_aggregate(&grid->matrix, motions, &basis, err) == SP_OK &&
        sp_sparse_product(&grid->matrix, &basis, &grid->prolong, err) == SP_OK) {
        smooth_basis(grid, &basis, &grid->prolong);
        sp_sparse_transpose(&grid->prolong, &grid->gather, err);
    }
    sp_sparse_clear(&basis);
    free(motions);
    return err->status == SP_OK && grid->prolong.columns == 0 ? unsuited(err) : err->status;
}

/* A motion that was left zero has no stiffness, and any will do. What the factorisation has to say
 * of this matrix is no concern of the user's. */
static sp_status factor_lumped(sp_sparse *lumped, double memory, sp_multigrid *grid, sp_error *err)
{
    sp_matrix upper = sp_sparse_keep_upper(lumped);
    sp_error own = { 0 };
    int failed_row;

    for (int i = 0; i < upper.rows; i++)
        for (int c = 0; c < upper.block; c++) {
            double *diagonal = sp_sparse_block(lumped, upper.start[i]) + c * (upper.block + 1);
            *diagonal += *diagonal == 0;
        }
    if (sp_ordering_find(&upper, NULL, 0, &grid->order, &own) == SP_OK)
        grid->factor = sp_supernodes_factor(&upper, &grid->order, memory, &failed_row, &own);
    return grid->factor ? SP_OK : unsuited(err);
}

sp_multigrid *sp_multigrid_new(const sp_linear_problem *problem, const sp_ordering *coarse,
                               const sp_matrix *matrix, sp_error *err)
{
    sp_multigrid *grid = sp_alloc(1, sizeof *grid, err);
    sp_sparse forces = { 0 }, lumped = { 0 };

    if (!grid)
        return NULL;
    grid->scratch = sp_alloc(sp_matrix_size(matrix), 3 * sizeof(sp_quad), err);
    if (grid->scratch && sp_sparse_from_upper(matrix, &grid->matrix, err) == SP_OK &&
        invert_diagonal(matrix, &grid->jacobi, err) == SP_OK) {
        bound_eigenvalues(grid);
        make_transfers(problem, coarse, grid, err);
    }
    if (err->status == SP_OK &&
        sp_sparse_product(&grid->matrix, &grid->prolong, &forces, err) == SP_OK)
        sp_sparse_product(&grid->gather, &forces, &lumped, err);
    sp_sparse_clear(&forces);
    if (err->status == SP_OK)
        factor_lumped(&lumped, problem->memory, grid, err);
    if (err->status == SP_OK)
        sp_say(err, SP_DETAIL, "a third level of %d unknowns stands in for the coarse factor",
               lumped.rows * lumped.block);
    sp_sparse_clear(&lumped);
    if (err->status == SP_OK)
        return grid;
    sp_multigrid_free(grid);
    return NULL;
}

static double smoothing_weight(const sp_multigrid *grid, int step)
{
    double root = cos(SP_PI * (step + 0.5) / SMOOTHING_STEPS);

    return 2 / (grid->largest * (1 + smoothed + (1 - smoothed) * root));
}

/* z += P (P'A P)^-1 P' t. A lump has at least two rows, so its unknowns fit where A's do. */
static void correct(sp_multigrid *grid, size_t lanes, int count, const double *t, double *z)
{
    sp_matrix lumped = { .rows = grid->gather.rows, .block = grid->gather.block };
    double *given = grid->scratch + size_of(grid) * lanes, *ordered = given + size_of(grid) * lanes;

    sp_sparse_apply(&grid->gather, lanes, NULL, 1, t, given);
    sp_vector_gather(&lumped, lanes, grid->order.row, given, ordered);
    sp_supernodes_solve(grid->factor, lanes, count, ordered);
    sp_vector_gather(&lumped, lanes, grid->order.step, ordered, given);
    sp_sparse_apply(&grid->prolong, lanes, z, 1, given, z);
}

void sp_multigrid_cycle(sp_multigrid *grid, size_t lanes, int count, double *w, double *z)
{
    double *t = grid->scratch;

    for (int step = 0; step < SMOOTHING_STEPS; step++) {
        sp_sparse_apply(&grid->jacobi, lanes, step ? z : NULL, smoothing_weight(grid, step),
                        step ? t : w, z);
        sp_sparse_apply(&grid->matrix, lanes, w, -1, z, t);
    }
    correct(grid, lanes, count, t, z);
    for (int step = 0; step < SMOOTHING_STEPS; step++) {
        sp_sparse_apply(&grid->matrix, lanes, w, -1, z, t);
        sp_sparse_apply(&grid->jacobi, lanes, z, smoothing_weight(grid, step), t, z);
    }
    sp_sparse_apply(&grid->matrix, lanes, NULL, 1, z, w);
}

void sp_multigrid_free(sp_multigrid *grid)
{
    if (!grid)
        return;
    sp_sparse_clear(&grid->matrix);
    sp_sparse_clear(&grid->jacobi);
    sp_sparse_clear(&grid->prolong);
    sp_sparse_clear(&grid->gather);
    sp_ordering_clear(&grid->order);
    sp_supernodes_free(grid->factor);
    free(grid->scratch);
    free(grid);
}

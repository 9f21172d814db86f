#include "linear/aggregates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/groups.h"
#include "base/memory.h"

enum { LONE = -1 };

/* A coupling counts above this share of the geometric mean of its diagonals. */
static const double strong = 0.04;

/* What must be left of a motion, beside those before it, to count as another. */
static const double distinct = 1e-9;

typedef struct {
    const sp_sparse *matrix;
    double *diagonal; /* the norm of each row's own block */
    int *lump;
    int lumps;
} lumping;

static double block_norm(const sp_sparse *matrix, int k)
{
    const double *block = sp_sparse_block(matrix, k);
    double sum = 0;

    for (int i = 0; i < matrix->block * matrix->block; i++)
        sum += block[i] * block[i];
    return sqrt(sum);
}

/* Of block k, in row i; 0 on the diagonal. */
static double coupling(const lumping *l, int i, int k)
{
    int j = l->matrix->column[k];

    return j == i ? 0 : block_norm(l->matrix, k) / sqrt(l->diagonal[i] * l->diagonal[j]);
}

/* A row founds a lump with all its strong neighbours, if it has some and none is taken. */
static void found_lump(lumping *l, int i)
{
    const sp_sparse *matrix = l->matrix;
    int neighbours = 0;

    for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++)
        if (coupling(l, i, k) > strong) {
            if (l->lump[matrix->column[k]] != LONE)
                return;
            neighbours++;
        }
    if (neighbours == 0)
        return;
    for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++)
        if (coupling(l, i, k) > strong)
            l->lump[matrix->column[k]] = l->lumps;
    l->lump[i] = l->lumps++;
}

/* The lump to which a row is coupled most. One that is held in every direction has none. */
static int nearest_lump(const lumping *l, int i)
{
    double most = 0;
    int lump = LONE;

    for (int k = l->matrix->start[i]; k < l->matrix->start[i + 1]; k++)
        if (l->lump[l->matrix->column[k]] != LONE && coupling(l, i, k) > most) {
            most = coupling(l, i, k);
            lump = l->lump[l->matrix->column[k]];
        }
    return lump;
}

static void find_lumps(lumping *l, int *final)
{
    const sp_sparse *matrix = l->matrix;

    for (int i = 0; i < matrix->rows; i++)
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            if (matrix->column[k] == i)
                l->diagonal[i] = block_norm(matrix, k);
    for (int i = 0; i < matrix->rows; i++)
        if (l->lump[i] == LONE)
            found_lump(l, i);
    for (int i = 0; i < matrix->rows; i++)
        final[i] = l->lump[i] == LONE ? nearest_lump(l, i) : l->lump[i];
}

typedef struct {
    const int *rows;
    int count;
    size_t block;
    double *motions;
} lump_motions;

static double *entry(const lump_motions *m, size_t scalar_row, size_t motion)
{
    size_t row = (size_t)m->rows[scalar_row / m->block] * m->block + scalar_row % m->block;

    return m->motions + row * 2 * m->block + motion;
}

static double inner(const lump_motions *m, size_t a, size_t b)
{
    double sum = 0;

    for (size_t i = 0; i < m->count * m->block; i++)
        sum += *entry(m, i, a) * *entry(m, i, b);
    return sum;
}

/* Gram and Schmidt's method. */
static void orthonormalise(const lump_motions *m)
{
    for (size_t a = 0; a < 2 * m->block; a++) {
        double before = sqrt(inner(m, a, a));

        for (size_t b = 0; b < a; b++) {
            double common = inner(m, a, b);

            for (size_t i = 0; i < m->count * m->block; i++)
                *entry(m, i, a) -= common * *entry(m, i, b);
        }
        double after = sqrt(inner(m, a, a));
        for (size_t i = 0; i < m->count * m->block; i++)
            *entry(m, i, a) *= after > distinct * before ? 1 / after : 0;
    }
}

static sp_status make_basis(const int *lump, const double *motions, sp_sparse *basis, sp_error *err)
{
    size_t b = (size_t)basis->block;

    basis->start = sp_alloc((size_t)basis->rows + 1, sizeof *basis->start, err);
    for (int i = 0; basis->start && i < basis->rows; i++)
        basis->start[i + 1] = lump[i] == LONE ? 0 : 2;
    if (sp_sparse_lay_out(basis, err) != SP_OK)
        return err->status;
    for (int i = 0; i < basis->rows; i++)
        for (int k = basis->start[i], half = 0; k < basis->start[i + 1]; k++, half++) {
            basis->column[k] = 2 * lump[i] + half;
            for (size_t r = 0; r < b; r++)
                memcpy(sp_sparse_block(basis, k) + r * b, motions + (2 * (i * b + r) + half) * b,
                       b * sizeof *motions);
        }
    return SP_OK;
}

sp_status sp_aggregate(const sp_sparse *matrix, double *motions, sp_sparse *basis, sp_error *err)
{
    size_t rows = (size_t)matrix->rows;
    lumping l = { matrix, sp_alloc(rows, sizeof(double), err), sp_alloc_ints(rows, LONE, err), 0 };
    int *lump = sp_alloc(rows, sizeof *lump, err);
    sp_groups members = { 0 };

    if (l.diagonal && l.lump && lump) {
        find_lumps(&l, lump);
        sp_groups_by_key(lump, sizeof *lump, matrix->rows, l.lumps, &members, err);
    }
    *basis = (sp_sparse){ .rows = matrix->rows, .columns = 2 * l.lumps, .block = matrix->block };
    if (lump && err->status == SP_OK) {
#pragma omp parallel for schedule(dynamic, 64)
        for (int g = 0; g < l.lumps; g++)
            orthonormalise(&(lump_motions){ sp_groups_items(&members, g),
                                            sp_groups_size(&members, g), (size_t)matrix->block,
                                            motions });
        make_basis(lump, motions, basis, err);
    }
    sp_groups_free(&members);
    free(lump);
    free(l.lump);
    free(l.diagonal);
    return err->status;
}

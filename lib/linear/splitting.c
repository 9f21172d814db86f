#include "linear/splitting.h"

#include <limits.h>
#include <omp.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/packed.h"
#include "linear/softness.h"

enum { SUBDOMAIN_BLOCKS = 20000 }; /* fewer are not worth a thread */

/* What is needed while the blocks are sorted into U and D. */
typedef struct {
    const sp_matrix *matrix;
    sp_splitting *splitting;
    int *cluster; /* for each fine position */
    int *placed;  /* for each position: the blocks of its row so far */
} sorter;

/* Copy a block that lies at positions (p, q) of one cluster into the cluster's triangle. */
static void place_in_cluster(const sorter *sort, int p, int q, const double *block)
{
    const sp_splitting *splitting = sort->splitting;
    int cluster = sort->cluster[p], first = splitting->partition.first_row[cluster];
    double *triangle = splitting->factors + splitting->first_factor[cluster];
    size_t b = (size_t)splitting->block, top = (p - first) * b, left = (q - first) * b;

    for (size_t r = 0; r < b; r++)
        for (size_t c = p == q ? r : 0; c < b; c++)
            triangle[sp_packed_row(left + c) + top + r] = block[r * b + c];
}

SP_INLINE void copy_block(size_t b, const double *restrict from, bool transpose,
                          double *restrict to)
{
    size_t down = transpose ? 1 : b, across = transpose ? b : 1;

    for (size_t r = 0; r < b; r++)
        for (size_t c = 0; c < b; c++)
            to[r * b + c] = from[r * down + c * across];
}

/* Copy a block that lies at positions (p, q) into the rows, as block k. */
static void place_in_row(sp_splitting *splitting, int p, int q, const double *block, size_t k)
{
    size_t b = (size_t)splitting->block;
    int fine = splitting->partition.fine;

    splitting->column[k] = sp_max(p, q) - (sp_min(p, q) < fine ? 0 : fine);
    if (b == 3)
        copy_block(3, block, p > q, splitting->value + k * b * b);
    else
        copy_block(b, block, p > q, splitting->value + k * b * b);
}

/* Count, or copy, the blocks whose earlier position is from `low` up to `high`. */
static void sort_blocks(const sorter *sort, int low, int high, bool copy)
{
    const sp_matrix *matrix = sort->matrix;
    sp_splitting *splitting = sort->splitting;
    const sp_partition *partition = &splitting->partition;

    for (int i = 0; i < matrix->rows; i++)
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            int p = partition->position[i], q = partition->position[matrix->column[k]];
            int first = sp_min(p, q), last = sp_max(p, q);

            if (first < low || first >= high)
                continue;
            const double *block = matrix->value + (size_t)k * matrix->block * matrix->block;
            bool inside =
                first < partition->fine && last < partition->first_row[sort->cluster[first] + 1];
            if (!copy)
                splitting->start[first + 1] += !inside;
            else if (inside)
                place_in_cluster(sort, p, q, block);
            else
                place_in_row(splitting, p, q, block,
                             (size_t)splitting->start[first] + sort->placed[first]++);
        }
}

/* Each thread fills the rows that it will sweep; the last takes the shared rows too. */
static void sort_in_parallel(const sorter *sort, bool copy)
{
    const sp_partition *partition = &sort->splitting->partition;

#pragma omp parallel for schedule(static, 1) if (partition->subdomains > 1)
    for (int t = 0; t < partition->subdomains; t++) {
        int low = partition->first_row[partition->first_cluster[t]];
        int high = partition->first_row[partition->first_cluster[t + 1]];

        sort_blocks(sort, low, t + 1 < partition->subdomains ? high : sort->matrix->rows, copy);
    }
}

static sp_status fill(sorter *sort, sp_error *err)
{
    sp_splitting *splitting = sort->splitting;
    const sp_partition *partition = &splitting->partition;
    size_t b = (size_t)splitting->block;

    for (int c = 0; c < partition->clusters; c++) {
        int first = partition->first_row[c], end = partition->first_row[c + 1];

        for (int p = first; p < end; p++)
            sort->cluster[p] = c;
        splitting->first_factor[c + 1] =
            splitting->first_factor[c] + sp_packed_row((end - first) * b);
    }
    sort_in_parallel(sort, false);
    for (int p = 0; p < splitting->rows; p++)
        splitting->start[p + 1] += splitting->start[p];
    size_t blocks = (size_t)splitting->start[splitting->rows];
    splitting->column = sp_alloc(blocks, sizeof(int), err);
    splitting->value = sp_alloc(blocks * b * b, sizeof(double), err);
    splitting->factors =
        sp_alloc(splitting->first_factor[partition->clusters], sizeof(double), err);
    if (!splitting->column || !splitting->value || !splitting->factors)
        return SP_ENOMEM;
    sort_in_parallel(sort, true);
    return SP_OK;
}

static sp_status copy_rows(const sp_matrix *matrix, sp_splitting *splitting, sp_error *err)
{
    size_t rows = (size_t)matrix->rows, fine = (size_t)splitting->partition.fine;
    sorter sort = { matrix, splitting, sp_alloc(fine, sizeof(int), err),
                    sp_alloc(rows, sizeof(int), err) };
    sp_status st = SP_ENOMEM;

    splitting->start = sp_alloc(rows + 1, sizeof(int), err);
    splitting->first_factor = sp_alloc(fine + 1, sizeof(size_t), err);
    if (sort.cluster && sort.placed && splitting->start && splitting->first_factor)
        st = fill(&sort, err);
    free(sort.cluster);
    free(sort.placed);
    return st;
}

/* Returns the row of the matrix whose pivot is not positive, or INT_MAX. */
SP_KERNEL int factor_cluster(sp_splitting *splitting, int cluster)
{
    const int *first = splitting->partition.first_row + cluster;
    size_t b = (size_t)splitting->block, size = (first[1] - first[0]) * b;
    size_t done = sp_packed_factor(size, splitting->factors + splitting->first_factor[cluster]);

    return done < size ? splitting->partition.row[first[0] + done / b] : INT_MAX;
}

static sp_status factor_clusters(sp_splitting *splitting, int *failed_row, sp_error *err)
{
    int failed = INT_MAX;

#pragma omp parallel for schedule(static, 16) reduction(min : failed)
    for (int c = 0; c < splitting->partition.clusters; c++)
        failed = sp_min(failed, factor_cluster(splitting, c));
    return failed == INT_MAX ? SP_OK : sp_softness_fail(failed, failed_row, err);
}

sp_matrix sp_splitting_coarse(const sp_splitting *splitting)
{
    int fine = splitting->partition.fine;

    return (sp_matrix){ splitting->rows - fine, splitting->block, splitting->start + fine,
                        splitting->column, splitting->value };
}

double sp_splitting_bytes(const sp_matrix *matrix, const sp_ordering *coarse)
{
    double blocks = matrix->start[matrix->rows] - matrix->start[0];

    return blocks * (8.0 * matrix->block * matrix->block + 4) + 32.0 * matrix->rows +
           (coarse->given ? SP_MULTIGRID_BYTES * (double)coarse->blocks : 5 * coarse->entries);
}

sp_status sp_splitting_make(const sp_linear_problem *problem, const sp_ordering *coarse,
                            sp_splitting *splitting, int *failed_row, sp_error *err)
{
    const sp_matrix *matrix = &problem->matrix;
    int blocks = matrix->start[matrix->rows] - matrix->start[0];
    int subdomains = sp_min(omp_get_max_threads(), 1 + blocks / SUBDOMAIN_BLOCKS);

    *splitting = (sp_splitting){ .rows = matrix->rows, .block = matrix->block };
    if (!coarse->given)
        splitting->coarse = sp_supernodes_factor(matrix, coarse, problem->memory, failed_row, err);
    sp_status st = err->status;
    if (st == SP_OK)
        st = sp_partition_find(problem, coarse, subdomains, &splitting->partition, err);
    if (st == SP_OK)
        st = copy_rows(matrix, splitting, err);
    if (st == SP_OK)
        st = factor_clusters(splitting, failed_row, err);
    if (st == SP_OK && coarse->given) {
        sp_matrix own = sp_splitting_coarse(splitting);
        splitting->grid = sp_multigrid_new(problem, coarse, &own, err);
    }
    return err->status;
}

void sp_splitting_clear(sp_splitting *splitting)
{
    sp_partition_clear(&splitting->partition);
    free(splitting->start);
    free(splitting->column);
    free(splitting->value);
    free(splitting->first_factor);
    free(splitting->factors);
    sp_supernodes_free(splitting->coarse);
    sp_multigrid_free(splitting->grid);
    *splitting = (sp_splitting){ 0 };
}

/* Forward:   y = D^-1 s, with s = r - U' y.
 * Backward:  z = D^-1 (s - U z), and so A z = (D + U) z + U' z = s + U' z.
 * Two passes over U thus give the product with A as well (Eisenstat's trick), and w turns from r
 * into s into A z in place. A subdomain adds its terms for the separator and the coarse rows to a
 * copy of their own; the copies are summed in a fixed order, so results repeat. */
#include "linear/sweep.h"

#include <string.h>

#include "linear/packed.h"

typedef struct {
    const sp_splitting *splitting;
    size_t lanes;
    double *w, *z;
} sweep;

/* The block rows that several subdomains add to. */
static size_t shared_rows(const sp_splitting *splitting)
{
    return (size_t)(splitting->rows - splitting->partition.interior);
}

size_t sp_sweep_room(const sp_splitting *splitting)
{
    size_t copies = (size_t)splitting->partition.subdomains - 1;

    return (splitting->rows + copies * shared_rows(splitting)) * splitting->block;
}

/* For row i of U, w -= U' z going forward and w += U' z going backward. Shared rows are found
 * `shift` blocks further on. */
SP_INLINE void scatter(const sweep *job, size_t b, size_t lanes, size_t i, size_t shift,
                       bool backward)
{
    const sp_splitting *splitting = job->splitting;
    const double *value = splitting->value;
    const int *column = splitting->column;
    size_t interior = (size_t)splitting->partition.interior, end = (size_t)splitting->start[i + 1];
    double own[SP_BLOCK_MAX * SP_BATCH], *w = job->w;

    for (size_t c = 0; c < b; c++)
        sp_lanes_set(lanes, backward ? 1 : -1, job->z + (i * b + c) * lanes, own + c * lanes);
    for (size_t k = (size_t)splitting->start[i]; k < end; k++) {
        size_t j = (size_t)column[k];

        j += j < interior ? 0 : shift;
        if (!backward)
            sp_prefetch(value + k * b * b, SP_AHEAD);
        sp_block_add(b, lanes, value + k * b * b, true, own, w + j * b * lanes);
    }
}

/* z -= U z, for row i of U. */
SP_INLINE void gather(const sweep *job, size_t b, size_t lanes, size_t i)
{
    const sp_splitting *splitting = job->splitting;
    double sum[SP_BLOCK_MAX * SP_BATCH];

    for (size_t c = 0; c < b; c++)
        sp_lanes_set(lanes, -1, job->z + (i * b + c) * lanes, sum + c * lanes);
    for (size_t k = (size_t)splitting->start[i + 1]; k-- > (size_t)splitting->start[i];) {
        const double *block = splitting->value + k * b * b;

        sp_prefetch(block, -SP_AHEAD);
        sp_block_add(b, lanes, block, false, job->z + splitting->column[k] * b * lanes, sum);
    }
    for (size_t c = 0; c < b; c++)
        sp_lanes_set(lanes, -1, sum + c * lanes, job->z + (i * b + c) * lanes);
}

SP_INLINE void relax(const sweep *job, size_t b, size_t lanes, int cluster, size_t rows,
                     size_t shift, bool backward)
{
    const sp_splitting *splitting = job->splitting;
    const double *factor = splitting->factors + splitting->first_factor[cluster];
    size_t first = (size_t)splitting->partition.first_row[cluster], at = first * b * lanes;

    memcpy(job->z + at, job->w + at, rows * b * lanes * sizeof(double));
    for (size_t i = first + rows; backward && i-- > first;)
        gather(job, b, lanes, i);
    sp_packed_solve(rows * b, lanes, factor, job->z + at);
    for (size_t i = first; i < first + rows; i++)
        scatter(job, b, lanes, i, shift, backward);
}

/* The three calls are one, with the commonest sizes made known to the compiler. */
SP_INLINE void relax_part(const sweep *job, size_t lanes, int part, bool backward)
{
    const sp_partition *partition = &job->splitting->partition;
    int first = partition->first_cluster[part], end = partition->first_cluster[part + 1];
    size_t shift = part < partition->subdomains ? part * shared_rows(job->splitting) : 0;
    size_t b = (size_t)job->splitting->block;

    for (int n = 0; n < end - first; n++) {
        int cluster = backward ? end - 1 - n : first + n;
        size_t rows = (size_t)(partition->first_row[cluster + 1] - partition->first_row[cluster]);

        if (b == 3 && rows == 1)
            relax(job, 3, lanes, cluster, 1, shift, backward);
        else if (b == 3)
            relax(job, 3, lanes, cluster, rows, shift, backward);
        else
            relax(job, b, lanes, cluster, rows, shift, backward);
    }
}

SP_KERNEL void sweep_forward(const sweep *job, int part)
{
    if (job->lanes == 2)
        relax_part(job, 2, part, false);
    else
        relax_part(job, 4, part, false);
}

SP_KERNEL void sweep_backward(const sweep *job, int part)
{
    if (job->lanes == 2)
        relax_part(job, 2, part, true);
    else
        relax_part(job, 4, part, true);
}

static void sweep_subdomains(const sweep *job, void (*pass)(const sweep *, int))
{
    const sp_splitting *splitting = job->splitting;
    int subdomains = splitting->partition.subdomains;
    size_t width = (size_t)splitting->block * job->lanes, shared = shared_rows(splitting) * width;
    double *sum = job->w + (size_t)splitting->partition.interior * width;

#pragma omp parallel if (subdomains > 1)
    {
#pragma omp for schedule(static, 1)
        for (int t = 0; t < subdomains; t++)
            pass(job, t);
        for (int t = 1; t < subdomains; t++) {
#pragma omp for simd schedule(static)
            for (size_t i = 0; i < shared; i++) {
                sum[i] += sum[t * shared + i];
                sum[t * shared + i] = 0;
            }
        }
    }
}

/* The coarse factor is rounded, so the coarse matrix times z is not quite s: compute it. */
static void solve_coarse(const sweep *job, int count)
{
    const sp_splitting *splitting = job->splitting;
    sp_matrix matrix = sp_splitting_coarse(splitting);
    size_t first = (size_t)splitting->partition.fine * splitting->block * job->lanes;

    if (splitting->grid) {
        sp_multigrid_cycle(splitting->grid, job->lanes, count, job->w + first, job->z + first);
        return;
    }

    memcpy(job->z + first, job->w + first, sp_matrix_size(&matrix) * job->lanes * sizeof(double));
    sp_supernodes_solve(splitting->coarse, job->lanes, count, job->z + first);
    sp_matrix_multiply(&matrix, job->lanes, job->z + first, job->w + first);
}

void sp_sweep(const sp_splitting *splitting, size_t lanes, int count, double *w, double *z)
{
    sweep job = { splitting, lanes, w, z };
    int separator = splitting->partition.subdomains;

    sweep_subdomains(&job, sweep_forward);
    sweep_forward(&job, separator);
    solve_coarse(&job, count);
    sweep_backward(&job, separator);
    sweep_subdomains(&job, sweep_backward);
}

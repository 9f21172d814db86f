/* Forward:   y = D^-1 s, with s = r - U' y.
 * Backward:  z = D^-1 (s - U z), and so A z = (D + U) z + U' z = s + U' z.
 * Two passes over U thus give the product with A as well (Eisenstat's trick), and w turns from r
 * into s into A z in place. A subdomain adds its terms for the separator and the coarse rows to a
 * copy of their own; the copies are summed in a fixed order, so results repeat. */
#include "linear/sweep.h"

#include <string.h>

#include "linear/packed.h"

enum { AHEAD = 4096 }; /* how many bytes before it is needed a block is asked for from memory */

typedef struct {
    const sp_splitting *splitting;
    int count;
    double *const *w, *const *z;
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
SP_INLINE void scatter(const sp_splitting *splitting, size_t b, size_t i, size_t shift,
                       bool backward, const double *restrict z, double *restrict w)
{
    size_t interior = (size_t)splitting->partition.interior, end = (size_t)splitting->start[i + 1];

    for (size_t k = (size_t)splitting->start[i]; k < end; k++) {
        const double *block = splitting->value + k * b * b;
        size_t j = (size_t)splitting->column[k];

        j += j < interior ? 0 : shift;
        sp_prefetch(block, backward ? -AHEAD : AHEAD);
        sp_block_add_transposed(b, block, backward ? 1 : -1, z + i * b, w + j * b);
    }
}

/* sum -= U z, for row i of U. */
SP_INLINE void gather(const sp_splitting *splitting, size_t b, size_t i, const double *restrict z,
                      double *restrict sum)
{
    for (size_t k = (size_t)splitting->start[i + 1]; k-- > (size_t)splitting->start[i];)
        sp_block_add(b, splitting->value + k * b * b, -1, z + splitting->column[k] * b, sum);
}

SP_INLINE void relax(const sweep *job, size_t b, int cluster, size_t rows, size_t shift,
                     bool backward)
{
    const sp_splitting *splitting = job->splitting;
    const double *factor = splitting->factors + splitting->first_factor[cluster];
    size_t first = (size_t)splitting->partition.first_row[cluster];

    for (int v = 0; v < job->count; v++)
        memcpy(job->z[v] + first * b, job->w[v] + first * b, rows * b * sizeof(double));
    for (size_t i = first + rows; backward && i-- > first;)
        for (int v = 0; v < job->count; v++)
            gather(splitting, b, i, job->z[v], job->z[v] + i * b);
    for (int v = 0; v < job->count; v++)
        sp_packed_solve(rows * b, factor, job->z[v] + first * b);
    for (size_t i = first; i < first + rows; i++)
        for (int v = 0; v < job->count; v++)
            scatter(splitting, b, i, shift, backward, job->z[v], job->w[v]);
}

/* The three calls are one, with the commonest sizes made known to the compiler. */
SP_INLINE void relax_part(const sweep *job, int part, bool backward)
{
    const sp_partition *partition = &job->splitting->partition;
    int first = partition->first_cluster[part], end = partition->first_cluster[part + 1];
    size_t shift = part < partition->subdomains ? part * shared_rows(job->splitting) : 0;
    size_t b = (size_t)job->splitting->block;

    for (int n = 0; n < end - first; n++) {
        int cluster = backward ? end - 1 - n : first + n;
        size_t rows = (size_t)(partition->first_row[cluster + 1] - partition->first_row[cluster]);

        if (b == 3 && rows == 1)
            relax(job, 3, cluster, 1, shift, backward);
        else if (b == 3)
            relax(job, 3, cluster, rows, shift, backward);
        else
            relax(job, b, cluster, rows, shift, backward);
    }
}

SP_KERNEL void sweep_forward(const sweep *job, int part)
{
    relax_part(job, part, false);
}

SP_KERNEL void sweep_backward(const sweep *job, int part)
{
    relax_part(job, part, true);
}

static void sweep_subdomains(const sweep *job, void (*pass)(const sweep *, int))
{
    const sp_splitting *splitting = job->splitting;
    int subdomains = splitting->partition.subdomains;
    size_t shared = shared_rows(splitting) * splitting->block;

#pragma omp parallel if (subdomains > 1)
    {
#pragma omp for schedule(static, 1)
        for (int t = 0; t < subdomains; t++)
            pass(job, t);
        for (int v = 0; v < job->count; v++) {
            double *sum = job->w[v] + (size_t)splitting->partition.interior * splitting->block;

#pragma omp for schedule(static) nowait
            for (size_t i = 0; i < shared; i++)
                for (int t = 1; t < subdomains; t++) {
                    sum[i] += sum[t * shared + i];
                    sum[t * shared + i] = 0;
                }
        }
    }
}

/* The coarse factor is rounded, so the coarse matrix times z is not quite s: compute it. */
static void solve_coarse(const sweep *job)
{
    const sp_splitting *splitting = job->splitting;
    int fine = splitting->partition.fine;
    sp_matrix matrix = { splitting->rows - fine, splitting->block, splitting->start + fine,
                         splitting->column, splitting->value };
    size_t first = (size_t)fine * splitting->block,
           bytes = sp_matrix_size(&matrix) * sizeof(double);
    double *z[SP_BATCH] = { 0 };

    for (int v = 0; v < job->count; v++)
        z[v] = memcpy(job->z[v] + first, job->w[v] + first, bytes);
    sp_supernodes_solve(splitting->coarse, job->count, z);
#pragma omp parallel for if (splitting->partition.subdomains > 1)
    for (int v = 0; v < job->count; v++)
        sp_matrix_multiply(&matrix, z[v], job->w[v] + first);
}

void sp_sweep(const sp_splitting *splitting, int count, double *const w[], double *const z[])
{
    sweep job = { splitting, count, w, z };
    int separator = splitting->partition.subdomains;

    sweep_subdomains(&job, sweep_forward);
    sweep_forward(&job, separator);
    solve_coarse(&job);
    sweep_backward(&job, separator);
    sweep_subdomains(&job, sweep_backward);
}

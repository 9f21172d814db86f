#include "linear/cholesky.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/threads.h"
#include "base/vector.h"
#include "linear/softness.h"

#define LONG_FLOPS 3e10 /* about a second */

/* Visit the blocks of the sub-matrix, each as part of the block column of its earlier step.
 * With no `lower`, count them in `placed`; with one, `placed` says how far each is filled. */
static void place_blocks(const sp_matrix *matrix, const sp_ordering *ordering, int *placed,
                         cholmod_sparse *lower)
{
    size_t b = (size_t)matrix->block;

    for (int i = 0; i < matrix->rows; i++)
        for (int k = matrix->start[i]; ordering->step[i] >= 0 && k < matrix->start[i + 1]; k++) {
            int here = ordering->step[i], there = ordering->step[matrix->column[k]];

            if (there < 0)
                continue;
            size_t first = (size_t)sp_min(here, there), last = (size_t)sp_max(here, there);
            size_t place = (size_t)placed[first]++;
            const double *block = matrix->value + (size_t)k * b * b;
            for (size_t c = 0; lower && c < b; c++)
                for (size_t r = 0; r < b; r++) {
                    size_t at = (size_t)((sp_index *)lower->p)[first * b + c] + place * b + r;

                    ((sp_index *)lower->i)[at] = (sp_index)(last * b + r);
                    ((double *)lower->x)[at] = block[here <= there ? c * b + r : r * b + c];
                }
        }
}

/* The lower triangle by scalar columns, already permuted, which spares CHOLMOD two copies.
 * It accepts unsorted columns, and ignores the upper half of the diagonal blocks. */
static sp_status expand(const sp_matrix *matrix, const sp_ordering *ordering, sp_cholesky *cholesky,
                        sp_error *err)
{
    size_t b = (size_t)matrix->block, size = (size_t)ordering->rows * b;

    cholesky->lower = cholmod_l_allocate_sparse(size, size, ordering->blocks * b * b, 0, 1, -1,
                                                CHOLMOD_REAL, &cholesky->common);
    if (!cholesky->lower)
        return sp_cholmod_fail(&cholesky->common, err);
    int *placed = sp_alloc((size_t)ordering->rows, sizeof *placed, err);
    if (!placed)
        return SP_ENOMEM;
    place_blocks(matrix, ordering, placed, NULL);
    sp_index *start = cholesky->lower->p;
    for (size_t j = 0; j < size; j++)
        start[j + 1] = start[j] + (sp_index)b * placed[j / b];
    for (int s = 0; s < ordering->rows; s++)
        placed[s] = 0;
    place_blocks(matrix, ordering, placed, cholesky->lower);
    free(placed);
    return SP_OK;
}

static sp_status check_fit(double bytes, double memory, size_t size, sp_error *err)
{
    if (bytes <= memory)
        return SP_OK;
    return sp_fail(err, SP_ENOMEM,
                   "factoring %zu unknowns needs %.0f MB of memory, and %.0f MB is available; use "
                   "--solver iterative, a lower order, or solve-mpi on several machines",
                   size, ceil(bytes / 1e6), floor(fmax(memory, 0) / 1e6));
}

static sp_status analyse(sp_cholesky *cholesky, double memory, sp_error *err)
{
    cholmod_common *common = &cholesky->common;

    common->method[0].ordering = CHOLMOD_NATURAL;
    common->postorder = 0; /* the ordering has done that */
    common->supernodal = CHOLMOD_SUPERNODAL;
    common->quick_return_if_not_posdef = 1;
    cholesky->factor = cholmod_l_analyze(cholesky->lower, common);
    if (!cholesky->factor)
        return sp_cholmod_fail(common, err);
    double values = (double)cholesky->factor->xsize + (double)cholesky->factor->maxcsize;
    return check_fit((double)common->memory_inuse + 8 * values, memory, cholesky->factor->n, err);
}

static void factorise(void *context)
{
    sp_cholesky *cholesky = context;

    cholmod_l_factorize(cholesky->lower, cholesky->factor, &cholesky->common);
}

/* The response to a random load is mostly the softest motion. The pivots alone cannot tell a
 * mechanism from a slender part: the noise in a pivot that should be zero grows with the lever
 * arms of the motion. */
static sp_status check_softness(sp_numbering numbering, sp_cholesky *cholesky, int *failed_row,
                                sp_error *err)
{
    double *load = sp_alloc(cholesky->factor->n, sizeof *load, err), energy = 0;
    cholmod_dense *response = NULL;
    int busiest = -1;

    if (!load)
        return SP_ENOMEM;
    sp_softness_load(numbering, load);
    sp_status st = sp_cholesky_solve(cholesky, 1, load, &response, err);
    if (response) {
        const double *motion = response->x;

        for (size_t i = 0; i < cholesky->factor->n; i++)
            energy += load[i] * motion[i];
        double softness = energy / sp_softness_weigh(numbering, motion, &busiest);
        st = sp_softness_judge(softness, busiest, failed_row, err);
    }
    cholmod_l_free_dense(&response, &cholesky->common);
    free(load);
    return st;
}

sp_status sp_cholesky_make(const sp_matrix *matrix, const sp_ordering *ordering, double memory,
                           sp_cholesky *cholesky, int *failed_row, sp_error *err)
{
    *cholesky = (sp_cholesky){ 0 };
    sp_cholmod_start(&cholesky->common);
    sp_status st = check_fit(ordering->bytes, memory, (size_t)ordering->rows * matrix->block, err);
    if (st == SP_OK)
        st = expand(matrix, ordering, cholesky, err);
    if (st == SP_OK)
        st = analyse(cholesky, memory, err);
    if (st != SP_OK)
        return st;
    if (ordering->flops > LONG_FLOPS)
        sp_progress(err, "factoring", -1);
    sp_threads_lend_to_blas(factorise, cholesky);
    if (cholesky->common.status < CHOLMOD_OK)
        return sp_cholmod_fail(&cholesky->common, err);
    cholmod_l_free_sparse(&cholesky->lower, &cholesky->common);
    size_t steps_done = cholesky->factor->minor / (size_t)matrix->block;
    if (steps_done < (size_t)ordering->rows)
        return sp_softness_fail(ordering->row[steps_done], failed_row, err);
    return check_softness((sp_numbering){ matrix, ordering->rows, ordering->row }, cholesky,
                          failed_row, err);
}

sp_status sp_cholesky_solve(sp_cholesky *cholesky, int count, double *loads, cholmod_dense **out,
                            sp_error *err)
{
    size_t size = cholesky->factor->n;
    cholmod_dense view = { .nrow = size,
                           .ncol = (size_t)count,
                           .nzmax = size * (size_t)count,
                           .d = size,
                           .x = loads,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE };

    *out = cholmod_l_solve(CHOLMOD_A, cholesky->factor, &view, &cholesky->common);
    return *out ? SP_OK : sp_cholmod_fail(&cholesky->common, err);
}

void sp_cholesky_clear(sp_cholesky *cholesky)
{
    cholmod_l_free_sparse(&cholesky->lower, &cholesky->common);
    cholmod_l_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_l_finish(&cholesky->common);
}

/* A small residual means a small error only if M^-1 A has no tiny eigenvalue, and a load need not
 * show one: a balanced load hides even a mechanism. So a random load, the probe, is solved beside
 * the real ones. It starts with about a unit of residual in every mode, so when it has almost none
 * left, its polynomial P is below 1/2 at every eigenvalue. As P(t) >= 1 + t P'(0) up to its first
 * root, no eigenvalue then lies below -1 / (2 P'(0)). That floor makes each load's residual a
 * bound on its error. */
#include "linear/iterative.h"

#include <string.h>

#include "base/vector.h"
#include "linear/conjugate.h"
#include "linear/kernel.h"
#include "linear/softness.h"
#include "linear/sweep.h"

enum { PROBE = -1, PASS_LIMIT = 5000, REVIEW_EVERY = 8 };

/* In r'M^-1 r. A mode escapes the probe with a chance of about the root of this. */
#define PROBE_RESIDUAL 1e-6
#define FINEST_TOLERANCE 1e-14 /* rounding allows no better */

typedef struct {
    const sp_linear_problem *problem;
    const sp_watcher *watcher;
    sp_solver_report *report;
    sp_splitting splitting;
    double floor; /* under the eigenvalues of M^-1 A; it holds once the probe is solved */
    int passes;   /* over all batches */

    /* The batch: right-hand sides `first` onward, where the probe comes before load 0. */
    int first, count;
    sp_conjugate cg;
    double unit[SP_BATCH]; /* what a load was divided by, so that its squares stay in range */
    double history[PASS_LIMIT / REVIEW_EVERY + 1][SP_BATCH]; /* residuals at each review */
} iteration;

static sp_numbering numbering_of(const iteration *it)
{
    return (sp_numbering){ &it->problem->matrix, it->splitting.rows, it->splitting.partition.row };
}

static double largest(size_t size, const double *v)
{
    double most = 0;

    for (size_t i = 0; i < size; i++)
        most = fabs(v[i]) > most ? fabs(v[i]) : most;
    return most;
}

/* One lane of a vector on its own, in z, which is free between passes. */
static const double *lane_of(const iteration *it, const double *vector, int slot)
{
    for (size_t i = 0; i < it->cg.size; i++)
        it->cg.z[i] = vector[i * it->cg.lanes + slot];
    return it->cg.z;
}

/* The loads go to r, the guesses to x and their products to q, by way of p and z, which hold them
 * in the matrix's own numbering. */
static void start_batch(iteration *it, const double *x)
{
    const sp_matrix *matrix = &it->problem->matrix;
    const int *row = it->splitting.partition.row;
    sp_conjugate *cg = &it->cg;
    size_t size = cg->size, lanes = cg->lanes;

    memset(cg->p, 0, size * lanes * sizeof *cg->p);
    memset(cg->z, 0, size * lanes * sizeof *cg->z);
    for (int slot = it->first == PROBE; slot < it->count; slot++) {
        const double *load = it->problem->load + (size_t)(it->first + slot) * size;

        it->unit[slot] = largest(size, load);
        for (size_t i = 0; it->unit[slot] > 0 && i < size; i++) {
            cg->z[i * lanes + slot] = load[i] / it->unit[slot];
            cg->p[i * lanes + slot] = x[(size_t)(it->first + slot) * size + i];
        }
    }
    sp_vector_gather(matrix, lanes, row, cg->z, cg->r);
    sp_vector_gather(matrix, lanes, row, cg->p, cg->x);
    if (largest(size * lanes, cg->x) > 0) {
        sp_matrix_multiply(matrix, lanes, cg->p, cg->z);
        sp_vector_gather(matrix, lanes, row, cg->z, cg->q);
    }
    if (it->first == PROBE) {
        sp_softness_load(numbering_of(it), cg->z);
        for (size_t i = 0; i < size; i++)
            cg->r[i * lanes] = cg->z[i];
    }
    memset(cg->z, 0, size * lanes * sizeof *cg->z);
    sp_conjugate_start(cg);
}

static void finish_load(iteration *it, int slot, double *x)
{
    double *own = x + (size_t)(it->first + slot) * it->cg.size;

    sp_vector_gather(&it->problem->matrix, 1, it->splitting.partition.position,
                     lane_of(it, it->cg.x, slot), own);
    for (size_t i = 0; i < it->cg.size; i++)
        own[i] *= it->unit[slot];
    it->report->iterations = sp_max(it->report->iterations, it->cg.lane[slot].steps);
}

/* The factor by which a residual has still to fall; at most 1 when it is small enough. */
static double excess(const iteration *it, int slot)
{
    const sp_lane *lane = &it->cg.lane[slot];

    if (it->first + slot == PROBE)
        return lane->rz / PROBE_RESIDUAL;
    double tolerance = fmax(it->problem->tolerance[it->first + slot], FINEST_TOLERANCE);
    double residual = sp_conjugate_residual(lane);
    return residual == 0 ? 0 : residual / (it->floor * tolerance * tolerance * lane->energy);
}

/* Step those that are not solved, if any. One that rests goes on if the floor falls further. */
static sp_status take_pass(iteration *it, bool *solved, sp_error *err)
{
    sp_conjugate *cg = &it->cg;
    int count = 0, busiest = -1;

    for (int slot = 0; slot < (int)cg->lanes; slot++) {
        cg->lane[slot].resting = slot >= it->count || excess(it, slot) <= 1;
        count = cg->lane[slot].resting ? count : slot + 1;
    }
    *solved = count == 0;
    if (*solved)
        return SP_OK;
    sp_sweep(&it->splitting, cg->lanes, count, cg->w, cg->z);
    it->passes++;
    int failed = sp_conjugate_step(cg);
    if (failed >= 0) {
        sp_softness_weigh(numbering_of(it), lane_of(it, cg->p, failed), &busiest);
        return sp_softness_fail(busiest, &it->report->failed_row, err);
    }
    if (it->first == PROBE)
        it->floor = 1 / (2 * cg->lane[0].slope);
    return SP_OK;
}

/* The probe's solution is mostly the softest motion. This finds the mechanisms that the coarse
 * problem lacks, such as a rotation of curved elements. */
static sp_status check_probe(const iteration *it, bool solved, sp_error *err)
{
    int busiest = -1;
    double softness = it->cg.lane[0].energy /
                      sp_softness_weigh(numbering_of(it), lane_of(it, it->cg.x, 0), &busiest);

    if (!solved && softness > SP_SINGULAR_SOFTNESS)
        return SP_OK;
    return sp_softness_judge(softness, busiest, &it->report->failed_row, err);
}

/* Extrapolate the rate of the later half of the passes. Every load converges at about the rate
 * of the probe, and so will the batches to come. */
static double passes_left(iteration *it, int review)
{
    double left = 0;
    int half = review / 2, waiting = it->problem->loads - it->first - it->count;

    for (int slot = 0; slot < it->count; slot++) {
        double now = it->history[review][slot] = sp_conjugate_residual(&it->cg.lane[slot]);

        if (review == 0 || !(now < it->history[review - 1][slot]) || excess(it, slot) <= 1)
            continue;
        double rate = log(it->history[half][slot] / now) / ((review - half) * REVIEW_EVERY);
        left = fmax(left, log(excess(it, slot)) / rate);
    }
    return left + (left + review * REVIEW_EVERY) * ceil((double)waiting / SP_BATCH);
}

static sp_status review_progress(iteration *it, int review, sp_error *err)
{
    double left = passes_left(it, review);

    if (it->watcher && !it->watcher->persists(it->watcher->context, it->passes, left))
        return sp_fail(err, SP_ESTALLED, "after %d iterations about %.0f more were needed",
                       it->passes, left);
    return it->first == PROBE && review % 4 == 3 ? check_probe(it, false, err) : SP_OK;
}

/* The digits that the slowest of the batch has still to gain. */
static double digits_left(const iteration *it)
{
    double most = 1;

    for (int slot = 0; slot < it->count; slot++)
        most = fmax(most, excess(it, slot));
    return log10(most);
}

static sp_status converge(iteration *it, sp_error *err)
{
    double digits = 1;

    for (int pass = 0; pass < PASS_LIMIT; pass++) {
        bool solved = false;
        sp_status st = take_pass(it, &solved, err);

        if (solved)
            return it->first == PROBE ? check_probe(it, true, err) : SP_OK;
        digits = fmax(digits, digits_left(it));
        sp_progress(err, "iterating", 1 - digits_left(it) / digits);
        if (st == SP_OK && pass % REVIEW_EVERY == 0)
            st = review_progress(it, pass / REVIEW_EVERY, err);
        if (st != SP_OK)
            return st;
    }
    return sp_fail(err, SP_ESTALLED,
                   "no convergence in %d iterations; a thin or nearly incompressible part needs "
                   "the direct solver, and the memory for it",
                   PASS_LIMIT);
}

static sp_status solve_batch(iteration *it, double *x, sp_error *err)
{
    start_batch(it, x);
    sp_status st = converge(it, err);
    for (int slot = it->first == PROBE; slot < it->count; slot++)
        finish_load(it, slot, x);
    return st;
}

static int batch_size(const sp_linear_problem *problem, int first)
{
    return sp_min(problem->loads - first, SP_BATCH);
}

static size_t lanes_for(const sp_linear_problem *problem)
{
    return batch_size(problem, PROBE) > 2 ? 4 : 2;
}

double sp_iterative_bytes(const sp_linear_problem *problem, const sp_ordering *coarse)
{
    double vectors = (SP_CONJUGATE_VECTORS + 1) * (double)lanes_for(problem); /* one for room */
    double vector_bytes = 8 * vectors * (double)sp_matrix_size(&problem->matrix);

    return fmax(coarse->given ? 0 : SP_SUPERNODES_PEAK * coarse->bytes,
                sp_splitting_bytes(&problem->matrix, coarse) + vector_bytes);
}

sp_status sp_iterative_solve(const sp_linear_problem *problem, const sp_ordering *coarse,
                             const sp_watcher *watcher, double *x, sp_solver_report *report,
                             sp_error *err)
{
    iteration it = { .problem = problem, .watcher = watcher, .report = report, .floor = 1 };
    double bytes = sp_iterative_bytes(problem, coarse);

    report->used = SP_SOLVER_ITERATIVE;
    if (bytes > problem->memory)
        return sp_fail(err, SP_ENOMEM,
                       "iterating on %zu unknowns needs %.0f MB of memory, and %.0f MB is "
                       "available; use a lower order, solve-mpi on several machines, or a breakout "
                       "from another solver's results",
                       sp_matrix_size(&problem->matrix), ceil(bytes / 1e6),
                       floor(fmax(problem->memory, 0) / 1e6));
    sp_status st = sp_splitting_make(problem, coarse, &it.splitting, &report->failed_row, err);
    if (st == SP_OK)
        st = sp_conjugate_make(sp_matrix_size(&problem->matrix), lanes_for(problem),
                               sp_sweep_room(&it.splitting), &it.cg, err);
    for (it.first = PROBE; st == SP_OK && it.first < problem->loads; it.first += SP_BATCH) {
        it.count = batch_size(problem, it.first);
        st = solve_batch(&it, x, err);
    }
    if (st == SP_OK)
        sp_say(err, SP_DETAIL, "converged in %d iterations; condition number at most %.3g",
               it.passes, 1 / it.floor);
    sp_conjugate_clear(&it.cg);
    sp_splitting_clear(&it.splitting);
    return st;
}

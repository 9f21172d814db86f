/* A vector is taken four numbers at a time, so a factor for each lane is repeated to fill four. */
#include "linear/conjugate.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* Sums are taken over fixed slices and then added in order, so that they repeat. */
enum { SLICES = 64, SHARED_QUADS = 10000 };

typedef struct {
    const sp_conjugate *cg;
    const double *a, *b;
    sp_quad fresh, kept, length;
} operands;

typedef void slice_job(const operands *with, size_t first, size_t end, sp_quad *sum);

static size_t quads_of(size_t entries, size_t lanes)
{
    return (entries * lanes + 3) / 4;
}

/* Run a job over all the vector, and give the total of its sums for each lane. */
static void run(slice_job *job, const operands *with, double total[SP_BATCH])
{
    size_t lanes = with->cg->lanes, quads = quads_of(with->cg->size, lanes);
    sp_quad sums[SLICES] = { { 0 } };

#pragma omp parallel for schedule(static) if (quads > SHARED_QUADS)
    for (size_t s = 0; s < SLICES; s++)
        job(with, quads * s / SLICES, quads * (s + 1) / SLICES, &sums[s]);
    for (size_t v = 0; v < SP_BATCH; v++)
        total[v] = 0;
    for (size_t s = 0; s < SLICES; s++)
        for (size_t v = 0; v < 4; v++)
            total[v % lanes] += sums[s][v];
}

SP_KERNEL void dot(const operands *with, size_t first, size_t end, sp_quad *sum)
{
    const sp_quad *a = (const sp_quad *)with->a, *b = (const sp_quad *)with->b;
    sp_quad own = { 0 };

    for (size_t i = first; i < end; i++)
        own += a[i] * b[i];
    *sum = own;
}

/* p = fresh z + kept p, and likewise q. The sum is p'q. */
SP_KERNEL void turn(const operands *with, size_t first, size_t end, sp_quad *sum)
{
    const sp_quad *z = (const sp_quad *)with->cg->z, *w = (const sp_quad *)with->cg->w;
    sp_quad *p = (sp_quad *)with->cg->p, *q = (sp_quad *)with->cg->q;
    sp_quad fresh = with->fresh, kept = with->kept, own = { 0 };

    for (size_t i = first; i < end; i++) {
        p[i] = fresh * z[i] + kept * p[i];
        q[i] = fresh * w[i] + kept * q[i];
        own += p[i] * q[i];
    }
    *sum = own;
}

SP_KERNEL void advance(const operands *with, size_t first, size_t end, sp_quad *unused)
{
    const sp_quad *p = (const sp_quad *)with->cg->p, *q = (const sp_quad *)with->cg->q;
    sp_quad *x = (sp_quad *)with->cg->x, *r = (sp_quad *)with->cg->r, *w = (sp_quad *)with->cg->w;
    sp_quad length = with->length;

    for (size_t i = first; i < end; i++) {
        x[i] += length * p[i];
        w[i] = r[i] -= length * q[i];
    }
    (void)unused;
}

/* Each vector starts on a line of the cache. */
sp_status sp_conjugate_make(size_t size, size_t lanes, size_t room, sp_conjugate *cg, sp_error *err)
{
    const size_t line = 64 / sizeof(double), apart = (size * lanes / line + 1) * line;
    double *storage = sp_alloc((SP_CONJUGATE_VECTORS - 1) * apart + room * lanes + 2 * line,
                               sizeof *storage, err);

    *cg = (sp_conjugate){ .size = size, .lanes = lanes, .storage = storage };
    if (!storage)
        return SP_ENOMEM;
    cg->x = storage + line - (uintptr_t)storage / sizeof *storage % line;
    cg->r = cg->x + apart;
    cg->p = cg->r + apart;
    cg->q = cg->p + apart;
    cg->z = cg->q + apart;
    cg->w = cg->z + apart;
    return SP_OK;
}

void sp_conjugate_start(sp_conjugate *cg)
{
    double work[SP_BATCH], energy[SP_BATCH];

    run(dot, &(operands){ cg, cg->x, .b = cg->r }, work);
    run(dot, &(operands){ cg, cg->x, .b = cg->q }, energy);
    for (size_t v = 0; v < cg->lanes; v++) {
        double scale = work[v] / energy[v];
        bool useful = isfinite(scale * work[v]) && scale * work[v] > 0;

        for (size_t i = v; i < cg->size * cg->lanes; i += cg->lanes) {
            cg->x[i] = useful ? scale * cg->x[i] : 0;
            cg->w[i] = cg->r[i] -= useful ? scale * cg->q[i] : 0;
            cg->p[i] = cg->q[i] = 0;
        }
        cg->lane[v] =
            (sp_lane){ .rz = INFINITY, .stretch = 1, .energy = useful ? scale * work[v] : 0 };
    }
}

int sp_conjugate_step(sp_conjugate *cg)
{
    operands with = { cg, cg->r, .b = cg->z };
    double rz[SP_BATCH], pq[SP_BATCH];

    run(dot, &with, rz);
    for (size_t k = 0; k < 4; k++) {
        size_t v = k % cg->lanes;
        bool moves = !cg->lane[v].resting && rz[v] != 0;

        with.fresh[k] = moves;
        with.kept[k] = moves ? rz[v] / cg->lane[v].rz : 1;
    }
    run(turn, &with, pq);
    for (size_t v = 0; v < cg->lanes; v++) {
        sp_lane *lane = &cg->lane[v];
        double alpha = rz[v] / pq[v];

        lane->rz = lane->resting ? lane->rz : rz[v];
        if (with.fresh[v] == 0)
            continue;
        if (!(rz[v] > 0 && alpha > 0 && isfinite(alpha)))
            return (int)v;
        with.length[v] = with.length[(v + cg->lanes) % 4] = alpha;
        lane->steps++;
        lane->stretch = 1 + with.kept[v] * lane->stretch;
        lane->slope += alpha * lane->stretch;
        lane->energy += alpha * rz[v];
    }
    run(advance, &with, pq);
    return -1;
}

double sp_conjugate_residual(const sp_lane *lane)
{
    return lane->rz / lane->stretch;
}

void sp_conjugate_clear(sp_conjugate *cg)
{
    free(cg->storage);
    *cg = (sp_conjugate){ 0 };
}

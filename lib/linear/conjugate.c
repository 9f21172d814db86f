#include "linear/conjugate.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* Sums are taken over fixed slices and then added in order, so that they repeat. */
enum { SLICES = 64, SHARED_SIZE = 20000 };

static double total(const double sums[SLICES])
{
    double sum = 0;

    for (int s = 0; s < SLICES; s++)
        sum += sums[s];
    return sum;
}

static double dot(size_t size, const double *a, const double *b)
{
    double sums[SLICES];

#pragma omp parallel for schedule(static) if (size > SHARED_SIZE)
    for (size_t s = 0; s < SLICES; s++) {
        double sum = 0;

#pragma omp simd reduction(+ : sum)
        for (size_t i = size * s / SLICES; i < size * (s + 1) / SLICES; i++)
            sum += a[i] * b[i];
        sums[s] = sum;
    }
    return total(sums);
}

/* p = z + beta p, and likewise q. Returns p'q. */
static double turn(sp_conjugate *cg, double beta)
{
    double sums[SLICES], *p = cg->p, *q = cg->q;
    const double *z = cg->z, *w = cg->w;
    size_t size = cg->size;

#pragma omp parallel for schedule(static) if (size > SHARED_SIZE)
    for (size_t s = 0; s < SLICES; s++) {
        double sum = 0;

#pragma omp simd reduction(+ : sum)
        for (size_t i = size * s / SLICES; i < size * (s + 1) / SLICES; i++) {
            p[i] = z[i] + beta * p[i];
            q[i] = w[i] + beta * q[i];
            sum += p[i] * q[i];
        }
        sums[s] = sum;
    }
    return total(sums);
}

static void advance(sp_conjugate *cg, double alpha)
{
    double *x = cg->x, *r = cg->r, *w = cg->w;
    const double *p = cg->p, *q = cg->q;
    size_t size = cg->size;

#pragma omp parallel for simd schedule(static) if (parallel : size > SHARED_SIZE)
    for (size_t i = 0; i < size; i++) {
        x[i] += alpha * p[i];
        w[i] = r[i] -= alpha * q[i];
    }
}

sp_status sp_conjugate_make(size_t size, size_t room, sp_conjugate *cg, sp_error *err)
{
    double *x = sp_alloc((SP_CONJUGATE_VECTORS - 1) * size + room, sizeof *x, err);

    *cg = (sp_conjugate){ .size = size, .x = x };
    if (!x)
        return SP_ENOMEM;
    cg->r = cg->x + size;
    cg->p = cg->r + size;
    cg->q = cg->p + size;
    cg->z = cg->q + size;
    cg->w = cg->z + size;
    return SP_OK;
}

void sp_conjugate_start(sp_conjugate *cg)
{
    double work = dot(cg->size, cg->x, cg->r), scale = work / dot(cg->size, cg->x, cg->q);
    bool useful = isfinite(scale * work) && scale * work > 0;

    for (size_t i = 0; i < cg->size; i++) {
        cg->x[i] = useful ? scale * cg->x[i] : 0;
        cg->w[i] = cg->r[i] -= useful ? scale * cg->q[i] : 0;
        cg->p[i] = cg->q[i] = 0;
    }
    cg->steps = 0;
    cg->rz = INFINITY;
    cg->stretch = 1;
    cg->slope = 0;
    cg->energy = useful ? scale * work : 0;
}

bool sp_conjugate_step(sp_conjugate *cg)
{
    double rz = dot(cg->size, cg->r, cg->z), beta = rz / cg->rz;

    cg->rz = rz;
    if (rz == 0)
        return true;
    double alpha = rz / turn(cg, beta);
    if (!(rz > 0 && alpha > 0 && isfinite(alpha)))
        return false;
    advance(cg, alpha);
    cg->steps++;
    cg->stretch = 1 + beta * cg->stretch;
    cg->slope += alpha * cg->stretch;
    cg->energy += alpha * rz;
    return true;
}

double sp_conjugate_residual(const sp_conjugate *cg)
{
    return cg->rz / cg->stretch;
}

void sp_conjugate_clear(sp_conjugate *cg)
{
    free(cg->x);
    *cg = (sp_conjugate){ 0 };
}

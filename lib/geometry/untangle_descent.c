/* Nocedal and Wright, Numerical Optimization, algorithms 7.4 and 7.5, with backtracking. */
#include "geometry/untangle_descent.h"

#include <cblas.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"

enum { MEMORY = 8, HALVINGS_MAX = 30, SLOW_STEPS_MAX = 3 };

/* A step that gains less than this share of the value is slow. */
static const double slow_gain = 1e-4;

typedef struct {
    sp_objective *objective;
    void *context;
    int n, pairs; /* the last MEMORY of the pairs are remembered */
    double value;
    double *gradient, *direction, *trial, *trial_gradient;
    double *step[MEMORY], *turn[MEMORY]; /* a pair: the change of x, and of the gradient */
    double curvature[MEMORY];            /* step . turn */
} search;

/* The inverse of the remembered Hessian, times the gradient. */
static void choose_direction(search *s)
{
    int n = s->n, oldest = s->pairs > MEMORY ? s->pairs - MEMORY : 0;
    double share[MEMORY], scale = 0.1 / cblas_dnrm2(n, s->gradient, 1);

    cblas_dcopy(n, s->gradient, 1, s->direction, 1);
    for (int pair = s->pairs - 1; pair >= oldest; pair--) {
        int k = pair % MEMORY;
        share[k] = cblas_ddot(n, s->step[k], 1, s->direction, 1) / s->curvature[k];
        cblas_daxpy(n, -share[k], s->turn[k], 1, s->direction, 1);
        if (pair == s->pairs - 1)
            scale = s->curvature[k] / cblas_ddot(n, s->turn[k], 1, s->turn[k], 1);
    }
    cblas_dscal(n, scale, s->direction, 1);
    for (int pair = oldest; pair < s->pairs; pair++) {
        int k = pair % MEMORY;
        double back = cblas_ddot(n, s->turn[k], 1, s->direction, 1) / s->curvature[k];
        cblas_daxpy(n, share[k] - back, s->step[k], 1, s->direction, 1);
    }
}

/* A pair along which the function is not convex would spoil the Hessian: start afresh then. */
static void remember(search *s, const double *x)
{
    int k = s->pairs % MEMORY;

    for (int i = 0; i < s->n; i++) {
        s->step[k][i] = s->trial[i] - x[i];
        s->turn[k][i] = s->trial_gradient[i] - s->gradient[i];
    }
    s->curvature[k] = cblas_ddot(s->n, s->step[k], 1, s->turn[k], 1);
    s->pairs = s->curvature[k] > 0 ? s->pairs + 1 : 0;
}

static bool step_downhill(search *s, double *x)
{
    double slope = cblas_ddot(s->n, s->gradient, 1, s->direction, 1);

    for (int halvings = 0; slope > 0 && halvings < HALVINGS_MAX; halvings++) {
        double length = ldexp(1, -halvings);
        for (int i = 0; i < s->n; i++)
            s->trial[i] = x[i] - length * s->direction[i];
        double value = s->objective(s->context, s->trial, s->trial_gradient);
        if (value <= s->value - 1e-4 * length * slope) {
            remember(s, x);
            cblas_dcopy(s->n, s->trial, 1, x, 1);
            cblas_dcopy(s->n, s->trial_gradient, 1, s->gradient, 1);
            s->value = value;
            return true;
        }
    }
    return false;
}

sp_status sp_descend(sp_objective *objective, void *context, int n, double *x, int steps,
                     sp_error *err)
{
    size_t size = (size_t)n;
    double *work = sp_alloc((4 + 2 * MEMORY) * size, sizeof *work, err);
    search s = { .objective = objective, .context = context, .n = n, .gradient = work };

    if (!work)
        return SP_ENOMEM;
    s.direction = work + size;
    s.trial = work + 2 * size;
    s.trial_gradient = work + 3 * size;
    for (size_t k = 0; k < MEMORY; k++) {
        s.step[k] = work + (4 + 2 * k) * size;
        s.turn[k] = s.step[k] + size;
    }
    s.value = objective(context, x, s.gradient);
    for (int slow = 0; steps > 0 && slow < SLOW_STEPS_MAX; steps--) {
        double before = s.value;
        choose_direction(&s);
        if (!step_downhill(&s, x))
            break;
        slow = before - s.value < slow_gain * s.value ? slow + 1 : 0;
    }
    free(work);
    return SP_OK;
}

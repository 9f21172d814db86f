#include "adapt/energy.h"

#include <stdlib.h>

#include "base/vector.h"

static const double exact = 1e-6; /* an error this small is the solver's */
static const double slowest_fall = 0.95, safety = 1.25, unconfirmed_factor = 2;

/* The square of each element's error in `share`, unless that is NULL; returns their sum. */
static double sum_errors(const sp_survey *survey, const sp_residuals *residuals, double *share)
{
    double sum = 0;

    for (int e = 0; e < survey->trial.solution->domain->model->mesh.elements.count; e++) {
        sum += residuals->jump[e].energy;
        if (share)
            share[e] = residuals->jump[e].energy;
    }
    return sum;
}

/* Galerkin's error is orthogonal to the change d between nested spaces: e_before^2 = e^2 + d^2.
 * The estimator gives the ratio r = e / e_before better than either, and e = d r / sqrt(1 - r^2).
 */
static sp_energy weigh(const sp_survey *survey, double now, double before)
{
    double norm = 0, change = 0, ratio = now < before ? sqrt(now / before) : 1;

    for (int e = 0; e < survey->trial.solution->domain->model->mesh.elements.count; e++) {
        norm += survey->extreme[e].energy;
        change += survey->extreme[e].change_energy;
    }
    double error = ratio < slowest_fall
                       ? safety * sqrt(fmax(now, change * ratio * ratio / (1 - ratio * ratio)))
                       : fmax(unconfirmed_factor * sqrt(now), sqrt(change));
    error = norm > 0 ? error / sqrt(norm) : 0;
    return (sp_energy){ norm / 2, error,
                        survey->previous && (ratio < slowest_fall || error <= exact) };
}

sp_energy sp_energy_error(const sp_survey *survey, bool thorough, sp_indicator *indicators,
                          sp_error *err)
{
    int elements = survey->trial.solution->domain->model->mesh.elements.count;
    double *share = sp_alloc((size_t)elements, sizeof *share, err);

    (void)thorough;
    if (!share)
        return (sp_energy){ 0 };
    double now = sum_errors(survey, &survey->residuals, share);
    sp_energy energy =
        weigh(survey, now, survey->previous ? sum_errors(survey, &survey->earlier, NULL) : 0);
    for (int e = 0; now > 0 && e < elements; e++)
        indicators[e].energy_error =
            fmax(indicators[e].energy_error, energy.error * energy.error * share[e] / now);
    free(share);
    return energy;
}

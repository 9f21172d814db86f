#include "adapt/energy.h"

#include <stdlib.h>

#include "adapt/element_residual.h"
#include "base/vector.h"

static const double exact = 1e-6; /* an error this small is the solver's */
static const double slowest_fall = 0.95, safety = 1.25, unconfirmed_factor = 2;

/* Put the square of each element's error in `share`, and return their sum. The jumps in
 * `residuals` serve, unless that is NULL. */
static double sum_errors(const sp_trial *trial, const sp_residuals *residuals, double *share,
                         sp_error *err)
{
    double sum = 0;

    if (!residuals &&
        sp_element_residuals(trial->solution, trial->load, trial->holds, share, err) != SP_OK)
        return 0;
    for (int e = 0; e < trial->solution->domain->model->mesh.elements.count; e++) {
        if (residuals)
            share[e] = residuals->jump[e].energy;
        sum += share[e];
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
    sp_trial earlier = survey->trial;

    if (!share)
        return (sp_energy){ 0 };
    earlier.solution = survey->previous;
    double before =
        survey->previous ? sum_errors(&earlier, thorough ? NULL : &survey->earlier, share, err) : 0;
    double now = sum_errors(&survey->trial, thorough ? NULL : &survey->residuals, share, err);
    sp_energy energy = weigh(survey, now, before);
    for (int e = 0; now > 0 && e < elements; e++)
        indicators[e].energy_error =
            fmax(indicators[e].energy_error, energy.error * energy.error * share[e] / now);
    free(share);
    return energy;
}

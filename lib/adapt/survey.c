/* One-pass evidence tells how fast the error falls, but its size only to within a factor. The
 * change between two passes tells the size, but of the earlier error. So the error is taken to be
 * the change, scaled down as the one-pass evidence was, and never less than that evidence. */
#include "adapt/survey.h"

#include <stdlib.h>

#include "base/vector.h"

static const double unconfirmed_factor = 2; /* on evidence that no earlier pass bears out */
static const double fastest_fall = 0.25;    /* of the error from one pass to the next */
static const double solver_noise = 1e-6;    /* in the stress, as a share of the typical one */

static double fall(double now, double before)
{
    return now < before ? fmax(now / before, fastest_fall) : 1;
}

static void weigh_element(sp_survey *survey, const sp_residuals *before, int e)
{
    double evidence = sp_residual_stress(&survey->residuals, e);

    survey->enriched[e] =
        survey->previous && sp_field_element_order(&survey->solution->displacement, e) >
                                sp_field_element_order(&survey->previous->displacement, e);
    if (survey->enriched[e])
        survey->error[e] = fmax(evidence, survey->extreme[e].change *
                                              fall(evidence, sp_residual_stress(before, e)));
    else
        survey->error[e] = unconfirmed_factor * evidence;
    survey->error[e] += solver_noise * survey->typical;
}

/* Galerkin's errors are orthogonal to the change d between nested spaces: e_before^2 = e^2 + d^2.
 * With e = r e_before, that makes e^2 = d^2 r^2 / (1 - r^2). */
static void weigh_energy(sp_survey *survey, const sp_residuals *before, int elements)
{
    const double slowest_fall = 0.95, safety = 1.25;
    double norm = 0, change = 0, now = 0, earlier = 0;

    for (int e = 0; e < elements; e++) {
        norm += survey->extreme[e].energy;
        change += survey->extreme[e].change_energy;
        now += survey->residuals.element[e].energy;
        earlier += survey->previous ? before->element[e].energy : 0;
    }
    double ratio = fall(sqrt(now), sqrt(earlier)), error = sqrt(now);
    bool exact = now <= solver_noise * solver_noise * norm;
    survey->energy_confirmed = survey->previous && (ratio < slowest_fall || exact);
    if (ratio < slowest_fall)
        error = safety * fmax(error, sqrt(change) * ratio / sqrt(1 - ratio * ratio));
    else
        error = fmax(unconfirmed_factor * error, sqrt(change));
    survey->energy = (sp_energy){ norm / 2, norm > 0 ? error / sqrt(norm) : 0 };
}

static double typical_stress(const sp_survey *survey, int elements)
{
    double square = 0, volume = 0;

    for (int e = 0; e < elements; e++) {
        square += survey->extreme[e].energy * sp_solution_material(survey->solution, e)->young;
        volume += survey->extreme[e].volume;
    }
    return sqrt(fmax(square / volume, 0));
}

sp_status sp_survey_take(const sp_solution *solution, const sp_solution *previous, int subcase,
                         const sp_holds *holds, sp_survey *survey, sp_error *err)
{
    int elements = solution->domain->model->mesh.elements.count;
    sp_residuals before = { 0 };

    *survey = (sp_survey){ solution,
                           previous,
                           subcase,
                           .extreme = sp_extremes_find(solution, previous, subcase, err),
                           .error = sp_alloc((size_t)elements, sizeof *survey->error, err),
                           .enriched = sp_alloc((size_t)elements, sizeof *survey->enriched, err) };
    sp_residuals_measure(solution, subcase, holds, &survey->residuals, err);
    if (previous)
        sp_residuals_measure(previous, subcase, holds, &before, err);
    if (err->status == SP_OK) {
        survey->typical = typical_stress(survey, elements);
        for (int e = 0; e < elements; e++)
            weigh_element(survey, &before, e);
        weigh_energy(survey, &before, elements);
    }
    sp_residuals_free(&before);
    return err->status;
}

void sp_survey_free(sp_survey *survey)
{
    sp_residuals_free(&survey->residuals);
    free(survey->extreme);
    free(survey->error);
    free(survey->enriched);
    *survey = (sp_survey){ 0 };
}

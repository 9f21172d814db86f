/* One-pass evidence tells how fast the error falls, but its size only to within a factor. The
 * change between two passes tells the size, but of the earlier error. So the error is taken to be
 * the change, scaled down as the one-pass evidence was, and never less than that evidence. */
#include "adapt/survey.h"

#include <stdlib.h>

#include "adapt/doubt.h"
#include "adapt/singularities.h"
#include "adapt/suspects.h"
#include "base/vector.h"

/* The weights of the evidence in the error of an element's highest stress, from the validation
 * study. Evidence from elsewhere in the element counts for less than that from its crest. */
static const double roughness_weight = 2, jump_weight = 0.4, elsewhere_weight = 0.1;

/* Sides that are each tilted by t meet in a kink of 2 t, which changes the stress by twice that and
 * leaves no residual. The validation study has shown over five times the tilt. */
static const double tilt_weight = 6;

/* The factor on evidence that no earlier pass bears out, and again on that of a low order. */
static const double caution = 2;

static const double fastest_fall = 0.05; /* of the error from one pass to the next */
static const double solver_noise = 1e-6; /* in the stress, as a share of the typical one */

static int order_gained(const sp_survey *survey, int element)
{
    return sp_field_element_order(&survey->trial.solution->displacement, element) -
           sp_field_element_order(&survey->previous->displacement, element);
}

static void find_enriched(sp_survey *survey)
{
    const sp_model *model = survey->trial.solution->domain->model;

    for (int e = 0; e < model->mesh.elements.count; e++)
        survey->enriched[e] = order_gained(survey, e) > 0;
    for (int i = 0; i < model->split.count; i++)
        survey->enriched[model->split.at[i]] = true;
}

/* After a change that is a fair share of the stress itself, the fall is not yet that of the
 * residuals. */
double sp_survey_fall(const sp_survey *survey, int element)
{
    const sp_extreme *extreme = &survey->extreme[element];
    double scale = fmax(extreme->vm, survey->typical);

    if (!survey->enriched[element])
        return 1;
    double now = sp_residual_stress(&survey->residuals, element);
    double before = sp_residual_stress(&survey->earlier, element);
    if (now >= before || scale == 0)
        return 1;
    return fmin(fmax(now / before, fmax(fastest_fall, 2 * extreme->change / scale)), 1);
}

static double stress_error(const sp_survey *survey, int e, double residual, double change)
{
    double error = survey->enriched[e] ? fmax(residual, change * sp_survey_fall(survey, e))
                                       : fmax(caution * residual, change / caution);

    if (sp_field_element_order(&survey->trial.solution->displacement, e) < SP_RELIABLE_ORDER)
        error *= caution;
    return error + solver_noise * survey->typical;
}

static void weigh(sp_survey *survey, int e, double tilt)
{
    const sp_extreme *extreme = &survey->extreme[e];
    const sp_roughness *roughness = &survey->residuals.roughness[e];
    const sp_jump *jump = &survey->residuals.jump[e];
    double on_crest = fmax(roughness_weight * roughness->on_crest, jump_weight * jump->on_crest);
    double anywhere = fmax(roughness_weight * roughness->anywhere, jump->largest);

    survey->error[e] =
        stress_error(survey, e, fmax(on_crest, elsewhere_weight * anywhere),
                     fmax(extreme->crest_change, elsewhere_weight * extreme->change));
    survey->widest_error[e] = stress_error(survey, e, anywhere, extreme->change);
    survey->error[e] = hypot(survey->error[e], tilt_weight * tilt * extreme->vm);
    survey->widest_error[e] = hypot(survey->widest_error[e], tilt_weight * tilt * extreme->vm);
}

/* Where every element touches a singularity, all of them count. */
static double typical_stress(const sp_survey *survey, int elements)
{
    double square[2] = { 0 }, volume[2] = { 0 };

    for (int e = 0; e < elements; e++) {
        square[survey->blamed[e]] += survey->extreme[e].vm_square;
        volume[survey->blamed[e]] += survey->extreme[e].volume;
    }
    int which = !(volume[0] > 0);
    return sqrt(fmax(square[which] / volume[which], 0));
}

static sp_status measure(sp_survey *survey, const sp_wedges *wedges, sp_error *err)
{
    const sp_trial *trial = &survey->trial;
    sp_trial earlier = *trial;

    survey->cause =
        sp_suspects_find(trial->solution, trial->load, trial->holds, wedges, survey->extreme, err);
    if (err->status != SP_OK)
        return err->status;
    sp_mark_suspect_elements(&trial->solution->domain->topology, survey->cause, survey->blamed);
    earlier.solution = survey->previous;
    if (survey->previous) {
        find_enriched(survey);
        sp_residuals_measure(&earlier, &survey->earlier, err);
    }
    return sp_residuals_measure(trial, &survey->residuals, err);
}

sp_status sp_survey_take(const sp_solution *solution, const sp_solution *previous, int subcase,
                         const sp_holds *holds, const sp_wedges *wedges, sp_survey *survey,
                         sp_error *err)
{
    int elements = solution->domain->model->mesh.elements.count;

    *survey = (sp_survey){ .previous = previous,
                           .extreme = sp_extremes_find(solution, previous, subcase, err),
                           .blamed = sp_alloc((size_t)elements, sizeof(bool), err),
                           .enriched = sp_alloc((size_t)elements, sizeof(bool), err),
                           .error = sp_alloc((size_t)elements, sizeof(double), err),
                           .widest_error = sp_alloc((size_t)elements, sizeof(double), err),
                           .doubt = sp_geometric_doubt(wedges, holds, err) };
    survey->trial = (sp_trial){ solution, subcase, holds, survey->blamed, survey->extreme };
    if (err->status != SP_OK || measure(survey, wedges, err) != SP_OK)
        return err->status;
    sp_add_thermal_doubt(solution, subcase, survey->extreme, survey->doubt);
    survey->typical = typical_stress(survey, elements);
    double *tilt = sp_surface_tilts(solution, err);
    for (int e = 0; tilt && e < elements; e++)
        weigh(survey, e, tilt[e]);
    free(tilt);
    return err->status;
}

void sp_survey_free(sp_survey *survey)
{
    void *owned[] = { survey->cause,      survey->extreme,      survey->blamed, survey->enriched,
                      survey->error,      survey->widest_error, survey->doubt,  survey->pinned,
                      survey->feature_of, survey->flank,        survey->reach,  survey->beyond };

    for (int i = 0; i < SP_COUNT(owned); i++)
        free(owned[i]);
    sp_residuals_free(&survey->residuals);
    sp_residuals_free(&survey->earlier);
    *survey = (sp_survey){ 0 };
}

double sp_survey_decay(const sp_survey *survey, int element)
{
    int steps = survey->previous ? order_gained(survey, element) : 0;
    double before = steps > 0 ? sp_residual_stress(&survey->earlier, element) : 0;

    return before > 0 ? pow(sp_residual_stress(&survey->residuals, element) / before, 1.0 / steps)
                      : 0;
}

bool sp_survey_confirms(const sp_survey *survey, int element)
{
    int order = sp_field_element_order(&survey->trial.solution->displacement, element);

    return survey->enriched[element] || (survey->previous && order >= SP_TRUSTED_ORDER);
}

double sp_survey_ceiling(const sp_survey *survey, int element)
{
    return survey->extreme[element].vm * (1 + survey->doubt[element]) +
           SP_OVERTAKING_SHARE * survey->error[element];
}

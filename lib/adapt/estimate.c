#include "adapt/estimate.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/hotspots.h"
#include "adapt/pollution.h"
#include "adapt/verdict.h"
#include "base/vector.h"

sp_goal sp_model_goal(const sp_model *model)
{
    return model->goal.count ? model->goal.at[0] : (sp_goal){ SP_GOAL_STRESS, 0.01, { 0 } };
}

static void record_elements(const sp_survey *survey, sp_indicator *indicators, int count)
{
    double total = 0, square = survey->energy.error * survey->energy.error;

    for (int e = 0; e < count; e++)
        total += survey->residuals.element[e].energy;
    for (int e = 0; e < count; e++) {
        sp_indicator *indicator = &indicators[e];
        indicator->vm = fmax(indicator->vm, survey->extreme[e].vm);
        indicator->stress_error = fmax(indicator->stress_error, survey->error[e]);
        if (total > 0)
            indicator->energy_error =
                fmax(indicator->energy_error, square * survey->residuals.element[e].energy / total);
    }
}

static sp_status study_subcase(sp_study *study, const sp_solution *previous, int subcase,
                               const sp_holds *holds, sp_error *err)
{
    sp_estimate *estimate = study->estimate;
    sp_survey *survey = &study->survey[subcase];

    if (sp_survey_take(study->solution, previous, subcase, holds, survey, err) != SP_OK ||
        sp_hotspots_find(survey, estimate, err) != SP_OK)
        return err->status;
    study->pollution[subcase] = sp_pollution_measure(survey, holds, estimate->indicators.at, err);
    estimate->energies.at[subcase] = survey->energy;
    record_elements(survey, estimate->indicators.at, estimate->indicators.count);
    sp_residuals_free(&survey->residuals);
    return err->status;
}

static sp_status study_subcases(sp_study *study, const sp_solution *previous, sp_error *err)
{
    const sp_domain *domain = study->solution->domain;
    const sp_cases *cases = &domain->model->cases;

    for (int set = 0; err->status == SP_OK && set < sp_model_support_sets(domain->model); set++) {
        sp_holds holds;
        sp_holds_find(domain, set, &holds, err);
        for (int s = 0; err->status == SP_OK && s < cases->subcases.count; s++)
            if (cases->subcases.at[s].support_set == set)
                study_subcase(study, previous, s, &holds, err);
        sp_holds_free(&holds);
    }
    return err->status;
}

static sp_status study_model(const sp_solution *solution, const sp_solution *previous,
                             sp_model *model, sp_error *err)
{
    size_t subcases = (size_t)model->cases.subcases.count;
    sp_study study = { solution, model->goal.at[0], &model->estimate,
                       sp_alloc(subcases, sizeof *study.survey, err),
                       sp_alloc(subcases, sizeof *study.pollution, err) };
    sp_pass pass = { .unknowns = 3 * solution->displacement.functions,
                     .elements = model->mesh.elements.count };

    SP_RESIZE(&model->estimate.indicators, (size_t)pass.elements, err);
    SP_RESIZE(&model->estimate.energies, subcases, err);
    sp_field_order_range(&solution->displacement, &pass.lowest_order, &pass.highest_order);
    if (err->status == SP_OK && study_subcases(&study, previous, err) == SP_OK &&
        sp_verdict_reach(&study, &pass, err) == SP_OK)
        SP_PUSH(&model->passes, err, pass);
    for (size_t s = 0; study.survey && s < subcases; s++)
        sp_survey_free(&study.survey[s]);
    free(study.survey);
    free(study.pollution);
    return err->status;
}

sp_status sp_estimate_errors(sp_model *model, sp_goal goal, sp_error *err)
{
    sp_domain domain;
    sp_solution solution = { 0 }, previous = { 0 };
    bool has_previous = model->previous.order.count > 0;

    /* A second estimate of one solution is not another pass. */
    model->passes.count -= sp_model_has(model, SP_PART_ESTIMATE);
    sp_model_touch(model, SP_PART_HISTORY | SP_PART_ESTIMATE);
    sp_model_drop(model, SP_PART_ESTIMATE);
    model->goal.count = 0;
    SP_PUSH(&model->goal, err, goal);
    if (sp_domain_open(model, &domain, err) == SP_OK &&
        sp_solution_open(&domain, &solution, err) == SP_OK &&
        (!has_previous || sp_solution_open_previous(&domain, &previous, err) == SP_OK))
        study_model(&solution, has_previous ? &previous : NULL, model, err);
    sp_solution_close(&previous);
    sp_solution_close(&solution);
    sp_domain_close(&domain);
    return err->status;
}

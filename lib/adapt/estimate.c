#include "adapt/estimate.h"

#include <stdlib.h>

#include "adapt/energy.h"
#include "adapt/hotspots.h"
#include "adapt/pollution.h"
#include "adapt/singularities.h"
#include "adapt/verdict.h"
#include "base/vector.h"
#include "physics/tie_forces.h"

sp_goal sp_model_goal(const sp_model *model)
{
    return model->goal.count ? model->goal.at[0] : (sp_goal){ SP_GOAL_STRESS, 0.01, { 0 } };
}

static void record_elements(const sp_study *study, const sp_survey *survey)
{
    const sp_topology *topology = &study->solution->domain->topology;

    for (int e = 0; e < study->estimate->indicators.count; e++) {
        sp_indicator *indicator = &study->estimate->indicators.at[e];
        indicator->vm = fmax(indicator->vm, survey->extreme[e].vm);
        if (survey->widest_error[e] > indicator->stress_error) {
            indicator->stress_error = survey->widest_error[e];
            indicator->decay = sp_survey_decay(survey, e);
        }
        for (int i = 0; i < sp_mesh_shape(topology->mesh, e)->corners; i++)
            indicator->singular |= survey->pinned[topology->mesh->elements.at[e].node[i]] << i;
    }
}

typedef struct {
    const sp_solution *previous;
    sp_wedges wedges;
    sp_holds holds; /* of the support set in hand */
} background;

static sp_status study_subcase(sp_study *study, const background *b, int subcase, sp_error *err)
{
    sp_estimate *estimate = study->estimate;
    sp_survey *survey = &study->survey[subcase];

    if (sp_survey_take(study->solution, b->previous, subcase, &b->holds, &b->wedges, survey, err) !=
            SP_OK ||
        sp_singularities_try(survey, &study->features, err) != SP_OK ||
        sp_hotspots_find(survey, estimate, err) != SP_OK)
        return err->status;
    study->pollution[subcase] =
        sp_pollution_measure(survey, &study->features, estimate->indicators.at, err);
    estimate->energies.at[subcase] =
        sp_energy_error(survey, study->goal.kind == SP_GOAL_ENERGY, estimate->indicators.at, err);
    record_elements(study, survey);
    sp_residuals_free(&survey->residuals);
    sp_residuals_free(&survey->earlier);
    return err->status;
}

static sp_status study_subcases(sp_study *study, const sp_solution *previous, bool facets,
                                sp_error *err)
{
    const sp_domain *domain = study->solution->domain;
    const sp_cases *cases = &domain->model->cases;
    background b = { .previous = previous };

    sp_wedges_find(domain, &b.wedges, err);
    for (int i = 0; i < b.wedges.count; i++)
        b.wedges.at[i].facets = facets;
    for (int set = 0; err->status == SP_OK && set < sp_model_support_sets(domain->model); set++) {
        sp_holds_find(domain, set, &b.holds, err);
        if (sp_holds_add_rigid(&b.holds, err) == SP_OK)
            sp_holds_add_cut(&b.holds, err);
        for (int s = 0; err->status == SP_OK && s < cases->subcases.count; s++)
            if (cases->subcases.at[s].support_set == set)
                study_subcase(study, &b, s, err);
        sp_holds_free(&b.holds);
    }
    free(b.wedges.at);
    return err->status;
}

static int highest_first(const void *a, const void *b)
{
    const sp_singularity *p = a, *q = b;

    if (p->vm != q->vm)
        return p->vm > q->vm ? -1 : 1;
    return p->subcase != q->subcase ? sp_compare_ints(&p->subcase, &q->subcase)
                                    : sp_compare_ints(&p->node, &q->node);
}

/* A flaw that mesh-fit-geometry could not cure matters where the goal is decided. */
static void warn_of_flaws(const sp_domain *domain, sp_error *err)
{
    const sp_model *model = domain->model;
    const sp_hotspot *spot =
        model->estimate.point.count ? model->estimate.point.at : sp_model_peak(model, -1);

    for (int i = 0; spot && i < model->boundary.flaws.count; i++) {
        const sp_flaw *flaw = &model->boundary.flaws.at[i];
        if (!sp_topology_are_neighbours(&domain->topology, flaw->element, spot->element))
            continue;
        sp_say(err, SP_WARNING,
               "element %d, at the hot spot, %s; remesh finer there to be sure of the stress",
               model->mesh.elements.at[flaw->element].id,
               flaw->flattened > 0 ? "had a curved face flattened to make it valid"
                                   : "is badly distorted");
        return;
    }
}

static sp_status study_model(const sp_solution *solution, const sp_solution *previous, bool facets,
                             sp_model *model, sp_error *err)
{
    size_t subcases = (size_t)model->cases.subcases.count;
    sp_study study = { solution, model->goal.at[0], &model->estimate,
                       .survey = sp_alloc(subcases, sizeof *study.survey, err),
                       .pollution = sp_alloc(subcases, sizeof *study.pollution, err) };
    sp_pass pass = { .unknowns = 3 * solution->displacement.functions,
                     .elements = model->mesh.elements.count };

    SP_RESIZE(&model->estimate.indicators, (size_t)pass.elements, err);
    SP_RESIZE(&model->estimate.energies, subcases, err);
    sp_field_order_range(&solution->displacement, &pass.lowest_order, &pass.highest_order);
    if (err->status == SP_OK && study_subcases(&study, previous, facets, err) == SP_OK &&
        sp_release_open(solution, &study.release, err) == SP_OK &&
        sp_verdict_reach(&study, &pass, err) == SP_OK &&
        SP_PUSH(&model->passes, err, pass) == SP_OK)
        warn_of_flaws(solution->domain, err);
    sp_sort(study.features.at, (size_t)study.features.count, sizeof *study.features.at,
            highest_first);
    free(model->singularities.at);
    model->singularities = study.features;
    for (size_t s = 0; study.survey && s < subcases; s++)
        sp_survey_free(&study.survey[s]);
    sp_release_close(&study.release);
    free(study.survey);
    free(study.pollution);
    return err->status;
}

static sp_status estimate(sp_model *model, sp_goal goal, bool facets, sp_error *err)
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
        sp_solution_add_spread(&solution, err) == SP_OK &&
        (!has_previous || (sp_solution_open_previous(&domain, &previous, err) == SP_OK &&
                           sp_solution_add_spread(&previous, err) == SP_OK)))
        study_model(&solution, has_previous ? &previous : NULL, facets, model, err);
    sp_solution_close(&previous);
    sp_solution_close(&solution);
    sp_domain_close(&domain);
    return err->status;
}

sp_status sp_estimate_errors(sp_model *model, sp_goal goal, sp_error *err)
{
    return estimate(model, goal, false, err);
}

sp_status sp_estimate_for_ranking(sp_model *model, sp_error *err)
{
    bool facets = model->boundary.sides.count == 0;

    if (sp_model_has(model, SP_PART_ESTIMATE) && !facets)
        return SP_OK;
    return estimate(model, sp_model_goal(model), facets, err);
}

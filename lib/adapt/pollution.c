#include "adapt/pollution.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/causes.h"
#include "base/vector.h"

static const double safety = 1.5;

/* A point or line support gives way without limit as the mesh is refined, so once its elements
 * are sound there is no truer stiffness to approach. */
static bool has_no_true_stiffness(const sp_survey *survey, const sp_singularities *features, int e)
{
    return survey->feature_of[e] >= 0 &&
           sp_cause_is_sharp_support(features->at[survey->feature_of[e]].cause) &&
           sp_field_element_order(&survey->trial.solution->displacement, e) >= SP_SINGULAR_ORDER;
}

/* The errors of a target's neighbours show in its own jumps, and are not counted again. Returns
 * the sum of the products that are left out for want of a true stiffness. */
static double mark_exempt(const sp_survey *survey, int load, const sp_singularities *features,
                          const sp_jump *product, bool *exempt)
{
    const sp_topology *topology = &survey->trial.solution->domain->topology;
    double unbounded = 0;

    for (int e = 0; e < topology->mesh->elements.count; e++)
        if (sp_solution_target(survey->trial.solution, load, e))
            sp_topology_mark_neighbours(topology, e, exempt);
    for (int e = 0; e < topology->mesh->elements.count; e++) {
        if (survey->feature_of[e] >= 0)
            exempt[e] = has_no_true_stiffness(survey, features, e);
        if (survey->feature_of[e] >= 0 && exempt[e])
            unbounded += product[e].energy;
        /* An element at a cut is no better than the global ones beyond it, and counts with them. */
        exempt[e] |=
            survey->feature_of[e] >= 0 && features->at[survey->feature_of[e]].cause == SP_CUT;
    }
    return fabs(unbounded);
}

/* The signs of the products mean something, but no one product is accurate: so their root sum of
 * squares is added to their sum. Each element is charged in proportion to its size. */
static double sum_products(const sp_jump *product, const bool *exempt, int elements,
                           sp_indicator *indicators)
{
    double sum = 0, sizes = 0, squares = 0;

    for (int e = 0; e < elements; e++) {
        double share = exempt[e] ? 0 : product[e].energy;
        sum += share;
        sizes += fabs(share);
        squares += share * share;
    }
    double pollution = safety * (fabs(sum) + sqrt(squares));
    for (int e = 0; sizes > 0 && e < elements; e++)
        if (!exempt[e])
            indicators[e].pollution =
                fmax(indicators[e].pollution, pollution * fabs(product[e].energy) / sizes);
    return pollution;
}

/* An element's boundary is the true one only up to its order. Moving a free surface outward by g
 * changes the stress at the spot by the integral of g stress : influence strain. */
static double truncation_effect(const sp_survey *survey, int load, int element, int side,
                                sp_error *err)
{
    enum { POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };
    const sp_solution *solution = survey->trial.solution;
    sp_piece piece = sp_element_piece(&solution->domain->topology, element);
    int order = sp_field_order(&solution->domain->geometry, &piece);
    sp_tabulation_key key = { piece.shape->kind,
                              order,
                              SP_GAUSS,
                              sp_field_order(&solution->displacement, &piece) + 2,
                              piece.shape->first_side + side,
                              0 };
    const sp_tabulation *table = sp_tabulate(solution->domain->topology.tabulations, key, err);
    sp_place truly[POINTS_MAX];
    sp_state own[POINTS_MAX];
    sp_samples samples;
    double effect = 0, normal[3], gap[3];

    if (!table || !sp_solution_place(solution, element, key, &samples, err))
        return 0;
    sp_mapping_sample(&solution->domain->geometry, &piece, table, truly);
    sp_solution_sample(solution, survey->trial.load, &samples);
    memcpy(own, samples.state, (size_t)table->count * sizeof *own);
    sp_solution_sample(solution, load, &samples);
    for (int q = 0; q < table->count; q++) {
        double area =
            table->point[q].weight * sp_place_normal(&samples.place[q], piece.shape, side, normal);
        sp_subtract(truly[q].x, samples.place[q].x, gap);
        for (int i = 0; i < 6; i++)
            effect += area * sp_dot(gap, normal) * (i < 3 ? 1 : 2) * own[q].stress[i] *
                      samples.state[q].strain[i];
    }
    return effect;
}

/* Put each element's effect in place of its product. */
static void measure_truncation(const sp_survey *survey, int load, sp_jump *effect, sp_error *err)
{
    const sp_model *model = survey->trial.solution->domain->model;

    memset(effect, 0, (size_t)model->mesh.elements.count * sizeof *effect);
    for (int i = 0; i < model->boundary.sides.count; i++) {
        const sp_surface_side *side = &model->boundary.sides.at[i];
        if (model->boundary.surfaces.at[side->surface].kind != SP_PLANE)
            effect[side->element].energy +=
                truncation_effect(survey, load, side->element, side->side, err);
    }
}

static double measure_influence(const sp_survey *survey, int load, const sp_singularities *features,
                                sp_indicator *indicators, sp_error *err)
{
    int elements = survey->trial.solution->domain->model->mesh.elements.count;
    bool *exempt = sp_alloc((size_t)elements, sizeof *exempt, err);
    sp_jump *product = sp_jumps_measure(&survey->trial, load, err);
    double pollution = 0;

    if (exempt && product) {
        double unbounded = mark_exempt(survey, load, features, product, exempt);
        if (unbounded > survey->trial.solution->domain->model->goal.at->tolerance / 4)
            sp_say(err, SP_WARNING,
                   "the stress depends on the mesh at a point or line support, which the error bar "
                   "cannot cover; hold the part over an area");
        pollution = sum_products(product, exempt, elements, indicators);
        measure_truncation(survey, load, product, err);
        pollution += sum_products(product, exempt, elements, indicators);
    }
    free(product);
    free(exempt);
    return pollution;
}

/* An influence that is spread like the subcase's own stress has the same relative error. */
static double guess(const sp_survey *survey)
{
    double error = 0, norm = 0;

    for (int e = 0; e < survey->trial.solution->domain->model->mesh.elements.count; e++) {
        error += survey->feature_of[e] < 0 ? survey->residuals.jump[e].energy : 0;
        norm += survey->extreme[e].energy;
    }
    return norm > 0 ? safety * error / norm : 0;
}

double sp_pollution_measure(const sp_survey *survey, const sp_singularities *features,
                            sp_indicator *indicators, sp_error *err)
{
    const sp_model *model = survey->trial.solution->domain->model;
    double largest = -1;

    for (int i = 0; i < model->influences.count; i++)
        if (model->influences.at[i] == survey->trial.load)
            largest = fmax(largest, measure_influence(survey, model->cases.subcases.count + i,
                                                      features, indicators, err));
    return largest >= 0 ? largest : guess(survey);
}

/* The initial strain n / (V vm) makes the load's work the mean of n : stress over the element, as
 * a fraction of the spot's stress. */
sp_status sp_pollution_aim(const sp_domain *domain, const sp_hotspot *spots, int count,
                           sp_model *model, sp_error *err)
{
    sp_model_touch(model, SP_PART_CARRIED);
    model->influences.count = model->targets.count = 0;
    for (int i = 0; i < count; i++) {
        sp_piece piece = sp_element_piece(&domain->topology, spots[i].element);
        double scale = sp_piece_measure(&domain->geometry, &piece, err) * spots[i].vm;
        sp_target target = { .influence = model->influences.count, .element = spots[i].element };
        if (!(scale > 0))
            continue;
        sp_von_mises_slope(spots[i].stress, target.strain);
        for (int c = 0; c < 6; c++)
            target.strain[c] /= scale;
        SP_PUSH(&model->influences, err, spots[i].subcase);
        SP_PUSH(&model->targets, err, target);
    }
    return err->status;
}

#include "adapt/pollution.h"

#include <stdlib.h>

#include "base/vector.h"

/* The errors of a target's neighbours show in its own jumps, and are not counted again. */
static void mark_near_targets(const sp_solution *solution, int load, bool *near)
{
    const sp_topology *topology = &solution->domain->topology;

    for (int e = 0; e < topology->mesh->elements.count; e++)
        if (sp_solution_target(solution, load, e))
            sp_topology_mark_neighbours(topology, e, near);
}

static double measure_influence(const sp_survey *survey, int load, const sp_holds *holds,
                                sp_indicator *indicators, sp_error *err)
{
    int elements = survey->solution->domain->model->mesh.elements.count;
    bool *near = sp_alloc((size_t)elements, sizeof *near, err);
    sp_residuals influence = { 0 };
    double sum = 0;

    if (near && sp_residuals_measure(survey->solution, load, holds, &influence, err) == SP_OK) {
        mark_near_targets(survey->solution, load, near);
        for (int e = 0; e < elements; e++) {
            double share =
                near[e] ? 0
                        : sqrt(survey->residuals.element[e].energy * influence.element[e].energy);
            indicators[e].pollution = fmax(indicators[e].pollution, share);
            sum += share;
        }
    }
    sp_residuals_free(&influence);
    free(near);
    return sum;
}

double sp_pollution_measure(const sp_survey *survey, const sp_holds *holds,
                            sp_indicator *indicators, sp_error *err)
{
    const sp_model *model = survey->solution->domain->model;
    double largest = -1;

    for (int i = 0; i < model->influences.count; i++)
        if (model->influences.at[i] == survey->subcase)
            largest = fmax(largest, measure_influence(survey, model->cases.subcases.count + i,
                                                      holds, indicators, err));
    /* An influence that is spread like the subcase's own stress has the same relative error. */
    return largest >= 0 ? largest : survey->energy.error * survey->energy.error;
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

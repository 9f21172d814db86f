#include "adapt/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/causes.h"
#include "adapt/demands.h"
#include "adapt/hotspots.h"
#include "base/vector.h"
#include "physics/probe.h"

/* A point's error is a fraction of its stress, or of this share of the typical one if that is
 * more: no error is small beside the stress on a neutral axis. */
static const double least_scale = 0.05;

/* A true peak is above the typical stress. A maximum below this share of it is not the peak. */
static const double least_peak = 0.9;

static const double fastest_fall = 0.125; /* of the error bar, in one order */

static const sp_model *model_of(const sp_study *study)
{
    return study->solution->domain->model;
}

static double highest_ceiling(const sp_survey *survey)
{
    double highest = 0;

    for (int e = 0; e < survey->trial.solution->domain->model->mesh.elements.count; e++)
        if (!survey->flank[e])
            highest = fmax(highest, sp_survey_ceiling(survey, e));
    return highest;
}

static void widen_to(sp_hotspot *spot, double ceiling)
{
    if (spot->vm > 0)
        spot->local = fmax(spot->local, ceiling / spot->vm - 1 - spot->geometry);
}

/* One order adds few functions to a brick or a wedge. Symmetry may leave them idle, so that the
 * stress seems to have settled. */
static void doubt_single_order(const sp_study *study, sp_hotspot *peak)
{
    const sp_model *model = model_of(study);
    const sp_solution *previous = study->survey[peak->subcase].previous;

    if (!previous || model->passes.count == 0 ||
        model->passes.at[model->passes.count - 1].peak == 0)
        return;
    int before = sp_field_element_order(&previous->displacement, peak->element);
    int shape = model->mesh.elements.at[peak->element].shape;
    if ((shape == SP_BRICK || shape == SP_WEDGE) && before >= SP_RELIABLE_ORDER &&
        sp_field_element_order(&study->solution->displacement, peak->element) == before + 1)
        peak->local =
            fmax(peak->local, fastest_fall * model->passes.at[model->passes.count - 1].peak_error);
}

static void sum_errors(const sp_study *study, sp_hotspot *spot)
{
    spot->pollution = study->pollution[spot->subcase];
    spot->cut = sp_release_error(&study->release, spot);
    spot->error = spot->local + spot->pollution + spot->geometry + spot->cut;
}

/* Drop the hot spots of a subcase, or of the whole model, whose only high stress is singular. */
static void drop_lowlands(const sp_study *study)
{
    sp_estimate *estimate = study->estimate;
    int kept = 0;

    for (int s = 0; s < model_of(study)->cases.subcases.count; s++) {
        const sp_hotspot *top = sp_model_peak(model_of(study), s);
        double least = least_peak * study->survey[s].typical;
        bool all = estimate->hotspots.count > 0 && estimate->hotspots.at->vm < least;
        bool own = top && top->vm < least;
        for (int i = kept = 0; i < estimate->hotspots.count; i++)
            if (!all && !(own && estimate->hotspots.at[i].subcase == s))
                estimate->hotspots.at[kept++] = estimate->hotspots.at[i];
        estimate->hotspots.count = kept;
    }
}

/* A subcase's peak answers for all of that subcase, and the highest for every subcase, since a
 * lower spot with a larger error may be the true peak. */
static void complete_hotspots(const sp_study *study)
{
    sp_hotspot *spots = study->estimate->hotspots.at;

    sp_sort(spots, (size_t)study->estimate->hotspots.count, sizeof *spots, sp_hotspot_compare);
    if (model_of(study)->cut.centre.count == 0 || !model_of(study)->cut.centre.at->alone)
        drop_lowlands(study);
    for (int i = 0; i < study->estimate->hotspots.count; i++)
        if (&spots[i] == sp_model_peak(model_of(study), spots[i].subcase)) {
            double ceiling = highest_ceiling(&study->survey[spots[i].subcase]);
            widen_to(&spots[i], ceiling);
            widen_to(&spots[0], ceiling);
        }
    if (study->estimate->hotspots.count > 0)
        doubt_single_order(study, spots);
    for (int i = 0; i < study->estimate->hotspots.count; i++)
        sum_errors(study, &spots[i]);
}

/* Pollution is known at a spot if an influence load was aimed at it, or at one as high. */
static bool is_targeted(const sp_study *study, const sp_hotspot *spot)
{
    const sp_model *model = model_of(study);

    for (int i = 0; i < model->targets.count; i++) {
        const sp_target *target = &model->targets.at[i];
        const sp_survey *survey = &study->survey[model->influences.at[target->influence]];
        bool as_high = study->goal.kind == SP_GOAL_STRESS && !survey->flank[target->element] &&
                       survey->extreme[target->element].vm >= spot->vm * (1 - 3 * spot->error);
        if (as_high || sp_topology_are_neighbours(&study->solution->domain->topology,
                                                  target->element, spot->element))
            return true;
    }
    return spot->vm == 0;
}

/* Once the rest of the error is small, the surface and the cut are all that stand in the way. */
static sp_verdict_kind judge_spot(const sp_goal *goal, const sp_hotspot *spot, sp_pass *pass)
{
    pass->value = spot->vm;
    pass->error = spot->error;
    if (spot->error <= goal->tolerance)
        return spot->confirmed ? SP_CONVERGED : SP_UNCONFIRMED;
    double fixed = spot->geometry + spot->cut;
    bool settled = spot->error - fixed <= fmax(goal->tolerance, fixed) / 2;
    if (!spot->confirmed || !settled || fixed <= 0.9 * goal->tolerance)
        return SP_TOO_COARSE;
    return spot->cut > spot->geometry ? SP_NEAR_CUT : SP_DOUBTFUL_SURFACE;
}

static sp_verdict_kind judge_peak(const sp_study *study, sp_hotspot *peak, sp_pass *pass)
{
    bool clear = sp_demand_for_peak(study, peak);

    if (!peak) {
        pass->error = 1;
        return clear ? SP_SINGULAR : SP_UNCONFIRMED;
    }
    peak->confirmed &= clear;
    return judge_spot(&study->goal, peak, pass);
}

static sp_hotspot point_in_subcase(const sp_study *study, const sp_locations *at, int subcase)
{
    const sp_survey *survey = &study->survey[subcase];
    int first = 0;
    sp_state mean = sp_probe(study->solution, subcase, at, &first);
    sp_hotspot spot = sp_hotspot_at(survey, at->at[first].element, at->at[first].xi);

    memcpy(spot.stress, mean.stress, sizeof spot.stress);
    spot.vm = sp_von_mises(mean.stress);
    for (int i = 0; i < at->count; i++)
        spot.confirmed &= sp_survey_confirms(survey, at->at[i].element);
    return spot;
}

/* The smallest entity of its element that a location lies on. */
static int entity_under(const sp_topology *topology, const sp_location *at)
{
    const double nearly_on = 1e-3;
    const sp_shape *shape = sp_mesh_shape(topology->mesh, at->element);
    unsigned corners = 0;

    for (int i = 0; i < shape->corners; i++) {
        sp_dual share;
        sp_functions_at(shape, i, 0, 1, at->xi, &share);
        corners |= (unsigned)(share.value > nearly_on) << i;
    }
    int local = sp_shape_find(shape, corners);
    return sp_groups_items(&topology->entities,
                           at->element)[local < 0 ? shape->entities - 1 : local];
}

/* What an element at the point must do about the singularity that it touches in a subcase.
 * Returns SP_SINGULAR if the point is on it, and otherwise whether that leaves anything open. */
static sp_verdict_kind clear_point(const sp_study *study, int subcase, const sp_location *at)
{
    const sp_survey *survey = &study->survey[subcase];
    int *role = &study->estimate->indicators.at[at->element].role;

    if (survey->feature_of[at->element] < 0)
        return SP_CONVERGED;
    if (!survey->pinned[entity_under(&study->solution->domain->topology, at)]) {
        *role = SP_CROWDING;
        return SP_UNCONFIRMED;
    }
    for (int e = 0; e < study->estimate->indicators.count; e++)
        if (survey->feature_of[e] == survey->feature_of[at->element])
            study->estimate->indicators.at[e].role =
                sp_max(study->estimate->indicators.at[e].role, SP_PROBED);
    return study->features.at[survey->feature_of[at->element]].standing == SP_CONFIRMED
               ? SP_SINGULAR
               : SP_UNCONFIRMED;
}

/* The point is reported in the subcase that stresses it most; the errors of all count. */
static sp_verdict_kind judge_point(const sp_study *study, const sp_locations *at, sp_pass *pass,
                                   sp_error *err)
{
    sp_hotspot point = point_in_subcase(study, at, 0);
    int obstacle = SP_CONVERGED;

    for (int s = 0; s < model_of(study)->cases.subcases.count; s++) {
        sp_hotspot other = point_in_subcase(study, at, s);
        if (other.vm > point.vm)
            point = other;
        for (int i = 0; i < at->count; i++)
            obstacle = sp_max(obstacle, (int)clear_point(study, s, &at->at[i]));
    }
    double scale = fmax(point.vm, least_scale * study->survey[point.subcase].typical);
    for (int i = 0; i < at->count; i++) {
        sp_indicator *indicator = &study->estimate->indicators.at[at->at[i].element];
        double error = scale > 0 ? indicator->stress_error / scale : 0;
        point.local = fmax(point.local, error);
        indicator->excess = error / sp_local_allowance(&study->goal, &point);
        sp_watch(study, at->at[i].element);
    }
    sum_errors(study, &point);
    point.confirmed &= obstacle == SP_CONVERGED && is_targeted(study, &point);
    SP_PUSH(&study->estimate->point, err, point);
    sp_verdict_kind verdict = judge_spot(&study->goal, &point, pass);
    return obstacle == SP_SINGULAR ? SP_SINGULAR : verdict;
}

static sp_verdict_kind judge_energy(const sp_study *study, sp_pass *pass)
{
    bool confirmed = true;

    for (int s = 0; s < study->estimate->energies.count; s++) {
        const sp_energy *energy = &study->estimate->energies.at[s];
        pass->value = fmax(pass->value, energy->energy);
        pass->error = fmax(pass->error, energy->error);
        confirmed &= energy->confirmed;
    }
    for (int i = 0; i < study->features.count; i++)
        if (sp_cause_is_concentrated(study->features.at[i].cause) &&
            study->features.at[i].standing == SP_CONFIRMED)
            return SP_SINGULAR;
    if (pass->error > study->goal.tolerance)
        return SP_TOO_COARSE;
    return confirmed ? SP_CONVERGED : SP_UNCONFIRMED;
}

sp_status sp_verdict_reach(const sp_study *study, sp_pass *pass, sp_error *err)
{
    sp_locations at = { 0 };

    complete_hotspots(study);
    pass->peak_error = 1; /* no peak must not read as no error */
    sp_hotspot *peak = study->estimate->hotspots.count ? study->estimate->hotspots.at : NULL;
    if (peak) {
        peak->confirmed &= is_targeted(study, peak);
        pass->peak = peak->vm;
        pass->peak_error = peak->error;
    }
    if (study->goal.kind == SP_GOAL_ENERGY)
        pass->verdict = (int)judge_energy(study, pass);
    else if (study->goal.kind == SP_GOAL_STRESS)
        pass->verdict = (int)judge_peak(study, peak, pass);
    else if (sp_locate(&study->solution->mapping, study->goal.x, &at, err) == SP_OK)
        pass->verdict = (int)judge_point(study, &at, pass, err);
    free(at.at);
    return err->status;
}

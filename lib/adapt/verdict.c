#include "adapt/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/hotspots.h"
#include "base/vector.h"
#include "physics/probe.h"

/* The share of the tolerance that the next pass aims to leave to the local error. */
static const double local_share = 0.6;

/* A point's error is a fraction of its stress, or of this share of the typical one if that is
 * more: no error is small beside the stress on a neutral axis. */
static const double least_scale = 0.05;

static const sp_model *model_of(const sp_study *study)
{
    return study->solution->domain->model;
}

/* The highest stress that the evidence allows anywhere in a subcase, pollution aside. */
static double ceiling(const sp_survey *survey)
{
    double highest = 0;

    for (int e = 0; e < survey->solution->domain->model->mesh.elements.count; e++)
        highest = fmax(highest, survey->extreme[e].vm + survey->error[e]);
    return highest;
}

/* A subcase's peak answers for all of that subcase, and the highest for every subcase, since a
 * lower spot with a larger error may be the true peak. */
static void complete_hotspots(const sp_study *study)
{
    sp_estimate *estimate = study->estimate;
    sp_hotspot *peak = estimate->hotspots.at;

    sp_sort(estimate->hotspots.at, (size_t)estimate->hotspots.count, sizeof *peak,
            sp_hotspot_compare);
    for (int i = 0; i < estimate->hotspots.count; i++) {
        sp_hotspot *spot = &estimate->hotspots.at[i];
        spot->pollution = study->pollution[spot->subcase];
        if (spot->vm > 0 && spot == sp_model_peak(model_of(study), spot->subcase)) {
            double highest = ceiling(&study->survey[spot->subcase]);
            spot->local = fmax(spot->local, highest / spot->vm - 1);
            peak->local = fmax(peak->local, highest / peak->vm - 1);
        }
    }
    for (int i = 0; i < estimate->hotspots.count; i++)
        estimate->hotspots.at[i].error =
            estimate->hotspots.at[i].local + estimate->hotspots.at[i].pollution;
}

/* Pollution is known at a spot if an influence load was aimed at it, or at one as high. */
static bool is_targeted(const sp_study *study, const sp_hotspot *spot)
{
    const sp_model *model = model_of(study);

    for (int i = 0; i < model->targets.count; i++) {
        const sp_target *target = &model->targets.at[i];
        const sp_survey *survey = &study->survey[model->influences.at[target->influence]];
        if (survey->extreme[target->element].vm >= spot->vm * (1 - 3 * spot->error) ||
            sp_topology_are_neighbours(&study->solution->domain->topology, target->element,
                                       spot->element))
            return true;
    }
    return spot->vm == 0;
}

/* An element may be as wrong as it likes while that cannot make it the peak. */
static void ask_of_elements(const sp_study *study, const sp_hotspot *peak)
{
    double margin = local_share * study->goal.tolerance * peak->vm;
    double floor = peak->vm - study->survey[peak->subcase].error[peak->element];

    for (int s = 0; s < model_of(study)->cases.subcases.count; s++)
        for (int e = 0; peak->vm > 0 && e < study->estimate->indicators.count; e++) {
            sp_indicator *indicator = &study->estimate->indicators.at[e];
            double vm = study->survey[s].extreme[e].vm, error = study->survey[s].error[e];
            indicator->excess = fmax(indicator->excess, error / (fmax(peak->vm - vm, 0) + margin));
            indicator->watched |= vm + error >= floor;
        }
    study->estimate->indicators.at[peak->element].watched = 1;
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
        spot.confirmed &= survey->enriched[at->at[i].element];
    return spot;
}

/* The point is reported in the subcase that stresses it most; the errors of all count. */
static sp_status judge_point(const sp_study *study, const sp_locations *at, sp_error *err)
{
    int subcases = model_of(study)->cases.subcases.count;
    sp_hotspot point = point_in_subcase(study, at, 0);

    for (int s = 1; s < subcases; s++) {
        sp_hotspot other = point_in_subcase(study, at, s);
        if (other.vm > point.vm)
            point = other;
    }
    double scale = fmax(point.vm, least_scale * study->survey[point.subcase].typical);
    for (int i = 0; i < at->count; i++) {
        sp_indicator *indicator = &study->estimate->indicators.at[at->at[i].element];
        double error = scale > 0 ? indicator->stress_error / scale : 0;
        point.local = fmax(point.local, error);
        indicator->excess = error / (local_share * study->goal.tolerance);
        indicator->watched = 1;
    }
    point.pollution = study->pollution[point.subcase];
    point.error = point.local + point.pollution;
    point.confirmed &= is_targeted(study, &point);
    return SP_PUSH(&study->estimate->point, err, point);
}

/* Returns whether an earlier pass bears the error out. */
static bool judge_energy(const sp_study *study, sp_pass *pass)
{
    bool confirmed = true;

    for (int s = 0; s < model_of(study)->cases.subcases.count; s++) {
        pass->value = fmax(pass->value, study->survey[s].energy.energy);
        pass->error = fmax(pass->error, study->survey[s].energy.error);
        confirmed &= study->survey[s].energy_confirmed;
    }
    return confirmed;
}

static bool judge_spot(const sp_hotspot *spot, sp_pass *pass)
{
    pass->value = spot->vm;
    pass->error = spot->error;
    return spot->confirmed;
}

sp_status sp_verdict_reach(const sp_study *study, sp_pass *pass, sp_error *err)
{
    sp_hotspot *peak = study->estimate->hotspots.at;
    sp_locations at = { 0 };
    bool confirmed = false;

    complete_hotspots(study);
    peak->confirmed &= is_targeted(study, peak);
    pass->peak = peak->vm;
    pass->peak_error = peak->error;
    if (study->goal.kind == SP_GOAL_ENERGY) {
        confirmed = judge_energy(study, pass);
    } else if (study->goal.kind == SP_GOAL_STRESS) {
        ask_of_elements(study, peak);
        confirmed = judge_spot(peak, pass);
    } else if (sp_locate(&study->solution->mapping, study->goal.x, &at, err) == SP_OK &&
               judge_point(study, &at, err) == SP_OK) {
        confirmed = judge_spot(study->estimate->point.at, pass);
    }
    pass->verdict = pass->error > study->goal.tolerance ? SP_TOO_COARSE
                    : confirmed                         ? SP_CONVERGED
                                                        : SP_UNCONFIRMED;
    free(at.at);
    return err->status;
}

#include "adapt/demands.h"

#include "base/vector.h"

/* A flank is clear when its errors are this share of its stress, or its order is reliable. */
static const double clear_flank = 0.05;

/* The next pass is planned for a peak that falls by no more than this. The bar is not. */
static const double likely_fall = 0.05;

double sp_local_allowance(const sp_goal *goal, const sp_hotspot *spot)
{
    return 0.6 * fmax(goal->tolerance - spot->geometry - spot->cut, goal->tolerance / 2);
}

static void assign(sp_indicator *indicator, sp_role role)
{
    indicator->role = sp_max(indicator->role, (int)role);
}

void sp_watch(const sp_study *study, int element)
{
    sp_indicator *indicator = &study->estimate->indicators.at[element];

    if (indicator->excess > 1 ||
        sp_field_element_order(&study->solution->displacement, element) < SP_TRUSTED_ORDER)
        assign(indicator, SP_WATCHED);
}

/* An element may be as wrong as it likes while that cannot make it the peak. */
static void demand_of_slope(const sp_study *study, const sp_survey *survey, int e,
                            const sp_hotspot *peak)
{
    sp_indicator *indicator = &study->estimate->indicators.at[e];
    double fall = SP_OVERTAKING_SHARE * study->survey[peak->subcase].error[peak->element];
    double depth = peak->vm - fmin(fall, likely_fall * peak->vm) - survey->extreme[e].vm;
    double room = fmax(depth, 0) + sp_local_allowance(&study->goal, peak) * peak->vm;

    if (room > 0)
        indicator->excess = fmax(indicator->excess, survey->error[e] / room);
    if (depth <= 0)
        sp_watch(study, e);
}

/* The role of an element on a flank, given the stress of the peak. */
static sp_role role_on_flank(const sp_study *study, const sp_survey *survey, int e, double peak)
{
    int order = sp_field_element_order(&study->solution->displacement, e);
    double vm = survey->extreme[e].vm, rival = SP_RIVAL_SHARE * peak;

    if (survey->beyond[e])
        return SP_BYSTANDER;
    if (survey->feature_of[e] < 0)
        return vm >= rival && survey->error[e] > clear_flank * vm && order < SP_RELIABLE_ORDER
                   ? SP_PROBED
                   : SP_BYSTANDER;
    const sp_singularity *feature = &study->features.at[survey->feature_of[e]];
    bool untried = feature->standing == SP_SUSPECTED && order < SP_RELIABLE_ORDER;
    if (survey->reach[e] > peak && !untried)
        return SP_CROWDING;
    if (survey->reach[e] >= rival && order < SP_RELIABLE_ORDER)
        return SP_PROBED;
    bool open = feature->standing == SP_SUSPECTED && feature->vm + feature->residual >= rival;
    return open && order < SP_ORDER_MAX ? SP_PROBED : SP_BYSTANDER;
}

bool sp_demand_for_peak(const sp_study *study, const sp_hotspot *peak)
{
    int subcases = study->solution->domain->model->cases.subcases.count;
    double level = peak ? peak->vm : 0;
    bool clear = true;

    for (int s = 0; s < subcases; s++)
        level = fmax(level, study->survey[s].typical);
    for (int s = 0; s < subcases; s++)
        for (int e = 0; e < study->estimate->indicators.count; e++) {
            const sp_survey *survey = &study->survey[s];
            sp_role role =
                survey->flank[e] || !peak ? role_on_flank(study, survey, e, level) : SP_BYSTANDER;
            if (peak && !survey->flank[e])
                demand_of_slope(study, survey, e, peak);
            assign(&study->estimate->indicators.at[e], role);
            clear &= role == SP_BYSTANDER;
        }
    if (peak && peak->local > sp_local_allowance(&study->goal, peak))
        assign(&study->estimate->indicators.at[peak->element], SP_WATCHED);
    return clear;
}

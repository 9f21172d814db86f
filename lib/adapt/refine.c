#include "adapt/refine.h"

#include <stdlib.h>

#include "adapt/budget.h"
#include "adapt/marking.h"
#include "adapt/pollution.h"
#include "base/vector.h"

enum { STEP_MAX = 2, INFLUENCES_MAX = 3 };

/* An error falls about as (p / p')^p, so a gain g calls for the order p' = p g^(1/p). */
static int required_order(int order, double gain)
{
    double wanted = fmin(order * pow(gain, 1.0 / order), order + STEP_MAX);

    return gain == 0 ? order : sp_max((int)lround(wanted), order + 1);
}

/* Returns how many elements are raised. */
static int raise_orders(const sp_field *solved, const double *gain, const sp_refinement *limits,
                        int *order)
{
    int raised = 0;

    for (int e = 0; e < solved->topology->mesh->elements.count; e++) {
        int now = sp_field_element_order(solved, e);
        int wanted =
            limits->strategy == SP_STRATEGY_UNIFORM ? now + 1 : required_order(now, gain[e]);
        order[e] = sp_max(now, sp_min(wanted, limits->highest_order));
        raised += order[e] > now;
    }
    return raised;
}

/* The spots whose pollution the next pass measures: those that may turn out to be the goal. */
static int choose_targets(const sp_model *model, sp_hotspot spots[INFLUENCES_MAX])
{
    const sp_estimate *estimate = &model->estimate;
    int count = 0;

    if (model->goal.at->kind == SP_GOAL_POINT)
        spots[count++] = estimate->point.at[0];
    for (int i = 0; model->goal.at->kind == SP_GOAL_STRESS && i < estimate->hotspots.count &&
                    count < INFLUENCES_MAX;
         i++) {
        const sp_hotspot *spot = &estimate->hotspots.at[i], *peak = estimate->hotspots.at;
        if (spot->vm * (1 + spot->local / 2) >= peak->vm * (1 - peak->local / 2))
            spots[count++] = *spot;
    }
    return count;
}

static sp_status check_memory(const sp_domain *domain, double limit, sp_error *err)
{
    int unknowns = 0;
    double bytes = sp_pass_memory(domain, &unknowns, err);

    if (bytes > limit)
        return sp_fail(
            err, SP_ESTALLED,
            "the next pass, of %d unknowns, needs about %.0f MB of memory and %.0f MB are "
            "allowed; raise --memory or --tol",
            unknowns, ceil(bytes / 0x1p20), limit / 0x1p20);
    sp_say(err, SP_DETAIL, "next: %d unknowns in about %.0f MB", unknowns, ceil(bytes / 0x1p20));
    return err->status;
}

static sp_status plan(const sp_domain *domain, const sp_field *solved, const double *gain,
                      const sp_refinement *limits, sp_model *model, sp_error *err)
{
    sp_hotspot spots[INFLUENCES_MAX];
    int count = choose_targets(model, spots);

    if (sp_model_set_order(model, 1, err) != SP_OK)
        return err->status;
    if (raise_orders(solved, gain, limits, model->orders.at) == 0)
        return sp_fail(err, SP_ESTALLED,
                       "the elements that hold the error are at order %d already; use a finer mesh "
                       "there, or a wider --tol",
                       limits->highest_order);
    if (sp_pollution_aim(domain, spots, count, model, err) != SP_OK)
        return err->status;
    return check_memory(domain, limits->memory, err);
}

sp_status sp_refine(sp_model *model, const sp_refinement *limits, sp_error *err)
{
    sp_domain domain;
    sp_field solved = { 0 };
    double *gain = NULL;

    if (sp_model_require(model, SP_PART_ESTIMATE, err) != SP_OK)
        return err->status;
    if (sp_domain_open(model, &domain, err) == SP_OK &&
        sp_domain_number(&domain, &model->solution.order, "solution", 0, &solved, err) == SP_OK)
        gain = sp_mark_elements(&domain, err);
    if (gain)
        plan(&domain, &solved, gain, limits, model, err);
    free(gain);
    sp_field_free(&solved);
    sp_domain_close(&domain);
    return err->status;
}

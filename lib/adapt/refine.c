#include "adapt/refine.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/budget.h"
#include "adapt/causes.h"
#include "adapt/pollution.h"
#include "adapt/subdivide.h"
#include "base/vector.h"

enum { INFLUENCES_MAX = 2 };

/* The spots whose pollution the next pass measures: those that may turn out to be the goal. */
static int choose_targets(const sp_model *model, sp_hotspot spots[INFLUENCES_MAX])
{
    const sp_estimate *estimate = &model->estimate;
    int count = 0,
        candidates = model->goal.at->kind == SP_GOAL_STRESS ? estimate->hotspots.count : 0;

    if (model->goal.at->kind == SP_GOAL_POINT)
        spots[count++] = estimate->point.at[0];
    for (int i = 0; i < candidates && count < INFLUENCES_MAX; i++) {
        const sp_hotspot *spot = &estimate->hotspots.at[i], *peak = estimate->hotspots.at;
        if (spot->vm * (1 + spot->local / 2) >= peak->vm * (1 - peak->local / 2))
            spots[count++] = *spot;
    }
    return count;
}

static sp_status check_memory(const sp_model *model, double limit, sp_error *err)
{
    sp_domain domain;
    int unknowns = 0;
    double bytes =
        sp_domain_open(model, &domain, err) == SP_OK ? sp_pass_memory(&domain, &unknowns, err) : 0;

    sp_domain_close(&domain);
    if (bytes > limit)
        return sp_fail(
            err, SP_ESTALLED,
            "the next pass, of %d unknowns, needs about %.0f MB of memory and %.0f MB are "
            "allowed; raise --memory or --tol",
            unknowns, ceil(bytes / 0x1p20), limit / 0x1p20);
    sp_say(err, SP_DETAIL, "next: %d unknowns in about %.0f MB", unknowns, ceil(bytes / 0x1p20));
    return err->status;
}

static sp_status explain_singular(const sp_model *model, sp_error *err)
{
    static const char *const infinite[] = {
        [SP_GOAL_STRESS] = "there is no finite peak: the only high stress is singular",
        [SP_GOAL_ENERGY] = "the strain energy is not finite",
        [SP_GOAL_POINT] = "the stress at the point is not finite",
    };
    const sp_goal *goal = model->goal.at;
    const sp_singularity *culprit = NULL;

    for (int i = 0; i < model->singularities.count; i++) {
        const sp_singularity *other = &model->singularities.at[i];
        if (other->standing == SP_DISMISSED ||
            (goal->kind == SP_GOAL_ENERGY && !sp_cause_is_concentrated(other->cause)))
            continue;
        if (!culprit || (goal->kind == SP_GOAL_POINT &&
                         sp_distance(other->x, goal->x) < sp_distance(culprit->x, goal->x)))
            culprit = other;
    }
    if (!culprit)
        return sp_fail(err, SP_ESTALLED, "%s", infinite[goal->kind]);
    return sp_fail(err, SP_ESTALLED,
                   "%s, at the %s in element %d; %s, or converge a point away from it with --at",
                   infinite[goal->kind], sp_causes[culprit->cause].name,
                   model->mesh.elements.at[culprit->element].id, sp_causes[culprit->cause].cure);
}

/* Fail if the verdict is one that no further pass can change. */
static sp_status check_verdict(const sp_model *model, sp_error *err)
{
    int verdict = model->passes.at[model->passes.count - 1].verdict;
    const sp_hotspot *spot =
        model->estimate.point.count ? model->estimate.point.at : sp_model_peak(model, -1);

    if (verdict == SP_SINGULAR)
        return explain_singular(model, err);
    if (verdict == SP_DOUBTFUL_SURFACE && spot)
        return sp_fail(
            err, SP_ESTALLED,
            "the mesh tells the surface at element %d too roughly for less than %.2g%% of "
            "error; mesh the curve finer or with curved quadratic elements, or raise --tol",
            model->mesh.elements.at[spot->element].id, 100 * spot->geometry);
    if (verdict == SP_NEAR_CUT && spot && model->cut.centre.count > 0)
        return sp_fail(
            err, SP_ESTALLED,
            "the cut adds %.2f%% of error, of which the global mesh beyond it makes %.2f%%; "
            "take more elements with breakout --elements, solve the global model finer, "
            "or raise --tol",
            100 * spot->cut, 100 * model->cut.centre.at->outside);
    return SP_OK;
}

/* The orders and the influence loads of the next pass, still on the present mesh. */
static sp_status adopt_orders(const sp_domain *domain, const sp_plan *plan, sp_model *model,
                              sp_error *err)
{
    sp_hotspot spots[INFLUENCES_MAX];
    int count = choose_targets(model, spots);

    if (plan->raised + plan->split == 0)
        return sp_fail(err, SP_ESTALLED,
                       "the elements that hold the error are at the highest order; allow splitting "
                       "with --strategy auto, or raise --max-order or --tol");
    sp_say(err, SP_DETAIL, "%d elements raised in order, %d split", plan->raised, plan->split);
    if (sp_model_set_order(model, 1, err) != SP_OK)
        return err->status;
    memcpy(model->orders.at, plan->order, (size_t)model->orders.count * sizeof *plan->order);
    return sp_pollution_aim(domain, spots, count, model, err);
}

sp_status sp_refine(sp_model *model, const sp_refinement *limits, sp_error *err)
{
    sp_domain domain;
    sp_plan plan = { 0 };

    if (sp_model_require(model, SP_PART_ESTIMATE, err) != SP_OK ||
        check_verdict(model, err) != SP_OK)
        return err->status;
    if (sp_domain_open(model, &domain, err) == SP_OK &&
        sp_plan_pass(&domain, limits->strategy, limits->highest_order, &plan, err) == SP_OK)
        adopt_orders(&domain, &plan, model, err);
    sp_domain_close(&domain);
    if (err->status == SP_OK && plan.split > 0)
        sp_subdivide(model, plan.split_edge, err);
    free(plan.order);
    free(plan.split_edge);
    return err->status == SP_OK ? check_memory(model, limits->memory, err) : err->status;
}

#include "adapt/strategy.h"

#include <stdlib.h>

#include "adapt/marking.h"
#include "adapt/survey.h"
#include "base/vector.h"

enum {
    STEP_MAX = 2,       /* of an order, from one pass to the next and from element to element */
    SPLITTING_ORDER = 5 /* below it, the fall of the error says little about smoothness */
};

static const double long_edge = 0.7; /* as a share of the longest of its element */

typedef struct {
    const sp_topology *topology;
    const sp_indicator *indicators;
    sp_field solved;
    double *gain;
    sp_strategy strategy;
    int highest_order;
    sp_plan *plan;
} planning;

/* An error falls about as (p / p')^p, so a gain g calls for the order p' = p g^(1/p). */
static int required_order(int order, double gain)
{
    return sp_max((int)lround(fmin(order * pow(gain, 1.0 / order), order + STEP_MAX)), order + 1);
}

/* Compare the expected fall of the logarithm of the error for each new unknown. One more order
 * repeats the fall last seen, and multiplies the unknowns by ((p + 1) / p)^3. Halving divides a
 * smooth error by 2^p, and multiplies them by 8. */
static bool splitting_pays(int order, double decay)
{
    return decay > 0 && order * log(2) / 7 > -log(decay) / (pow(1 + 1.0 / order, 3) - 1);
}

/* The orders that a gain takes at the fall last seen, which is taken to be a halving at least. */
static double orders_needed(double gain, double decay)
{
    return decay > 0 ? log(gain) / -log(fmin(decay, 0.5)) : 0;
}

static bool should_split(const planning *p, int e, int order)
{
    const sp_indicator *indicator = &p->indicators[e];
    bool needs_gain = p->gain[e] > 1 || indicator->role != SP_BYSTANDER;

    if (p->strategy != SP_STRATEGY_AUTO)
        return p->strategy == SP_STRATEGY_H;
    if (indicator->role == SP_CROWDING || order >= p->highest_order)
        return needs_gain;
    if (indicator->singular)
        return indicator->role != SP_PROBED && order >= SP_SINGULAR_ORDER;
    if (p->gain[e] <= 1 || order < SP_RELIABLE_ORDER)
        return false;
    /* Gains are overstated by about an order. To split early is cheaper than at the highest. */
    if (order + orders_needed(p->gain[e], indicator->decay) > p->highest_order + 1)
        return true;
    return order >= SPLITTING_ORDER && splitting_pays(order, indicator->decay);
}

static double edge_length(const sp_topology *topology, int edge)
{
    int ends[2];

    sp_topology_edge_ends(topology, edge, ends);
    return sp_distance(topology->mesh->nodes.at[ends[0]].x, topology->mesh->nodes.at[ends[1]].x);
}

/* The long edges are split or, toward a singularity, those that run into it. */
static void split_element(const planning *p, int e)
{
    const sp_shape *shape = sp_mesh_shape(p->topology->mesh, e);
    const int *entity = sp_groups_items(&p->topology->entities, e);
    unsigned all = (1U << shape->corners) - 1, singular = (unsigned)p->indicators[e].singular & all;
    double longest = 0;

    for (int i = shape->corners; i < shape->corners + shape->edges; i++)
        longest = fmax(longest, edge_length(p->topology, entity[i]));
    for (int i = shape->corners; i < shape->corners + shape->edges; i++) {
        unsigned ends = sp_shape_corner_set(shape, i), on = ends & singular;
        if (singular == 0 || singular == all
                ? edge_length(p->topology, entity[i]) >= long_edge * longest
                : on != 0 && on != ends)
            p->plan->split_edge[entity[i]] = true;
    }
    p->plan->split++;
}

static void lift_around(const planning *p, int entity, int least)
{
    const sp_groups *around = &p->topology->elements;

    for (int k = around->start[entity]; k < around->start[entity + 1]; k++)
        p->plan->order[around->item[k]] = sp_max(p->plan->order[around->item[k]], least);
}

/* Keep the elements across the sides of `e` within STEP_MAX orders of it. If it must improve, keep
 * them within one and, unless it is singular, all that share a corner. */
static void lift_neighbours(const planning *p, int e)
{
    const sp_shape *shape = sp_mesh_shape(p->topology->mesh, e);
    bool wanting = p->indicators[e].excess > 1;
    int least = sp_min(p->plan->order[e], p->highest_order) - (wanting ? 1 : STEP_MAX);

    for (int side = 0; side < shape->sides; side++)
        lift_around(p, sp_topology_side(p->topology, e, side), least);
    for (int i = 0; wanting && !p->indicators[e].singular && i < shape->corners; i++)
        lift_around(p, p->topology->mesh->elements.at[e].node[i], least);
}

/* An element's jumps cannot fall while its neighbours stay coarse. From the top order down, so
 * that lifted elements lift theirs in turn. */
static void grade_orders(const planning *p)
{
    for (int level = SP_ORDER_MAX; level > 1; level--)
        for (int e = 0; e < p->topology->mesh->elements.count; e++)
            if (p->plan->order[e] == level)
                lift_neighbours(p, e);
}

static void choose(const planning *p)
{
    int elements = p->topology->mesh->elements.count;
    bool uniform = p->strategy == SP_STRATEGY_UNIFORM;

    for (int e = 0; e < elements; e++) {
        int now = sp_field_element_order(&p->solved, e);
        p->plan->order[e] = now;
        if (p->gain[e] > 0 && should_split(p, e, now))
            split_element(p, e);
        else if ((uniform || p->gain[e] > 0) && now < p->highest_order)
            p->plan->order[e] =
                sp_min(uniform ? now + 1 : required_order(now, p->gain[e]), p->highest_order);
    }
    if (p->strategy == SP_STRATEGY_AUTO || p->strategy == SP_STRATEGY_P)
        grade_orders(p);
    for (int e = 0; e < elements; e++)
        p->plan->raised += p->plan->order[e] > sp_field_element_order(&p->solved, e);
}

sp_status sp_plan_pass(const sp_domain *domain, sp_strategy strategy, int highest_order,
                       sp_plan *plan, sp_error *err)
{
    const sp_model *model = domain->model;
    planning p = {
        &domain->topology,    model->estimate.indicators.at,  .gain = sp_mark_elements(domain, err),
        .strategy = strategy, .highest_order = highest_order, .plan = plan
    };

    plan->order = sp_alloc((size_t)model->mesh.elements.count, sizeof *plan->order, err);
    plan->split_edge =
        sp_alloc((size_t)sp_topology_count(p.topology), sizeof *plan->split_edge, err);
    if (err->status == SP_OK &&
        sp_domain_number(domain, &model->solution.order, "solution", 0, &p.solved, err) == SP_OK)
        choose(&p);
    sp_field_free(&p.solved);
    free(p.gain);
    return err->status;
}

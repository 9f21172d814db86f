/* Every new edge has a node of its own that is held exactly as its carrier was. So the pieces of
 * a held edge or face have all their nodes held, and those of a free one never do. */
#include "adapt/subdivide_supports.h"

#include "base/dense.h"
#include "base/vector.h"

typedef struct {
    const sp_bisection *bisection;
    const sp_holds *holds;
    const sp_model *coarse;
    int sets;           /* `holds` has one more, for the rigid ties */
    int *led;           /* for each coarse node: a rigid tie that it leads */
    sp_groups enforced; /* the coarse model's rows, by node */
    sp_model *fine;
} heritage;

static bool hold_has(const sp_model *model, sp_hold hold, sp_direction direction, const double x[3])
{
    return !sp_hold_extend(model, &hold, direction, x);
}

/* The bits of the directions of a frame that make up a hold at x; -1 if none do. */
static int components_in(const sp_model *model, int frame, sp_hold hold, const double x[3])
{
    int bits = 0, count = 0;

    for (int c = 0; c < 3; c++)
        if (hold_has(model, hold, (sp_direction){ frame, c }, x)) {
            bits |= 1 << c;
            count++;
        }
    return count == hold.count ? bits : -1;
}

static bool frame_suits(const heritage *h, int frame, int carrier, const double x[3])
{
    for (int set = 0; set <= h->sets; set++)
        if (components_in(h->coarse, frame, sp_holds_at(&h->holds[set], carrier), x) < 0)
            return false;
    return true;
}

/* A node has one frame for all support sets. It is sought among those that the holds name, then
 * among those of the carrier's nodes. -1 if none will do. */
static int choose_frame(const heritage *h, int carrier, const double x[3])
{
    const sp_topology *topology = h->bisection->coarse;
    int nodes[SP_NODES_MAX];
    bool held = false;

    for (int set = 0; set <= h->sets; set++) {
        sp_hold hold = sp_holds_at(&h->holds[set], carrier);
        held |= hold.count > 0;
        for (int d = 0; d < hold.count; d++)
            if (frame_suits(h, hold.direction[d].frame, carrier, x))
                return hold.direction[d].frame;
    }
    if (!held)
        return 0;
    sp_piece piece = sp_entity_piece(topology, carrier);
    for (int i = 0, count = sp_piece_nodes(topology, &piece, nodes); i < count; i++)
        if (nodes[i] >= 0 && frame_suits(h, topology->mesh->nodes.at[nodes[i]].frame, carrier, x))
            return topology->mesh->nodes.at[nodes[i]].frame;
    return -1;
}

/* The displacement that a coarse node is given along a direction. */
static double enforced_along(const heritage *h, int subcase, int node, sp_direction direction)
{
    const sp_node *at = &h->coarse->mesh.nodes.at[node];
    double value = 0, along[3], unit[3];

    for (int k = h->enforced.start[node]; k < h->enforced.start[node + 1]; k++) {
        const sp_enforced *given = &h->coarse->cases.enforced.at[h->enforced.item[k]];
        if (given->subcase != subcase)
            continue;
        sp_direction_at(h->coarse, direction, at->x, along);
        sp_direction_at(h->coarse, (sp_direction){ at->frame, given->component }, at->x, unit);
        value += given->value * sp_dot(along, unit);
    }
    return value;
}

/* The displacement that has the interpolated value along each held direction. These need not be
 * at right angles: u = sum a_j d_j, where sum (d_i . d_j) a_j is the value along d_i. */
static void enforced_at(const heritage *h, int subcase, const sp_origin *origin,
                        const sp_hold *hold, const double x[3], double u[3])
{
    int nodes[SP_NODES_MAX], n = hold->count;
    double weights[SP_NODES_MAX], unit[3][3], gram[9], value[3] = { 0 };
    int count = sp_bisection_weights(h->bisection, origin, nodes, weights);

    for (int i = 0; i < n; i++) {
        sp_direction_at(h->coarse, hold->direction[i], x, unit[i]);
        for (int j = 0; j <= i; j++)
            gram[i * n + j] = gram[j * n + i] = sp_dot(unit[i], unit[j]);
        for (int k = 0; k < count; k++)
            value[i] += weights[k] * enforced_along(h, subcase, nodes[k], hold->direction[i]);
    }
    sp_dense_solve(n, gram, 1, value);
    u[0] = u[1] = u[2] = 0;
    for (int i = 0; i < n; i++)
        sp_add_scaled(value[i], unit[i], u);
}

static void hold_node(const heritage *h, int set, int node, const sp_origin *origin, sp_error *err)
{
    sp_cases *cases = &h->fine->cases;
    const sp_node *at = &h->fine->mesh.nodes.at[node];
    sp_hold hold = sp_holds_at(&h->holds[set], origin->carrier);

    if (hold.count == 0)
        return;
    int components = components_in(h->coarse, at->frame, hold, at->x);
    SP_PUSH(&cases->supports, err, (sp_support){ set, node, components });
    for (int s = 0; h->coarse->cases.enforced.count > 0 && s < cases->subcases.count; s++) {
        double u[3], unit[3];
        if (cases->subcases.at[s].support_set != set)
            continue;
        enforced_at(h, s, origin, &hold, at->x, u);
        for (int c = 0; c < 3; c++) {
            sp_direction_at(h->coarse, (sp_direction){ at->frame, c }, at->x, unit);
            if (components >> c & 1 && sp_dot(u, unit) != 0)
                SP_PUSH(&cases->enforced, err, (sp_enforced){ s, node, c, sp_dot(u, unit) });
        }
    }
}

static void tie_node(const heritage *h, int node, const sp_origin *origin, sp_error *err)
{
    const sp_holds *rigid = &h->holds[h->sets];
    const sp_node *at = &h->fine->mesh.nodes.at[node];
    sp_hold hold = sp_holds_at(rigid, origin->carrier);

    if (hold.count == 0)
        return;
    int corner = sp_entity_piece(h->bisection->coarse, origin->carrier).entity[0];
    SP_PUSH(&h->fine->ties.members, err,
            (sp_member){ h->led[rigid->leader[corner]], node,
                         components_in(h->coarse, at->frame, hold, at->x), 0, 1 });
}

static sp_status fail_at(const sp_topology *coarse, int entity, sp_error *err)
{
    int element = sp_groups_items(&coarse->elements, entity)[0];

    return sp_fail(err, SP_ESTALLED,
                   "element %d cannot be subdivided without changing its supports; give its "
                   "supported nodes one coordinate system, or use a finer mesh there",
                   coarse->mesh->elements.at[element].id);
}

sp_status sp_supports_inherit(const sp_bisection *bisection, const sp_holds *holds, sp_model *fine,
                              sp_error *err)
{
    const sp_model *coarse = holds->domain->model;
    heritage h = { bisection, holds, coarse, sp_model_support_sets(coarse), .fine = fine };

    for (int i = 0; i < coarse->cases.supports.count; i++)
        SP_PUSH(&fine->cases.supports, err, coarse->cases.supports.at[i]);
    for (int i = 0; i < coarse->cases.enforced.count; i++)
        SP_PUSH(&fine->cases.enforced, err, coarse->cases.enforced.at[i]);
    for (int i = 0; i < coarse->ties.members.count; i++)
        SP_PUSH(&fine->ties.members, err, coarse->ties.members.at[i]);
    h.led = sp_alloc_ints((size_t)coarse->mesh.nodes.count, -1, err);
    for (int i = 0; h.led && i < coarse->ties.all.count; i++)
        if (coarse->ties.all.at[i].kind == SP_RIGID_TIE)
            h.led[coarse->ties.all.at[i].node] = i;
    SP_GROUPS_BY(&coarse->cases.enforced, node, coarse->mesh.nodes.count, &h.enforced, err);
    for (int i = 0; err->status == SP_OK && i < bisection->origins.count; i++) {
        const sp_origin *origin = &bisection->origins.at[i];
        int node = coarse->mesh.nodes.count + i;
        sp_node *at = &fine->mesh.nodes.at[node];
        at->frame = choose_frame(&h, origin->carrier, at->x);
        if (at->frame < 0)
            fail_at(bisection->coarse, origin->carrier, err);
        for (int set = 0; err->status == SP_OK && set < h.sets; set++)
            hold_node(&h, set, node, origin, err);
        if (err->status == SP_OK)
            tie_node(&h, node, origin, err);
    }
    free(h.led);
    sp_groups_free(&h.enforced);
    return err->status;
}

static bool is_held_as(const sp_holds *holds, int entity, sp_hold wanted)
{
    const sp_domain *domain = holds->domain;
    sp_hold found = sp_holds_at(holds, entity);
    bool same = found.count == wanted.count;

    if (!same || found.count == 0)
        return same;
    sp_piece piece = sp_entity_piece(&domain->topology, entity);
    sp_place centre = sp_mapping_at_centre(&domain->geometry, &piece);
    for (int d = 0; d < found.count; d++)
        same &= hold_has(domain->model, wanted, found.direction[d], centre.x);
    return same;
}

/* Returns how many marks are new. */
static int mark_edges(const sp_topology *topology, int entity, bool *split_edge)
{
    sp_piece piece = sp_entity_piece(topology, entity);
    int added = 0;

    for (int i = piece.shape->corners; i < piece.shape->corners + piece.shape->edges; i++) {
        added += !split_edge[piece.entity[i]];
        split_edge[piece.entity[i]] = true;
    }
    return added;
}

/* Cuts through the inside of an element are passed over. One can be held only if every node of the
 * element is, and has no node of its own that could say otherwise. */
int sp_supports_review(const sp_bisection *bisection, const sp_holds *holds, const sp_domain *fine,
                       bool *split_edge, sp_error *err)
{
    const sp_topology *topology = &fine->topology;
    int sets = sp_model_support_sets(fine->model), added = 0, changed = -1;

    for (int set = 0; err->status == SP_OK && set <= sets; set++) {
        sp_holds now;
        sp_holds_find(fine, set < sets ? set : SP_RIGID_TIES, &now, err);
        for (int entity = topology->first[1];
             err->status == SP_OK && entity < topology->first[topology->dim]; entity++) {
            int carrier = sp_bisection_carrier(bisection, topology, entity, &(bool){ 0 });
            if (carrier >= bisection->coarse->first[topology->dim] ||
                is_held_as(&now, entity, sp_holds_at(&holds[set], carrier)))
                continue;
            changed = carrier;
            added += mark_edges(bisection->coarse, carrier, split_edge);
        }
        sp_holds_free(&now);
    }
    if (changed >= 0 && added == 0)
        fail_at(bisection->coarse, changed, err);
    return added;
}

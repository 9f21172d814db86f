#include "adapt/suspects.h"

#include <stdlib.h>

#include "adapt/seams.h"
#include "base/sets.h"
#include "base/vector.h"
#include "physics/loads.h"
#include "physics/tie_forces.h"
#include "physics/totals.h"

/* Shares of the stress nearby, below which a nodal force spread over an element, or a step in a
 * traction, does not count. */
static const double idle_force = 1e-4, small_step = 0.1;

/* Between two recovered surfaces a smaller break than SP_KINK_MAX is already a true edge. */
static const double least_true_edge = 0.05;

static const double widest_facet = 0.9; /* in radians: seven to a circle */

typedef struct {
    const sp_solution *solution;
    const sp_topology *topology;
    int subcase;
    const sp_holds *holds;
    const sp_extreme *extreme;
    int *cause;
} inquiry;

static double stress_around(const inquiry *q, int entity)
{
    double highest = 0;

    for (int k = q->topology->elements.start[entity]; k < q->topology->elements.start[entity + 1];
         k++)
        highest = fmax(highest, q->extreme[q->topology->elements.item[k]].vm);
    return highest;
}

/* Whether every direction of `inner` is one of `outer`, at x. */
static bool hold_contains(const inquiry *q, sp_hold outer, sp_hold inner, const double x[3])
{
    for (int d = 0; d < inner.count; d++)
        if (sp_hold_extend(q->solution->domain->model, &outer, inner.direction[d], x))
            return false;
    return true;
}

/* The angle past which a wedge held in these two ways is singular (Williams). Like conditions
 * give a straight angle and unlike ones a right angle, as a mirror image shows; a clamped side
 * beside a free one gives less, by Poisson's ratio. */
static double critical_angle(sp_restraint a, sp_restraint b, double poisson)
{
    if (a == SP_SKEWED || b == SP_SKEWED)
        return SP_PI / 4;
    if ((a == SP_CLAMPED && b == SP_FREE) || (a == SP_FREE && b == SP_CLAMPED))
        return asin(sqrt(1 - fmax(poisson, 0))) + (poisson > 0 ? 0 : SP_KINK_MAX / 2);
    return SP_PI / 2 + SP_KINK_MAX / 2;
}

static sp_cause judge_angle(const inquiry *q, const sp_wedge *w)
{
    sp_hold a = sp_holds_at(q->holds, w->side[0]), b = sp_holds_at(q->holds, w->side[1]);
    bool alike = hold_contains(q, a, b, w->x) && hold_contains(q, b, a, w->x);
    bool straight = fabs(w->most - SP_PI) <= SP_KINK_MAX;
    sp_restraint first = sp_wedge_restraint(w, 0, q->holds),
                 second = sp_wedge_restraint(w, 1, q->holds);

    if (w->most > SP_PI + (w->surface == SP_TWO_SURFACES ? least_true_edge : SP_KINK_MAX))
        return SP_REENTRANT;
    if (alike && (straight || (first == second && (first == SP_FREE || first == SP_CLAMPED))))
        return SP_SMOOTH;
    if (w->most <=
        critical_angle(first, second, sp_solution_material(q->solution, w->element[0])->poisson))
        return SP_SMOOTH;
    if (a.count + b.count == 3 && a.count * b.count == 0)
        return SP_CLAMPED_EDGE;
    return SP_SUPPORT_CHANGE;
}

/* The traction on one side of a wedge, at the middle of the edge. */
static void applied_traction(const inquiry *q, const sp_wedge *w, int which, double out[3],
                             sp_error *err)
{
    int element = w->element[which];
    int side = sp_topology_local(q->topology, element, w->side[which]) -
               sp_mesh_shape(q->topology->mesh, element)->first_side;
    double traction[1][3] = { { 0 } };
    sp_samples samples;

    if ((sp_groups_size(&q->solution->side_loads, element) > 0 || q->solution->spread) &&
        sp_solution_place(q->solution, element, sp_key_on_entity(q->topology, element, w->edge, 1),
                          &samples, err))
        sp_side_tractions(q->solution, q->subcase, side, &samples, traction);
    sp_copy(traction[0], out);
}

/* No one symmetric stress gives both tractions unless t_a . n_b = t_b . n_a, or t_a = t_b where
 * the normals are the same. A roller's unknown traction lies along its own normal. */
static bool load_steps(const inquiry *q, const sp_wedge *w, sp_error *err)
{
    double t[2][3], step = 0;
    sp_restraint kind[2] = { sp_wedge_restraint(w, 0, q->holds),
                             sp_wedge_restraint(w, 1, q->holds) };
    bool both_free = kind[0] == SP_FREE && kind[1] == SP_FREE;
    bool square = fabs(w->most - SP_PI / 2) <= SP_KINK_MAX / 2;

    if (!both_free && !(square && kind[0] + kind[1] == SP_FREE + SP_ROLLER))
        return false;
    for (int i = 0; i < 2; i++)
        applied_traction(q, w, i, t[i], err);
    if (fabs(w->most - SP_PI) <= SP_KINK_MAX)
        step = sp_distance(t[0], t[1]);
    else
        step = fabs(sp_dot(t[0], w->normal[1]) - sp_dot(t[1], w->normal[0]));
    return step > small_step * stress_around(q, w->edge);
}

/* An interface is harmless where it is smooth, and where it meets a plane of symmetry. */
static bool materials_clash(const inquiry *q, const sp_wedge *w)
{
    if (w->materials != 2)
        return w->materials > 2;
    if (w->sides == 0)
        return w->most > SP_PI + SP_KINK_MAX || w->least < SP_PI - SP_KINK_MAX;
    return sp_wedge_restraint(w, 0, q->holds) != SP_ROLLER ||
           sp_wedge_restraint(w, 1, q->holds) != SP_ROLLER;
}

/* Facets meet at a mild angle, and a plane of symmetry halves it. */
static bool joins_facets(const inquiry *q, const sp_wedge *w)
{
    sp_hold a = sp_holds_at(q->holds, w->side[0]), b = sp_holds_at(q->holds, w->side[1]);

    if (a.count == b.count && fabs(w->most - SP_PI) <= widest_facet)
        return true;
    return a.count + b.count == 1 && fabs(w->most - SP_PI / 2) <= widest_facet / 2;
}

static sp_cause judge_wedge(const inquiry *q, const sp_wedge *w, sp_error *err)
{
    if (w->sides > 2)
        return SP_TOUCHING;
    if (w->facets && w->sides == 2 && w->materials == 1 && joins_facets(q, w))
        return SP_SMOOTH;
    sp_cause cause = w->sides == 2 ? judge_angle(q, w) : SP_SMOOTH;
    if (cause == SP_SMOOTH && materials_clash(q, w))
        return SP_MATERIAL_JUNCTION;
    return cause == SP_SMOOTH && w->sides == 2 && load_steps(q, w, err) ? SP_LOAD_EDGE : cause;
}

/* Unit vectors at right angles. */
typedef struct {
    int count;
    double unit[3][3];
} span;

/* Remove from a vector what lies in the span, and return the length that is left. */
static double remove_span(const span *s, double vector[3])
{
    for (int i = 0; i < s->count; i++)
        sp_add_scaled(-sp_dot(vector, s->unit[i]), s->unit[i], vector);
    return sp_norm(vector);
}

/* On the axis of its frame, a side is held in the directions that it has at its centre. */
static void widen_span(const inquiry *q, int entity, sp_hold hold, const double x[3], span *s)
{
    const sp_domain *domain = q->solution->domain;
    double unit[3];

    for (int d = 0; d < hold.count && s->count < 3; d++) {
        if (!sp_direction_at(domain->model, hold.direction[d], x, unit) &&
            sp_topology_is_side(q->topology, entity)) {
            sp_piece piece = sp_entity_piece(q->topology, entity);
            sp_place centre = sp_mapping_at_centre(&domain->geometry, &piece);
            sp_direction_at(domain->model, hold.direction[d], centre.x, unit);
        }
        if (remove_span(s, unit) > SP_SAME_DIRECTION) {
            sp_normalise(unit);
            sp_copy(unit, s->unit[s->count++]);
        }
    }
}

/* The part of a force at a node that the held sides around it do not take up over their area.
 * A reaction has no such part unless the node is held in more directions than they are. */
static double concentrated_part(const inquiry *q, int node, bool is_reaction, double force[3])
{
    const sp_topology *topology = q->topology;
    const double *x = topology->mesh->nodes.at[node].x;
    int site = topology->site[node];
    span sides = { 0 };

    for (int k = topology->elements.start[site]; k < topology->elements.start[site + 1]; k++) {
        int element = topology->elements.item[k];
        const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
        unsigned own = sp_shape_corner_set(shape, sp_topology_local(topology, element, site));
        for (int i = 0; i < shape->sides; i++) {
            int side = sp_topology_side(topology, element, i);
            if ((sp_shape_corner_set(shape, shape->first_side + i) & own) == own)
                widen_span(q, side, sp_holds_at(q->holds, side), x, &sides);
        }
    }
    span with_node = sides;
    widen_span(q, site, sp_holds_at_node(q->holds, node), x, &with_node);
    return is_reaction && with_node.count == sides.count ? 0 : remove_span(&sides, force);
}

/* Mark the nodes at which `forces` are concentrated, and the edges that have them at both ends
 * or in the middle and at an end. A support counts as a line only where its edge is held. */
static void mark_concentrated(const inquiry *q, double *forces, sp_cause point, sp_cause line)
{
    const sp_topology *topology = q->topology;

    for (int node = 0; node < topology->first[1]; node++) {
        int site = topology->site[node];
        double *force = forces + 3 * (size_t)node;
        if (site < 0 || sp_norm(force) == 0)
            continue;
        double area =
            pow(q->extreme[sp_groups_items(&topology->elements, site)[0]].volume, 2.0 / 3);
        if (concentrated_part(q, node, point == SP_POINT_SUPPORT, force) >
            idle_force * area * stress_around(q, site))
            q->cause[site] = (int)point;
    }
    for (int edge = topology->first[1], ends[2]; edge < topology->first[2]; edge++) {
        sp_topology_edge_ends(topology, edge, ends);
        int marked = q->cause[edge] == (int)point;
        for (int i = 0; i < 2; i++)
            marked += q->cause[ends[i]] == (int)point || q->cause[ends[i]] == (int)line;
        bool joined = point == SP_POINT_LOAD
                          ? topology->node_on[edge] < 0 || q->cause[edge] == (int)point
                          : sp_holds_at(q->holds, edge).count > 0;
        if (marked >= 2 && joined)
            q->cause[edge] = q->cause[ends[0]] = q->cause[ends[1]] = (int)line;
    }
}

/* A rigid tie counts as a support, and any other as a load on its nodes. */
static void add_tie_forces(const inquiry *q, double *forces, double *reactions, sp_error *err)
{
    sp_tie_forces ties = { 0 };

    if (q->solution->domain->model->ties.all.count > 0 &&
        sp_tie_forces_find(q->solution, q->subcase, &ties, err) == SP_OK)
        for (size_t node = 0; node < (size_t)q->topology->first[1]; node++) {
            sp_add_scaled(1, ties.point[node], forces + 3 * node);
            sp_add_scaled(1, ties.rigid[node], reactions + 3 * node);
        }
    sp_tie_forces_free(&ties);
}

static void judge_nodal_forces(const inquiry *q, sp_error *err)
{
    const sp_cases *cases = &q->solution->domain->model->cases;
    double *forces = sp_alloc(3 * (size_t)q->topology->first[1], sizeof *forces, err);
    double *reactions = sp_reactions(q->solution, q->subcase, err);

    if (forces && reactions) {
        for (int i = 0; i < cases->forces.count; i++)
            if (cases->forces.at[i].subcase == q->subcase)
                sp_add_scaled(1, cases->forces.at[i].force,
                              forces + 3 * (size_t)cases->forces.at[i].node);
        add_tie_forces(q, forces, reactions, err);
        mark_concentrated(q, forces, SP_POINT_LOAD, SP_LINE_LOAD);
        mark_concentrated(q, reactions, SP_POINT_SUPPORT, SP_LINE_SUPPORT);
    }
    free(forces);
    free(reactions);
}

/* Mark the vertices whose elements do not all hang together by their sides. The sets are of
 * corners of elements, numbered as in the topology's `entities`. */
static void judge_touching_corners(const inquiry *q, sp_error *err)
{
    const sp_topology *topology = q->topology;
    const sp_groups *entities = &topology->entities;
    int *fan = sp_sets_new(entities->start[entities->count], err);
    int *fans = sp_alloc((size_t)topology->first[1], sizeof *fans, err);

    for (int side = topology->first[2]; fan && side < topology->first[3]; side++) {
        const int *both = sp_groups_items(&topology->elements, side);
        const sp_entity *part = &sp_mesh_shape(topology->mesh, both[0])
                                     ->entity[sp_topology_local(topology, both[0], side)];
        for (int c = 0;
             !sp_topology_is_boundary(topology, side) && c < sp_shapes[part->kind].corners; c++) {
            int corner = entities->start[both[0]] + part->corner[c];
            sp_sets_join(fan, corner,
                         entities->start[both[1]] +
                             sp_topology_local(topology, both[1], entities->item[corner]));
        }
    }
    for (int k = 0; fan && fans && k < entities->start[entities->count]; k++)
        if (entities->item[k] < topology->first[1] && fan[k] == k && fans[entities->item[k]]++ > 0)
            q->cause[entities->item[k]] = SP_TOUCHING;
    free(fan);
    free(fans);
}

int *sp_suspects_find(const sp_solution *solution, int subcase, const sp_holds *holds,
                      const sp_wedges *wedges, const sp_extreme *extreme, sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;
    inquiry q = { solution, topology, subcase,
                  holds,    extreme,  sp_alloc((size_t)topology->first[2], sizeof *q.cause, err) };

    if (!q.cause)
        return NULL;
    for (int i = 0; i < wedges->count; i++)
        q.cause[wedges->at[i].edge] = (int)judge_wedge(&q, &wedges->at[i], err);
    sp_judge_seams(wedges, holds, q.cause);
    judge_touching_corners(&q, err);
    judge_nodal_forces(&q, err);
    for (int entity = 0; entity < topology->first[2]; entity++)
        if (sp_domain_drives(solution->domain, entity))
            q.cause[entity] = SP_CUT;
    return q.cause;
}

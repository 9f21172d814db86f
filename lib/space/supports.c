/* A held entity asks that d . u - g vanish along it, where the direction d may turn and g is
 * interpolated between its nodes. With n functions of its own it can meet n conditions: that the
 * fit of d . u - g by those functions is zero. At order 2 this holds the midside node.
 * A rigid tie is the same, with the rigid motion of its node for g. */
#include "space/supports.h"

#include <stdlib.h>

#include "base/vector.h"
#include "space/cut.h"
#include "space/mortar.h"
#include "space/ties.h"

typedef struct {
    const sp_model *model;
    const sp_field *numbering, *mapping;
    sp_holds holds;
    sp_constraints *constraints;
    int subcases;
    int *enforced_at;  /* for each node: its place in `enforced`, or -1 */
    sp_reals enforced; /* by that place, then subcase: a displacement in the basic system */
    double *value;     /* for each subcase: the right-hand side of an equation */

    /* For the rigid ties. */
    sp_field position; /* the mapping, in the functions of the numbering */
    int leader;        /* of the entity in hand */
} setting;

static double *enforced_vector(const setting *s, int node, int subcase)
{
    return s->enforced.at +
           3 * ((size_t)s->enforced_at[node] * (size_t)s->subcases + (size_t)subcase);
}

static sp_status gather_enforced(setting *s, int set, sp_error *err)
{
    const sp_cases *cases = &s->model->cases;

    for (int i = 0, places = 0; i < cases->enforced.count; i++) {
        const sp_enforced *given = &cases->enforced.at[i];
        const sp_node *node = &s->model->mesh.nodes.at[given->node];
        double unit[3];
        if (cases->subcases.at[given->subcase].support_set != set)
            continue;
        if (s->enforced_at[given->node] < 0)
            s->enforced_at[given->node] = places++;
        if (SP_RESIZE(&s->enforced, 3 * (size_t)places * (size_t)s->subcases, err) != SP_OK)
            return SP_ENOMEM;
        sp_direction_at(s->model, (sp_direction){ node->frame, given->component }, node->x, unit);
        sp_add_scaled(given->value, unit, enforced_vector(s, given->node, given->subcase));
    }
    return SP_OK;
}

/* Add `weight` times the value that a node is given along a direction to the right-hand sides. */
static void add_enforced(const setting *s, int node, sp_direction direction, double weight)
{
    double unit[3];

    if (s->enforced_at[node] < 0)
        return;
    sp_direction_at(s->model, direction, s->model->mesh.nodes.at[node].x, unit);
    for (int subcase = 0; subcase < s->subcases; subcase++)
        s->value[subcase] += weight * sp_dot(unit, enforced_vector(s, node, subcase));
}

/* The terms of -g for the leader's motion t + w x (x - x0). It has the coefficient
 * t + w x (X - x0) on a vertex function and w x X on any other, where X is the mapping's. */
static int leader_terms(const setting *s, const int *functions, double weights[][3], int count,
                        sp_term *terms)
{
    sp_form shift = { .node = s->leader }, turn = { .node = s->leader, .turns = true };
    int vertices = s->numbering->first[s->numbering->topology->first[1]];
    double origin[3], arm[3], lever[3];

    sp_node_position(s->model, s->mapping, s->leader, origin);
    for (int k = 0; k < count; k++) {
        sp_copy(sp_field_coefficients(&s->position, 0, functions[k]), arm);
        if (functions[k] < vertices) {
            sp_add_scaled(-1, origin, arm);
            sp_add_scaled(-1, weights[k], shift.weight);
        }
        sp_cross(arm, weights[k], lever);
        sp_add_scaled(-1, lever, turn.weight);
    }
    int added = sp_form_terms(s->model, s->numbering, &shift, terms);
    return added + sp_form_terms(s->model, s->numbering, &turn, terms + added);
}

/* Add the equation whose weights are a vector for each function. The last `own` functions are
 * the entity's; the right-hand sides are used up. */
static void add_equation(const setting *s, const int *functions, double weights[][3], int count,
                         int own, sp_error *err)
{
    sp_term terms[3 * SP_FUNCTIONS_MAX];
    sp_equation equation = { .term = terms, .value = s->value };

    for (int k = count - 1; k >= 0; k--)
        for (int c = 0; c < 3; c++) {
            if (weights[k][c] == 0)
                continue;
            terms[equation.count++] = (sp_term){ 3 * functions[k] + c, weights[k][c] };
            equation.preferred += k >= count - own;
        }
    if (s->holds.leader)
        equation.count += leader_terms(s, functions, weights, count, terms + equation.count);
    sp_constraints_add(s->constraints, &equation, err);
    for (int subcase = 0; subcase < s->subcases; subcase++)
        s->value[subcase] = 0;
}

/* Hold a node, in the directions in which the edge that it may be on is not held anyway. */
static void hold_node(const setting *s, int node, sp_error *err)
{
    const sp_topology *topology = s->numbering->topology;
    const sp_node *at = &s->model->mesh.nodes.at[node];
    int site = topology->site[node], functions[SP_ORDER_MAX + 1];
    sp_hold held = site == node ? (sp_hold){ 0 } : sp_holds_at(&s->holds, site);
    double values[SP_ORDER_MAX + 1];
    int count = sp_field_functions_at_node(s->numbering, node, functions, values);

    for (int c = 0; c < 3; c++) {
        sp_direction direction = { at->frame, c };
        double unit[3], weights[SP_ORDER_MAX + 1][3] = { { 0 } };
        if (!(s->holds.components[node] >> c & 1) ||
            !sp_hold_extend(s->model, &held, direction, at->x))
            continue;
        sp_direction_at(s->model, direction, at->x, unit);
        for (int k = 0; k < count; k++)
            sp_add_scaled(values[k], unit, weights[k]);
        add_enforced(s, node, direction, 1);
        add_equation(s, functions, weights, count, site == node ? 1 : count - 2, err);
    }
}

/* Add `weight` times the coefficient that g has for one function of a piece's corner or edge. */
static void add_enforced_coefficient(const setting *s, const sp_piece *piece, int local,
                                     sp_direction direction, double weight)
{
    int node = s->numbering->topology->node_on[piece->entity[local]];

    if (node < 0)
        return;
    add_enforced(s, node, direction, weight);
    for (int end = 0; local >= piece->shape->corners && end < 2; end++)
        add_enforced(s, piece->entity[piece->shape->entity[local].corner[end]], direction,
                     -weight / 2);
}

/* With d constant, the conditions are on one function each. */
static void hold_straight(const setting *s, const sp_piece *piece, sp_direction direction,
                          sp_error *err)
{
    int entity = sp_piece_self(piece), first = s->numbering->first[entity];
    double unit[1][3];

    sp_direction_at(s->model, direction, (double[3]){ 0 }, unit[0]);
    for (int function = first; function < s->numbering->first[entity + 1]; function++) {
        if (function == first && piece->shape->kind == SP_LINE)
            add_enforced_coefficient(s, piece, piece->shape->entities - 1, direction, 1);
        add_equation(s, &function, unit, 1, 1, err);
    }
}

/* The fit, by the weights `projector`, of g, which is at most quadratic. */
static void add_enforced_fit(const setting *s, const sp_piece *piece, const sp_tabulation *table,
                             const double *projector, sp_direction direction)
{
    for (int local = 0; local < piece->shape->corners + piece->shape->edges; local++) {
        const sp_dual *row = sp_tabulated(table, local, 0);
        double weight = 0;
        for (int q = 0; q < table->count; q++)
            weight += projector[q] * row[q].value;
        add_enforced_coefficient(s, piece, local, direction, weight);
    }
}

static void hold_turning(const setting *s, const sp_piece *piece, sp_direction direction,
                         sp_error *err)
{
    const sp_field *numbering = s->numbering;
    int entity = sp_piece_self(piece), order = sp_field_order(numbering, piece);
    sp_tabulation_key key = { piece->shape->kind, order, SP_FITTING, order + 1, 0, 0 };
    const sp_tabulation *table = sp_tabulate(numbering->topology->tabulations, key, err);
    int functions[SP_FUNCTIONS_MAX], own = numbering->first[entity + 1] - numbering->first[entity];
    const sp_dual *rows[SP_FUNCTIONS_MAX];
    sp_place places[SP_DENSITY_MAX * SP_DENSITY_MAX];
    double unit[SP_DENSITY_MAX * SP_DENSITY_MAX][3];

    if (!table)
        return;
    int count = sp_field_functions(numbering, piece, table, functions, rows);
    sp_mapping_sample(s->mapping, piece, table, places);
    for (int q = 0; q < table->count; q++)
        sp_direction_at(s->model, direction, places[q].x, unit[q]);
    for (int i = 0; i < own; i++) {
        const double *projector = table->projector + (size_t)i * (size_t)table->count;
        double weights[SP_FUNCTIONS_MAX][3] = { { 0 } };
        for (int k = 0; k < count; k++)
            for (int q = 0; q < table->count; q++)
                sp_add_scaled(projector[q] * rows[k][q].value, unit[q], weights[k]);
        add_enforced_fit(s, piece, table, projector, direction);
        add_equation(s, functions, weights, count, own, err);
    }
}

static void hold_entity(const setting *s, int entity, sp_error *err)
{
    sp_hold hold = sp_holds_at(&s->holds, entity);

    if (hold.count == 0 || s->numbering->first[entity] == s->numbering->first[entity + 1])
        return;
    sp_piece given = sp_entity_piece(s->numbering->topology, entity);
    sp_piece piece = sp_piece_upright(&given);
    for (int d = 0; d < hold.count; d++)
        if (s->model->frames.at[hold.direction[d].frame].kind == SP_RECTANGULAR)
            hold_straight(s, &piece, hold.direction[d], err);
        else
            hold_turning(s, &piece, hold.direction[d], err);
}

/* That of an entity's node, or else of its first corner. */
static int leader_of(const setting *s, int entity, int node)
{
    if (node < 0 && s->holds.hold_of[entity] >= 0)
        node = sp_entity_piece(s->numbering->topology, entity).entity[0];
    return node < 0 ? -1 : s->holds.leader[node];
}

/* From the corners up, so that each entity finds its rim already held. */
static void hold_all(setting *s, sp_error *err)
{
    const sp_topology *topology = s->numbering->topology;

    for (int entity = 0; err->status == SP_OK && entity < topology->first[topology->dim];
         entity++) {
        int node = entity < topology->first[2] ? topology->node_on[entity] : -1;
        if (sp_domain_drives(s->holds.domain, entity))
            continue;
        if (s->holds.leader)
            s->leader = leader_of(s, entity, node);
        if (entity >= topology->first[1])
            hold_entity(s, entity, err);
        if (node >= 0 && s->holds.components[node])
            hold_node(s, node, err);
    }
}

static void add_ties(setting *s, const sp_domain *domain, int set, sp_error *err)
{
    sp_holds_free(&s->holds);
    for (int node = 0; node < s->model->mesh.nodes.count; node++)
        s->enforced_at[node] = -1;
    if (sp_holds_find(domain, SP_RIGID_TIES, &s->holds, err) == SP_OK &&
        sp_field_new(&domain->topology, s->numbering->order, 3, 1, &s->position, err) == SP_OK) {
        sp_field_copy(s->mapping, &s->position);
        hold_all(s, err);
        sp_ties_constrain(domain, set, s->numbering, s->mapping, s->constraints, err);
    }
    sp_field_free(&s->position);
}

sp_status sp_supports_constrain(const sp_domain *domain, int set, const sp_field *numbering,
                                const sp_field *mapping, sp_constraints *constraints, sp_error *err)
{
    const sp_model *model = domain->model;
    setting s = { model, numbering, mapping, .constraints = constraints,
                  .subcases = model->cases.subcases.count };

    sp_constraints_new(3 * numbering->functions, s.subcases, constraints, err);
    s.enforced_at = sp_alloc_ints((size_t)model->mesh.nodes.count, -1, err);
    s.value = sp_alloc((size_t)s.subcases, sizeof *s.value, err);
    if (sp_holds_find(domain, set, &s.holds, err) == SP_OK &&
        sp_cut_constrain(domain, numbering, constraints, err) == SP_OK &&
        gather_enforced(&s, set, err) == SP_OK)
        hold_all(&s, err);
    if (err->status == SP_OK && model->ties.all.count > 0)
        add_ties(&s, domain, set, err);
    if (err->status == SP_OK && constraints->conflicts > 0)
        sp_fail(err, SP_EINPUT,
                "the displacements enforced at midside nodes cannot all be met at order 1; "
                "assemble at order 2 or more");
    sp_mortar_constrain(domain, numbering, mapping, constraints, err);
    sp_constraints_close(constraints, err);
    sp_holds_free(&s.holds);
    free(s.enforced_at);
    free(s.enforced.at);
    free(s.value);
    return err->status;
}

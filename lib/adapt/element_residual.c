/* On each element K, among the functions that a higher order adds, find the error e for which
 *     a(e, v) = (b, v) - a(u, v) + (t, v) over the sides of K,
 * for all of them, v. Here t is the mean of the tractions on the two sides of a face, or the
 * applied one. None of the functions is a rigid motion, so t need not be in equilibrium. */
#include "adapt/element_residual.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/vector.h"
#include "physics/loads.h"
#include "physics/stiffness.h"

enum { SIDE_POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };
enum { LOCAL_FUNCTIONS_MAX = 453 }; /* a pyramid's at SP_DEGREE_MAX */

/* One is too few: it may add nothing to the faces of a brick, or only functions that the symmetry
 * of the error leaves idle. */
enum { ORDERS_ADDED = SP_DEGREE_MAX - SP_ORDER_MAX };

typedef struct {
    const sp_solution *solution;
    const sp_topology *topology;
    int load;
    const sp_holds *holds;
    sp_groups forces; /* the model's, by node */
} reading;

typedef struct {
    int local, index; /* its entity's place in the shape, and its own among that entity's */
} function;

/* One element's problem. It is large, and reused. */
typedef struct {
    int element, order;
    sp_piece piece;
    int count;
    function function[LOCAL_FUNCTIONS_MAX];
    double residual[LOCAL_FUNCTIONS_MAX][3];
    const sp_dual *rows[LOCAL_FUNCTIONS_MAX];
    sp_samples samples;
    sp_stiffness stiffness;
} local_problem;

static void choose_functions(const reading *r, int element, local_problem *p)
{
    const sp_field *u = &r->solution->displacement;

    p->element = element;
    p->piece = sp_element_piece(r->topology, element);
    p->order = sp_field_order(u, &p->piece) + ORDERS_ADDED;
    p->count = 0;
    for (int i = 0; i < p->piece.shape->entities; i++) {
        int entity = p->piece.entity[i], present = u->first[entity + 1] - u->first[entity];
        for (int k = present; k < sp_function_count(r->topology->kind[entity], p->order); k++)
            p->function[p->count++] = (function){ i, k };
    }
    memset(p->residual, 0, (size_t)p->count * sizeof *p->residual);
}

/* Gauss points inside an element for local = 0. Otherwise those on that side, which come in the
 * same order for both its elements. */
static sp_tabulation_key points_on(const sp_piece *piece, int local, int order)
{
    return (sp_tabulation_key){ .shape = piece->shape->kind,
                                .order = order,
                                .points = SP_GAUSS,
                                .density = sp_min(order + 1, SP_DENSITY_MAX),
                                .on_entity = local,
                                .orientation = piece->orientation[local] };
}

/* Point the rows at the functions' values there. NULL when out of memory. */
static const sp_tabulation *tabulate(const reading *r, int local, local_problem *p, sp_error *err)
{
    const sp_tabulation *table =
        sp_tabulate(r->topology->tabulations, points_on(&p->piece, local, p->order), err);

    for (int k = 0; table && k < p->count; k++) {
        function f = p->function[k];
        p->rows[k] = sp_tabulated(table, f.local, p->piece.orientation[f.local]) +
                     (size_t)f.index * (size_t)table->count;
    }
    return table;
}

/* Sample the solution of this or a neighbouring element. False when out of memory. */
static bool sample(const reading *r, int element, int local, local_problem *p, sp_error *err)
{
    sp_piece piece = sp_element_piece(r->topology, element);

    if (!sp_solution_place(r->solution, element, points_on(&piece, local, p->order), &p->samples,
                           err))
        return false;
    sp_solution_sample(r->solution, r->load, &p->samples);
    return true;
}

/* The part of the residual that is inside, and the stiffness. */
static sp_status integrate_volume(const reading *r, local_problem *p, sp_error *err)
{
    const sp_tabulation *table = tabulate(r, 0, p, err);
    double action[SP_POINTS_MAX][4][3]; /* on each slope of a function, and on its value */

    if (!table || !sample(r, p->element, 0, p, err))
        return err->status;
    for (int q = 0; q < table->count; q++) {
        const sp_place *place = &p->samples.place[q];
        double weight = table->point[q].weight * place->measure;
        for (int i = 0; i < 3; i++)
            sp_tensor_apply(p->samples.state[q].stress, place->gradient[i], action[q][i]);
        sp_body_force(r->solution, r->load, p->element, place->x, action[q][3]);
        for (int k = 0; k < 12; k++)
            action[q][k / 3][k % 3] *= weight;
    }
    for (int k = 0; k < p->count; k++)
        for (int q = 0; q < table->count; q++) {
            sp_add_scaled(p->rows[k][q].value, action[q][3], p->residual[k]);
            for (int i = 0; i < 3; i++)
                sp_add_scaled(-p->rows[k][q].slope[i], action[q][i], p->residual[k]);
        }
    p->stiffness.count = p->count;
    return sp_stiffness_integrate(
        table, p->samples.place, p->rows, sp_law_of(sp_solution_material(r->solution, p->element)),
        r->topology->mesh->elements.at[p->element].id, &p->stiffness, err);
}

typedef struct {
    double own[SIDE_POINTS_MAX][3]; /* the traction of the element's stress */
    double gap[SIDE_POINTS_MAX][3]; /* that of both elements, less the applied one */
    double x[SIDE_POINTS_MAX][3], area[SIDE_POINTS_MAX];
} side_tractions;

static void add_tractions(const reading *r, int element, int side, local_problem *p,
                          side_tractions *t, sp_error *err)
{
    const sp_shape *shape = sp_mesh_shape(r->topology->mesh, element);
    const sp_samples *samples = &p->samples;
    int local = sp_topology_local(r->topology, element, side);
    double applied[SIDE_POINTS_MAX][3], normal[3], traction[3];

    if (!sample(r, element, local, p, err))
        return;
    sp_side_tractions(r->solution, r->load, local - shape->first_side, samples, applied);
    for (int q = 0; q < samples->table->count; q++) {
        t->area[q] = samples->table->point[q].weight *
                     sp_place_normal(&samples->place[q], shape, local - shape->first_side, normal);
        sp_copy(samples->place[q].x, t->x[q]);
        sp_tensor_apply(samples->state[q].stress, normal, traction);
        sp_add_scaled(1, traction, t->gap[q]);
        sp_add_scaled(-1, applied[q], t->gap[q]);
        if (element == p->element)
            sp_copy(traction, t->own[q]);
    }
}

static double shear_modulus(const reading *r, int element)
{
    return sp_law_of(sp_solution_material(r->solution, element)).mu;
}

/* The elements share what is out of balance by their stiffness, as springs side by side would. A
 * support takes whatever is out of balance in the directions that it holds. */
static void integrate_side(const reading *r, int local, local_problem *p, sp_error *err)
{
    int side = p->piece.entity[local];
    const sp_groups *around = &r->topology->elements;
    const sp_tabulation *table = tabulate(r, local, p, err);
    sp_hold hold = sp_holds_at(r->holds, side);
    side_tractions t = { 0 };
    double moduli = 0;

    for (int k = around->start[side]; k < around->start[side + 1]; k++) {
        add_tractions(r, around->item[k], side, p, &t, err);
        moduli += shear_modulus(r, around->item[k]);
    }
    sp_add_glued_tractions(r->solution, r->load, side, table ? table->count : 0, t.x, t.gap);
    double share = shear_modulus(r, p->element) / moduli;
    for (int q = 0; table && q < table->count; q++) {
        sp_hold_release(r->solution->domain->model, &hold, t.x[q], t.gap[q]);
        sp_add_scaled(-share, t.gap[q], t.own[q]);
        for (int k = 0; k < p->count; k++)
            sp_add_scaled(t.area[q] * p->rows[k][q].value, t.own[q], p->residual[k]);
    }
}

/* The elements around an edge share the forces on its node. No added function reaches a vertex. */
static void add_forces(const reading *r, local_problem *p)
{
    const sp_force *forces = r->solution->domain->model->cases.forces.at;
    sp_dual values[SP_DEGREE_MAX];
    double xi[3];

    for (int k = 0; k < p->count; k++) {
        function f = p->function[k];
        int edge = p->piece.entity[f.local];
        int node = edge < r->topology->first[2] ? r->topology->node_on[edge] : -1;
        for (int i = 0; node >= 0 && i < sp_groups_size(&r->forces, node); i++) {
            const sp_force *force = &forces[sp_groups_items(&r->forces, node)[i]];
            if (force->subcase != r->load)
                continue;
            sp_shape_entity_centre(p->piece.shape, f.local, xi);
            sp_functions_at(p->piece.shape, f.local, 0, p->order, xi, values);
            sp_add_scaled(values[f.index].value / sp_groups_size(&r->topology->elements, edge),
                          force->force, p->residual[k]);
        }
    }
}

/* The reaction at a midside node is not known, so its support counts for the whole edge. */
static sp_hold hold_of(const reading *r, int entity)
{
    int node = entity < r->topology->first[2] ? r->topology->node_on[entity] : -1;

    return node >= 0 ? sp_holds_at_node(r->holds, node) : sp_holds_at(r->holds, entity);
}

/* v = P v, for the components v[0], v[stride] and v[2 * stride]. */
static void project(double projector[3][3], double *v, size_t stride)
{
    double given[3] = { v[0], v[stride], v[2 * stride] };

    for (size_t i = 0; i < 3; i++)
        v[i * stride] = sp_dot(projector[i], given);
}

/* With P the projector onto the directions that are free at the centre of a function's entity,
 * K becomes P K P + c (I - P), which keeps it definite and the held directions at rest. */
static void hold_function(const reading *r, int k, local_problem *p)
{
    int local = p->function[k].local;
    sp_hold hold = hold_of(r, p->piece.entity[local]);
    size_t size = 3 * (size_t)p->count, first = 3 * (size_t)k;
    double *matrix = p->stiffness.matrix.at, *diagonal = matrix + first * size + first;
    double projector[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }, xi[3], scale = *diagonal;

    if (hold.count == 0)
        return;
    sp_shape_entity_centre(p->piece.shape, local, xi);
    sp_place centre = sp_mapping_at(&r->solution->mapping, &p->piece, xi);
    for (int i = 0; i < 3; i++)
        sp_hold_release(r->solution->domain->model, &hold, centre.x, projector[i]);
    project(projector, p->residual[k], 1);
    for (size_t j = 0; j < size; j++)
        project(projector, matrix + first * size + j, size);
    for (size_t j = 0; j < size; j++)
        project(projector, matrix + j * size + first, 1);
    for (size_t i = 0; i < 3; i++)
        for (size_t j = 0; j < 3; j++)
            diagonal[i * size + j] += scale * ((i == j) - projector[i][j]);
}

static double solve_element(const reading *r, int element, local_problem *p, sp_error *err)
{
    double error[LOCAL_FUNCTIONS_MAX][3], energy = 0;

    choose_functions(r, element, p);
    if (integrate_volume(r, p, err) != SP_OK)
        return 0;
    for (int side = 0; side < p->piece.shape->sides; side++)
        integrate_side(r, p->piece.shape->first_side + side, p, err);
    add_forces(r, p);
    for (int k = 0; k < p->count; k++)
        hold_function(r, k, p);
    memcpy(error, p->residual, (size_t)p->count * sizeof *error);
    if (!sp_dense_solve(3 * p->count, p->stiffness.matrix.at, 1, error[0]))
        sp_fail(err, SP_ESINGULAR,
                "element %d is too distorted to estimate its error; remesh there",
                r->topology->mesh->elements.at[element].id);
    for (int k = 0; k < p->count; k++)
        energy += sp_dot(error[k], p->residual[k]);
    return energy;
}

sp_status sp_element_residuals(const sp_solution *solution, int load, const sp_holds *holds,
                               double *energy, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    reading r = { solution, &solution->domain->topology, load, holds, { 0 } };

    if (SP_GROUPS_BY(&model->cases.forces, node, model->mesh.nodes.count, &r.forces, err) == SP_OK)
#pragma omp parallel
    {
        local_problem *p = sp_alloc(1, sizeof *p, err);
#pragma omp for schedule(dynamic, 4)
        for (int e = 0; e < model->mesh.elements.count; e++)
            energy[e] = p ? solve_element(&r, e, p, err) : 0;
        if (p)
            sp_stiffness_free(&p->stiffness);
        free(p);
    }
    sp_groups_free(&r.forces);
    return err->status;
}

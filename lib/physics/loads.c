#include "physics/loads.h"

#include "base/vector.h"
#include "mesh/schedule.h"
#include "space/spread.h"

void sp_body_force(const sp_solution *solution, int load, int element, const double x[3],
                   double force[3])
{
    const sp_cases *cases = &solution->domain->model->cases;
    double density = sp_solution_material(solution, element)->density;

    for (int i = 0; i < 3; i++) {
        const double *row = load < cases->subcases.count ? cases->subcases.at[load].body[i] : NULL;
        force[i] = row ? density * (sp_dot(row, x) + row[3]) : 0;
    }
}

static void add_side_load(const sp_model *model, const sp_side_load *given,
                          const sp_samples *samples, double traction[][3])
{
    const sp_shape *shape = samples->piece.shape;
    const sp_entity *part = &shape->entity[shape->first_side + given->side];

    for (int q = 0; q < samples->table->count; q++) {
        double pressure = 0, components[3] = { 0 }, normal[3], vector[3];
        for (int c = 0; c < sp_shapes[part->kind].corners; c++) {
            double share = sp_tabulated(samples->table, part->corner[c], 0)[q].value;
            pressure += share * given->pressure[c];
            sp_add_scaled(share, given->traction[c], components);
        }
        sp_place_normal(&samples->place[q], shape, given->side, normal);
        sp_frame_vector(&model->frames.at[given->frame], samples->place[q].x, components, vector);
        sp_add_scaled(1, vector, traction[q]);
        sp_add_scaled(-pressure, normal, traction[q]);
    }
}

/* The next of the element's loads on this side, from the *k'th on; NULL after the last. */
static const sp_side_load *next_side_load(const sp_solution *solution, int load, int element,
                                          int side, int *k)
{
    const sp_side_load *all = solution->domain->model->cases.side_loads.at;

    while (*k < sp_groups_size(&solution->side_loads, element)) {
        const sp_side_load *given = &all[sp_groups_items(&solution->side_loads, element)[(*k)++]];
        if (given->subcase == load && given->side == side)
            return given;
    }
    return NULL;
}

static bool given_tractions(const sp_solution *solution, int load, int side,
                            const sp_samples *samples, double traction[][3])
{
    int k = 0;
    const sp_side_load *given = next_side_load(solution, load, samples->element, side, &k);
    bool loaded = given != NULL;

    for (int q = 0; q < samples->table->count; q++)
        sp_copy((double[3]){ 0 }, traction[q]);
    for (; given; given = next_side_load(solution, load, samples->element, side, &k))
        add_side_load(solution->domain->model, given, samples, traction);
    return loaded;
}

void sp_add_glued_tractions(const sp_solution *solution, int load, int side, int count,
                            double x[][3], double sum[][3])
{
    const sp_topology *topology = &solution->domain->topology;

    for (int q = 0; q < count && sp_glue_count(&solution->domain->glue, side) > 0; q++) {
        double xi[3], normal[3], traction[3];
        int partner = sp_glue_partner(&solution->domain->glue, &solution->mapping, side, x[q], xi);
        if (partner < 0)
            continue;
        int element = sp_groups_items(&topology->elements, partner)[0];
        const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
        sp_place place;
        sp_state state = sp_solution_at(solution, load, element, xi, &place);
        sp_place_normal(&place, shape,
                        sp_topology_local(topology, element, partner) - shape->first_side, normal);
        sp_tensor_apply(state.stress, normal, traction);
        sp_add_scaled(1, traction, sum[q]);
    }
}

bool sp_side_tractions(const sp_solution *solution, int load, int side, const sp_samples *samples,
                       double traction[][3])
{
    const sp_model *model = solution->domain->model;
    const sp_groups *tied = &solution->tied_sides;
    bool loaded = given_tractions(solution, load, side, samples, traction);
    double origin[3];

    for (int k = 0; solution->spread && k < sp_groups_size(tied, samples->element); k++) {
        const sp_tied_side *on = &model->ties.sides.at[sp_groups_items(tied, samples->element)[k]];
        size_t row = (size_t)load * (size_t)model->ties.all.count + (size_t)on->tie;
        if (on->side != side)
            continue;
        sp_node_position(model, &solution->mapping, model->ties.all.at[on->tie].node, origin);
        for (int q = 0; q < samples->table->count; q++)
            sp_spread_traction(model, on, origin, solution->spread[row], samples->place[q].x,
                               traction[q]);
        loaded = true;
    }
    return loaded;
}

typedef struct {
    const sp_solution *solution;
    int load;
    const bool *only;
    double *residual;
} job;

/* What acts at a point, already weighted: on the value of a function, and on each of its slopes. */
typedef struct {
    double on_value[3], on_slope[3][3];
} action;

static void add_work(const job *j, const sp_samples *samples, const action *actions)
{
    int functions[SP_FUNCTIONS_MAX];
    const sp_dual *rows[SP_FUNCTIONS_MAX];
    int count = sp_field_functions(&j->solution->displacement, &samples->piece, samples->table,
                                   functions, rows);

    for (int k = 0; k < count; k++) {
        double sum[3] = { 0 };
        for (int q = 0; q < samples->table->count; q++) {
            sp_add_scaled(rows[k][q].value, actions[q].on_value, sum);
            for (int i = 0; i < 3; i++)
                sp_add_scaled(rows[k][q].slope[i], actions[q].on_slope[i], sum);
        }
        sp_add_scaled(1, sum, j->residual + 3 * (size_t)functions[k]);
    }
}

static void add_volume(const job *j, int element, sp_samples *samples, sp_error *err)
{
    action actions[SP_POINTS_MAX];

    if (!sp_solution_place(j->solution, element, (sp_tabulation_key){ .points = SP_GAUSS }, samples,
                           err))
        return;
    sp_solution_sample(j->solution, j->load, samples);
    for (int q = 0; q < samples->table->count; q++) {
        const sp_place *place = &samples->place[q];
        double weight = samples->table->point[q].weight * place->measure, vector[3];
        actions[q] = (action){ 0 };
        sp_body_force(j->solution, j->load, element, place->x, vector);
        sp_add_scaled(weight, vector, actions[q].on_value);
        for (int i = 0; i < 3; i++) {
            sp_tensor_apply(samples->state[q].stress, place->gradient[i], vector);
            sp_add_scaled(-weight, vector, actions[q].on_slope[i]);
        }
    }
    add_work(j, samples, actions);
}

static void add_side(const job *j, int element, int side, sp_samples *samples, sp_error *err)
{
    enum { SIDE_POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };
    sp_piece piece = sp_element_piece(&j->solution->domain->topology, element);
    sp_tabulation_key key = { .points = SP_GAUSS,
                              .density = sp_field_order(&j->solution->displacement, &piece) + 2,
                              .on_entity = piece.shape->first_side + side };
    double traction[SIDE_POINTS_MAX][3], normal[3];
    action actions[SIDE_POINTS_MAX];

    if (!sp_solution_place(j->solution, element, key, samples, err))
        return;
    given_tractions(j->solution, j->load, side, samples, traction);
    for (int q = 0; q < samples->table->count; q++) {
        double area = sp_place_normal(&samples->place[q], piece.shape, side, normal);
        actions[q] = (action){ 0 };
        sp_add_scaled(samples->table->point[q].weight * area, traction[q], actions[q].on_value);
    }
    add_work(j, samples, actions);
}

static bool any_nonzero(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (values[i] != 0)
            return true;
    return false;
}

/* Most elements of most models carry neither a body force nor, while assembling, a stress. */
static bool volume_is_idle(const job *j, int element)
{
    const sp_field *u = &j->solution->displacement;
    const sp_cases *cases = &j->solution->domain->model->cases;
    const sp_groups *entities = &u->topology->entities;

    if (sp_solution_target(j->solution, j->load, element))
        return false;
    for (int i = 0; j->load < cases->subcases.count && i < 3; i++)
        if (cases->subcases.at[j->load].thermal ||
            any_nonzero(cases->subcases.at[j->load].body[i], 4))
            return false;
    for (int k = entities->start[element]; k < entities->start[element + 1]; k++) {
        const int *first = &u->first[entities->item[k]];
        if (any_nonzero(sp_field_coefficients(u, j->load, first[0]), 3 * (first[1] - first[0])))
            return false;
    }
    return true;
}

static void add_element(void *context, int element, sp_error *err)
{
    const job *j = context;
    sp_samples samples;

    if (j->only && !j->only[element])
        return;
    if (!volume_is_idle(j, element))
        add_volume(j, element, &samples, err);
    for (int side = 0; side < sp_mesh_shape(&j->solution->domain->model->mesh, element)->sides;
         side++)
        if (next_side_load(j->solution, j->load, element, side, &(int){ 0 }))
            add_side(j, element, side, &samples, err);
}

static sp_status add_force(const job *j, const sp_force *force, sp_error *err)
{
    const sp_topology *topology = &j->solution->domain->topology;
    int functions[SP_ORDER_MAX + 1];
    double values[SP_ORDER_MAX + 1];

    if (topology->site[force->node] < 0)
        return sp_fail(err, SP_EINPUT,
                       "node %d carries a force but belongs to no element; remove the force or "
                       "connect the node",
                       topology->mesh->nodes.at[force->node].id);
    int count =
        sp_field_functions_at_node(&j->solution->displacement, force->node, functions, values);
    for (int k = 0; k < count; k++)
        sp_add_scaled(values[k], force->force, j->residual + 3 * (size_t)functions[k]);
    return SP_OK;
}

sp_status sp_residual(const sp_solution *solution, int load, const bool *only, double *residual,
                      sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;
    const sp_cases *cases = &solution->domain->model->cases;
    job j = { solution, load, only, NULL };

    j.residual = residual;
    sp_hubs_add_loads(solution->domain->model, &solution->displacement, load, residual);
    for (int i = 0; err->status == SP_OK && i < cases->forces.count; i++)
        if (cases->forces.at[i].subcase == load)
            add_force(&j, &cases->forces.at[i], err);
    return sp_for_elements(topology->mesh, &topology->entities, sp_topology_count(topology),
                           add_element, &j, err);
}

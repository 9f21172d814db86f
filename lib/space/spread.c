/* A station reads one component of a rigid motion m, as s . m. The best fit has the normal matrix
 * A = sum w s s', and the load l reaches a station as w s . m with A m = l. */
#include "space/spread.h"

#include "base/dense.h"
#include "base/vector.h"
#include "space/holds.h"

enum { SIDE_POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };

/* Shares of the largest eigenvalue and of the load. Less is the rounding of a deck. */
static const double no_stiffness = 1e-10, no_load = 1e-4;

typedef struct {
    sp_form form; /* with a unit weight */
    double x[3], weight;
} station;

typedef SP_LIST(station) stations;

/* A rotation counts as a translation at the members' mean distance from the tie's node. */
static double mean_distance(const sp_spread *s)
{
    const sp_node *nodes = s->model->mesh.nodes.at;
    const double *origin = nodes[s->model->ties.all.at[s->tie].node].x;
    int count = sp_groups_size(s->members, s->tie);
    double mean = 0;

    for (int k = 0; k < count; k++) {
        int node = s->model->ties.members.at[sp_groups_items(s->members, s->tie)[k]].node;
        mean += sp_distance(nodes[node].x, origin) / count;
    }
    return mean > 0 ? mean : 1;
}

static void list_members(const sp_spread *s, stations *list, sp_error *err)
{
    double arm = mean_distance(s);

    for (int k = s->members->start[s->tie]; k < s->members->start[s->tie + 1]; k++) {
        const sp_member *member = &s->model->ties.members.at[s->members->item[k]];
        for (int c = 0; !(member->covered && s->sides) && c < SP_FREEDOMS; c++) {
            if (!(member->components >> c & 1))
                continue;
            station one = { sp_form_of_freedom(s->model, member->node, c),
                            .weight = member->weight * (c < 3 ? 1 : arm * arm) };
            sp_node_position(s->model, s->mapping, member->node, one.x);
            SP_PUSH(list, err, one);
        }
    }
}

/* Gauss's points on a side. NULL when out of memory. */
static const sp_tabulation *place_side(const sp_spread *s, const sp_tied_side *side,
                                       sp_piece *piece, sp_place *places, sp_error *err)
{
    const sp_topology *topology = s->numbering->topology;

    *piece = sp_entity_piece(topology, sp_topology_side(topology, side->element, side->side));
    int order = sp_field_order(s->numbering, piece);
    sp_tabulation_key key = { piece->shape->kind, order, SP_GAUSS, order + 2, 0, 0 };
    const sp_tabulation *table = sp_tabulate(topology->tabulations, key, err);
    if (table)
        sp_mapping_sample(s->mapping, piece, table, places);
    return table;
}

static void list_side(const sp_spread *s, const sp_tied_side *side, stations *list, sp_error *err)
{
    sp_piece piece;
    sp_place places[SIDE_POINTS_MAX];
    const sp_tabulation *table = place_side(s, side, &piece, places, err);

    for (int q = 0; table && q < table->count; q++)
        for (int c = 0; c < 3; c++) {
            station one = { .weight = side->weight * table->point[q].weight * places[q].measure };
            sp_copy(places[q].x, one.x);
            sp_direction_at(s->model, (sp_direction){ side->frame, c }, one.x, one.form.weight);
            if (side->components >> c & 1)
                SP_PUSH(list, err, one);
        }
}

/* Motions are taken about the middle of the stations, with rotations scaled by their extent. */
typedef struct {
    double centre[3], size;
} extent;

static extent measure(const stations *list, double least_size)
{
    extent e = { .size = least_size };

    for (int i = 0; i < list->count; i++)
        sp_add_scaled(1.0 / list->count, list->at[i].x, e.centre);
    for (int i = 0; i < list->count; i++)
        e.size = fmax(e.size, sp_distance(list->at[i].x, e.centre));
    return e;
}

static void read_motion(const extent *e, const sp_form *form, const double x[3], double row[6])
{
    double arm[3], turn[3];

    sp_subtract(x, e->centre, arm);
    sp_cross(arm, form->weight, turn);
    for (int i = 0; i < 3; i++) {
        row[i] = form->turns ? 0 : form->weight[i];
        row[3 + i] = (form->turns ? form->weight[i] : turn[i]) / e->size;
    }
}

static double dot6(const double a[6], const double b[6])
{
    return sp_dot(a, b) + sp_dot(a + 3, b + 3);
}

/* Members on one line leave A singular, and still carry a load that has no moment about it. */
static bool solve_normal(double normal[6][6], const double load[6], double motion[6])
{
    double stiffness[6];
    bool carried = sp_dense_eigen(6, normal[0], stiffness);

    for (int k = 0; carried && k < 6; k++) {
        double part = dot6(normal[k], load);
        if (stiffness[k] <= no_stiffness * stiffness[5])
            carried = fabs(part) <= no_load * sqrt(dot6(load, load));
        else
            for (int i = 0; i < 6; i++)
                motion[i] += part / stiffness[k] * normal[k][i];
    }
    return carried;
}

bool sp_spread_fit(const sp_spread *spread, const sp_form *load, double motion[6], sp_error *err)
{
    const sp_groups *sides = spread->sides;
    double normal[6][6] = { { 0 } }, row[6], origin[3], fit[6] = { 0 }, arm[3];
    stations list = { 0 };

    list_members(spread, &list, err);
    for (int k = 0; sides && k < sp_groups_size(sides, spread->tie); k++)
        list_side(spread, &spread->model->ties.sides.at[sp_groups_items(sides, spread->tie)[k]],
                  &list, err);
    extent e = measure(&list, 1e-2 * mean_distance(spread));
    for (int k = 0; k < list.count; k++) {
        read_motion(&e, &list.at[k].form, list.at[k].x, row);
        for (int i = 0; i < 36; i++)
            normal[i / 6][i % 6] += list.at[k].weight * row[i / 6] * row[i % 6];
    }
    free(list.at);
    sp_node_position(spread->model, spread->mapping, load->node, origin);
    read_motion(&e, load, origin, row);
    bool carried = solve_normal(normal, row, fit);
    for (int i = 3; i < 6; i++)
        motion[i] = fit[i] / e.size;
    sp_subtract(origin, e.centre, arm);
    sp_cross(motion + 3, arm, motion);
    sp_add_scaled(1, fit, motion);
    return carried;
}

static void move(const double origin[3], const double motion[6], const double x[3], double u[3])
{
    double arm[3];

    sp_subtract(x, origin, arm);
    sp_cross(motion + 3, arm, u);
    sp_add_scaled(1, motion, u);
}

void sp_spread_traction(const sp_model *model, const sp_tied_side *side, const double origin[3],
                        const double motion[6], const double x[3], double traction[3])
{
    double u[3], unit[3][3];

    move(origin, motion, x, u);
    sp_frame_directions(&model->frames.at[side->frame], x, unit);
    for (int c = 0; c < 3; c++)
        if (side->components >> c & 1)
            sp_add_scaled(side->weight * sp_dot(u, unit[c]), unit[c], traction);
}

static void load_side(const sp_spread *s, const sp_tied_side *side, const double origin[3],
                      const double motion[6], sp_forms *forms, sp_error *err)
{
    sp_piece piece;
    sp_place places[SIDE_POINTS_MAX];
    const sp_tabulation *table = place_side(s, side, &piece, places, err);
    double traction[SIDE_POINTS_MAX][3] = { { 0 } };
    int functions[SP_FUNCTIONS_MAX];
    const sp_dual *rows[SP_FUNCTIONS_MAX];

    if (!table)
        return;
    for (int q = 0; q < table->count; q++)
        sp_spread_traction(s->model, side, origin, motion, places[q].x, traction[q]);
    int count = sp_field_functions(s->numbering, &piece, table, functions, rows);
    for (int k = 0; k < count; k++) {
        sp_form form = { .node = -1, .function = functions[k] };
        for (int q = 0; q < table->count; q++)
            sp_add_scaled(table->point[q].weight * places[q].measure * rows[k][q].value,
                          traction[q], form.weight);
        SP_PUSH(forms, err, form);
    }
}

sp_status sp_spread_forms(const sp_spread *spread, const double motion[6], sp_forms *forms,
                          sp_error *err)
{
    const sp_ties *ties = &spread->model->ties;
    const sp_groups *sides = spread->sides;
    stations list = { 0 };
    double origin[3], u[3];

    sp_node_position(spread->model, spread->mapping, ties->all.at[spread->tie].node, origin);
    list_members(spread, &list, err);
    for (int k = 0; k < list.count; k++) {
        sp_form form = list.at[k].form;
        move(origin, motion, list.at[k].x, u);
        double size = list.at[k].weight * sp_dot(form.weight, form.turns ? motion + 3 : u);
        for (int i = 0; i < 3; i++)
            form.weight[i] *= size;
        SP_PUSH(forms, err, form);
    }
    free(list.at);
    for (int k = 0; sides && k < sp_groups_size(sides, spread->tie); k++)
        load_side(spread, &ties->sides.at[sp_groups_items(sides, spread->tie)[k]], origin, motion,
                  forms, err);
    return err->status;
}

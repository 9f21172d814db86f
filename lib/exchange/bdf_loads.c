/* Loads, enforced displacements and temperatures as cards. */
#include "base/dense.h"
#include "base/vector.h"
#include "exchange/bdf_writer.h"

/* Each subcase has these sets. One LOAD card sums those from APPLIED to the last of SPIN. */
enum { SUM, APPLIED, GRAVITY, TURNING, SPIN, TEMPERATURES = SPIN + 3, SETS = 10 };

/* Of the largest spin: less is the rounding of the eigenvalues. */
static const double no_spin = 1e-12;

static int set_id(int subcase, int set)
{
    return SETS * (subcase + 1) + set;
}

void sp_bdf_settle_temperatures(sp_export *job)
{
    sp_cases *cases = &job->model->cases;
    bool absolute = false;

    for (int s = 0; s < cases->subcases.count; s++)
        absolute |= cases->subcases.at[s].thermal == SP_TEMPERATURE;
    for (int i = 0; !absolute && cases->temperatures.count > 0 && i < cases->materials.count; i++)
        cases->materials.at[i].reference_temperature = 0;
    sp_export_restate_temperatures(job, SP_TEMPERATURE);
}

/* The body force B x + c is gravity c, an angular acceleration for the skew part of B, and a spin
 * about each principal axis of the rest, since a spin about a gives w^2 (I - a a'). */
typedef struct {
    double vector[TEMPERATURES][3]; /* of each set; a unit one for a spin */
    double factor[TEMPERATURES];    /* 0 for a set that is not needed */
} recipe;

static recipe find_recipe(const sp_export *job, int subcase)
{
    const sp_subcase *given = &job->model->cases.subcases.at[subcase];
    recipe r = { 0 };
    double values[3] = { 0 }, symmetric[9];

    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        r.vector[GRAVITY][i] = given->body[i][3];
        r.vector[TURNING][i] = (given->body[k][j] - given->body[j][k]) / 2;
        for (j = 0; j < 3; j++)
            symmetric[3 * i + j] = (given->body[i][j] + given->body[j][i]) / 2;
    }
    sp_dense_eigen(3, symmetric, values);
    for (size_t i = 0; i < 3; i++) {
        double square = (values[0] + values[1] + values[2]) / 2 - values[i];
        sp_copy(symmetric + 3 * i, r.vector[SPIN + i]);
        r.factor[SPIN + i] = fabs(square) > no_spin * sp_norm(values) ? square : 0;
    }
    r.factor[GRAVITY] = sp_norm(r.vector[GRAVITY]) > 0;
    r.factor[TURNING] = sp_norm(r.vector[TURNING]) > no_spin * sp_norm(values);
    r.factor[APPLIED] = sp_groups_size(&job->forces, subcase) +
                            sp_groups_size(&job->hub_loads, subcase) +
                            sp_groups_size(&job->side_loads, subcase) >
                        0;
    return r;
}

static bool has_loads(const recipe *r)
{
    for (int set = APPLIED; set < TEMPERATURES; set++)
        if (r->factor[set] != 0)
            return true;
    return false;
}

void sp_bdf_select_loads(sp_export *job, int subcase)
{
    recipe r = find_recipe(job, subcase);

    if (has_loads(&r) ||
        sp_groups_size(&job->enforced, subcase) + sp_groups_size(&job->hub_enforced, subcase) > 0)
        sp_export_print(job, "  LOAD = %d\n", set_id(subcase, SUM));
    if (sp_groups_size(&job->temperatures, subcase) > 0)
        sp_export_print(job, "  TEMPERATURE(LOAD) = %d\n", set_id(subcase, TEMPERATURES));
}

/* In revolutions, about an axis through the origin. */
static void write_rforce(sp_export *job, int id, double speed, double gain, const double axis[3])
{
    sp_bdf_card(job, "RFORCE", id);
    sp_bdf_blanks(job, 2);
    sp_bdf_real(job, speed / (2 * SP_PI));
    sp_bdf_vector(job, axis);
    sp_bdf_int(job, 2); /* the method that suits a consistent mass */
    sp_bdf_real(job, gain / (2 * SP_PI));
}

static void write_recipe(sp_export *job, int subcase, recipe r)
{
    if (!has_loads(&r))
        return;
    sp_bdf_card(job, "LOAD", set_id(subcase, SUM));
    sp_bdf_real(job, 1);
    for (int set = APPLIED; set < TEMPERATURES; set++)
        if (r.factor[set] != 0) {
            sp_bdf_real(job, copysign(1, r.factor[set]));
            sp_bdf_int(job, set_id(subcase, set));
        }
    if (r.factor[GRAVITY] != 0) {
        sp_bdf_card(job, "GRAV", set_id(subcase, GRAVITY));
        sp_bdf_int(job, 0);
        sp_bdf_real(job, 1);
        sp_bdf_vector(job, r.vector[GRAVITY]);
    }
    double gain = sp_normalise(r.vector[TURNING]);
    if (r.factor[TURNING] != 0)
        write_rforce(job, set_id(subcase, TURNING), 0, gain, r.vector[TURNING]);
    for (int set = SPIN; set < TEMPERATURES; set++)
        if (r.factor[set] != 0)
            write_rforce(job, set_id(subcase, set), sqrt(fabs(r.factor[set])), 0, r.vector[set]);
}

/* A load of 0 needs a direction all the same. */
static void write_force(sp_export *job, const char *name, int subcase, int node, const double v[3])
{
    sp_bdf_card(job, name, set_id(subcase, APPLIED));
    sp_bdf_node(job, node);
    sp_bdf_int(job, 0);
    sp_bdf_real(job, sp_norm(v) > 0);
    sp_bdf_vector(job, sp_norm(v) > 0 ? v : sp_basic_frame.axes[0]);
}

/* The corner that names a face together with its first, or -1 for none. */
static int second_corner(const sp_shape *shape, const sp_entity *face)
{
    if (face->kind == SP_QUAD)
        return face->corner[2];
    if (shape->kind == SP_TET)
        return 6 - face->corner[0] - face->corner[1] - face->corner[2];
    return shape->kind == SP_PYRAMID ? face->corner[1] : -1;
}

/* Along one direction of the load's frame or, for -1, as a pressure. */
static void write_pload4(sp_export *job, const sp_side_load *load, int direction, bool if_zero)
{
    const sp_element *element = &job->model->mesh.elements.at[load->element];
    const sp_shape *shape = &sp_shapes[element->shape];
    const sp_entity *face = &shape->entity[shape->first_side + load->side];
    int corners = sp_shapes[face->kind].corners, second = second_corner(shape, face);
    double values[4] = { 0 };

    for (int c = 0; c < corners; c++)
        values[c] = direction < 0 ? load->pressure[c] : load->traction[c][direction];
    if (!if_zero && sp_norm(values) == 0 && values[3] == 0)
        return;
    sp_bdf_card(job, "PLOAD4", set_id(load->subcase, APPLIED));
    sp_bdf_int(job, element->id);
    for (int c = 0; c < corners; c++)
        sp_bdf_real(job, values[c]);
    sp_bdf_blanks(job, 4 - corners);
    sp_bdf_node(job, element->node[face->corner[0]]);
    if (second < 0)
        sp_bdf_blanks(job, 1);
    else
        sp_bdf_node(job, element->node[second]);
    if (direction >= 0) {
        sp_bdf_int(job, job->model->frames.at[load->frame].id);
        sp_bdf_vector(job, sp_basic_frame.axes[direction]);
    }
}

static void write_applied(sp_export *job, int subcase)
{
    const sp_model *model = job->model;
    const sp_force *force;
    const sp_hub_load *hub;
    const sp_side_load *side;

    for (int k = 0; (force = SP_EXPORT_ROW(model->cases.forces, job->forces, subcase, k)); k++)
        write_force(job, "FORCE", subcase, force->node, force->force);
    for (int k = 0; (hub = SP_EXPORT_ROW(model->ties.loads, job->hub_loads, subcase, k)); k++) {
        write_force(job, "FORCE", subcase, hub->node, hub->force);
        if (sp_norm(hub->moment) > 0)
            write_force(job, "MOMENT", subcase, hub->node, hub->moment);
    }
    /* The set must not be empty, so its first card is written even if it is 0. */
    for (int k = 0; (side = SP_EXPORT_ROW(model->cases.side_loads, job->side_loads, subcase, k));
         k++)
        for (int direction = -1; direction < 3; direction++)
            write_pload4(job, side, direction, k == 0 && direction < 0);
}

static void write_spcd(sp_export *job, const sp_enforced *row)
{
    sp_bdf_card(job, "SPCD", set_id(row->subcase, SUM));
    sp_bdf_node(job, row->node);
    sp_bdf_int(job, row->component + 1);
    sp_bdf_real(job, row->value);
}

void sp_bdf_write_loads(sp_export *job, int subcase)
{
    const sp_model *model = job->model;
    const sp_enforced *moved;
    const sp_temperature *heat;

    write_recipe(job, subcase, find_recipe(job, subcase));
    write_applied(job, subcase);
    for (int k = 0; (moved = SP_EXPORT_ROW(model->cases.enforced, job->enforced, subcase, k)); k++)
        write_spcd(job, moved);
    for (int k = 0; (moved = SP_EXPORT_ROW(model->ties.enforced, job->hub_enforced, subcase, k));
         k++)
        write_spcd(job, moved);
    for (int k = 0;
         (heat = SP_EXPORT_ROW(model->cases.temperatures, job->temperatures, subcase, k)); k++) {
        if (k % 3 == 0)
            sp_bdf_card(job, "TEMP", set_id(subcase, TEMPERATURES));
        sp_bdf_node(job, heat->node);
        sp_bdf_real(job, heat->value);
    }
}

#include "support/specimen.h"

#include "base/vector.h"
#include "unit/check.h"

#define ADD(s, list, ...) CHECK_OK(SP_PUSH(&(s)->model.list, &(s)->err, __VA_ARGS__), &(s)->err)

static sp_frame own_frame(specimen *s)
{
    sp_frame frame = sp_basic_frame;
    double points[3][3];

    for (int i = 0; i < 9; i++)
        points[i / 3][i % 3] = 4 * s->recipe.size[0] * (random_real(&s->random) - 0.5);
    if (s->recipe.placed)
        CHECK(sp_frame_from_points(&frame, points[0], points[1], points[2]), "try another seed");
    frame.id = 1;
    frame.kind = s->body->frame;
    return frame;
}

static void place_nodes(specimen *s)
{
    sp_mesh *mesh = &s->model.mesh;

    CHECK_OK(SP_RESIZE(&s->ideal, 3 * (size_t)mesh->nodes.count, &s->err), &s->err);
    for (int n = 0; n < mesh->nodes.count; n++) {
        sp_node *node = &mesh->nodes.at[n];
        sp_copy(node->x, s->ideal.at + 3 * (size_t)n);
        sp_frame_position(&s->model.frames.at[OWN_FRAME], specimen_ideal(s, n), node->x);
        node->frame = OWN_FRAME;
    }
}

static void straighten_edges(sp_mesh *mesh)
{
    for (int e = 0; e < mesh->elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(mesh, e);
        const int *node = mesh->elements.at[e].node;
        for (int edge = shape->corners; edge < shape->corners + shape->edges; edge++) {
            double middle[3] = { 0 };
            for (int end = 0; end < 2; end++)
                sp_add_scaled(0.5, mesh->nodes.at[node[shape->entity[edge].corner[end]]].x, middle);
            sp_copy(middle, mesh->nodes.at[node[edge]].x);
        }
    }
}

void specimen_make(const body *shape, recipe wanted, specimen *s)
{
    block_plan plan = { .filling = wanted.filling,
                        .midside_nodes = wanted.edges != LINEAR,
                        .threefold = shape->threefold,
                        .distortion = wanted.distortion,
                        .shuffled = wanted.shuffled };

    for (int i = 0; i < 3; i++) {
        wanted.size[i] = wanted.size[i] > 0 ? wanted.size[i] : shape->size[i];
        plan.cells[i] = wanted.cells[i] = wanted.cells[i] > 0 ? wanted.cells[i] : shape->cells[i];
    }
    /* Seeds that are close must not give first draws that are close. */
    *s = (specimen){ shape, wanted, .random = (uint64_t)wanted.seed * 0x9e3779b97f4a7c15U };
    ADD(s, about, (sp_about){ .title = "specimen" });
    ADD(s, frames, sp_basic_frame);
    ADD(s, frames, own_frame(s));
    ADD(s, cases.materials,
        (sp_material){ 1, YOUNG, wanted.poisson, MASS_DENSITY, EXPANSION,
                       .reference_temperature = ROOM_TEMPERATURE });
    ADD(s, cases.subcases, (sp_subcase){ .id = 1 });
    block_mesh(&plan, shape->map, wanted.size, &s->random, &s->model.mesh);
    place_nodes(s);
    if (wanted.edges == STRAIGHT)
        straighten_edges(&s->model.mesh);
}

void specimen_free(specimen *s)
{
    sp_model_free(&s->model);
    sp_list_clear(&s->ideal);
}

void specimen_position(const specimen *s, const double t[3], double x[3])
{
    double own[3];

    s->body->map(s->recipe.size, t, own);
    sp_frame_position(&s->model.frames.at[OWN_FRAME], own, x);
}

bool specimen_is_on(const specimen *s, int node, surface where)
{
    const double *own = specimen_ideal(s, node);
    double value = where.coordinate == RADIUS ? sp_norm(own) : own[where.coordinate];

    return fabs(value - where.value) <= 1e-10 * sp_norm(own);
}

int specimen_node(const specimen *s, const double coordinates[3])
{
    int node = s->model.mesh.nodes.count - 1;

    while (node >= 0 && sp_distance(specimen_ideal(s, node), coordinates) > 1e-9)
        node--;
    CHECK(node >= 0, "no node at %g, %g, %g", coordinates[0], coordinates[1], coordinates[2]);
    return node;
}

static int last_subcase(const specimen *s)
{
    return s->model.cases.subcases.count - 1;
}

void specimen_hold_node(specimen *s, int node, int component, double value)
{
    sp_cases *cases = &s->model.cases;
    int set = cases->subcases.at[last_subcase(s)].support_set, row = 0;

    while (row < cases->supports.count &&
           (cases->supports.at[row].node != node || cases->supports.at[row].set != set))
        row++;
    if (row == cases->supports.count)
        ADD(s, cases.supports, (sp_support){ set, node, 0 });
    cases->supports.at[row].components |= 1 << component;
    if (value != 0)
        ADD(s, cases.enforced, (sp_enforced){ last_subcase(s), node, component, value });
}

void specimen_hold(specimen *s, surface where, int component, double value)
{
    for (int n = 0; n < s->model.mesh.nodes.count; n++)
        if (specimen_is_on(s, n, where))
            specimen_hold_node(s, n, component, value);
}

static double ramp_at(const specimen *s, ramp f, int node)
{
    return f.constant + sp_dot(f.slope, specimen_ideal(s, node));
}

/* A component below 0 stands for pressure. */
static void load_side(specimen *s, int element, int side, surface where, int component, ramp f)
{
    const sp_shape *shape = sp_mesh_shape(&s->model.mesh, element);
    const sp_entity *face = &shape->entity[shape->first_side + side];
    sp_side_load load = { last_subcase(s), element, side, .frame = component < 0 ? 0 : OWN_FRAME };

    for (int c = 0; c < sp_shapes[face->kind].corners; c++) {
        int node = s->model.mesh.elements.at[element].node[face->corner[c]];
        if (!specimen_is_on(s, node, where))
            return;
        *(component < 0 ? &load.pressure[c] : &load.traction[c][component]) = ramp_at(s, f, node);
    }
    ADD(s, cases.side_loads, load);
}

void specimen_pull(specimen *s, surface where, int component, ramp traction)
{
    for (int e = 0; e < s->model.mesh.elements.count; e++)
        for (int side = 0; side < sp_mesh_shape(&s->model.mesh, e)->sides; side++)
            load_side(s, e, side, where, component, traction);
}

void specimen_press(specimen *s, surface where, ramp pressure)
{
    specimen_pull(s, where, -1, pressure);
}

void specimen_heat(specimen *s, ramp rise)
{
    s->model.cases.subcases.at[last_subcase(s)].thermal = SP_TEMPERATURE;
    for (int n = 0; n < s->model.mesh.nodes.count; n++)
        ADD(s, cases.temperatures,
            (sp_temperature){ last_subcase(s), n, ROOM_TEMPERATURE + ramp_at(s, rise, n) });
}

/* The force per unit mass is gravity X + spin^2 (I - Z Z') (x - origin). */
void specimen_accelerate(specimen *s, double gravity, double spin)
{
    const sp_frame *own = &s->model.frames.at[OWN_FRAME];
    double(*force)[4] = s->model.cases.subcases.at[last_subcase(s)].body;

    s->gravity = gravity;
    s->spin = spin;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            force[i][j] = spin * spin * ((i == j) - own->axes[2][i] * own->axes[2][j]);
        force[i][3] = gravity * own->axes[0][i] - sp_dot(force[i], own->origin);
    }
}

/* Subdivision keeps the problem: its geometry, fields, loads and supports. */
#include "mesh/locate.h"
#include "physics/loads.h"
#include "physics/totals.h"
#include "space/holds.h"
#include "unit/subdivide.h"

/* A domain and a solution on it, which must not be copied. */
typedef struct {
    sp_domain domain;
    sp_solution solution;
} reading;

typedef sp_status opener(const sp_domain *domain, sp_solution *solution, sp_error *failure);

static void open_reading(const sp_model *model, opener *open, reading *r)
{
    OK(sp_domain_open(model, &r->domain, &err));
    OK(open(&r->domain, &r->solution, &err));
}

static void close_reading(reading *r)
{
    sp_solution_close(&r->solution);
    sp_domain_close(&r->domain);
}

static void split_twice(sp_model *model, uint64_t seed)
{
    OK(split_at_random(model, 0.12, -1, &seed));
    OK(split_at_random(model, 0.02, -1, &seed));
}

/* Add noise to `start`, at random orders from 2 to `highest`. */
static void store_noise(const sp_field *start, int highest, int loads, double size,
                        sp_stored_field *stored, uint64_t *seed)
{
    const sp_topology *topology = start->topology;
    int *order = sp_entity_orders(topology, NULL, &err);
    sp_field field;

    CHECK(order, "%s", err.message);
    for (int entity = topology->first[1]; entity < sp_topology_count(topology); entity++)
        order[entity] = 2 + random_below(seed, highest - 1);
    OK(sp_field_new(topology, order, 3, loads, &field, &err));
    sp_field_copy(start, &field);
    for (int i = 0; i < 3 * loads * field.functions; i++)
        field.value[i] += size * (random_real(seed) - 0.5);
    OK(sp_field_store(&field, stored, &err));
    sp_field_free(&field);
    free(order);
}

static sp_model with_random_fields(mixed_cube cube)
{
    sp_model model = mixed_cube_model(cube);
    sp_domain domain;

    OK(sp_domain_open(&model, &domain, &err));
    store_noise(&domain.geometry, 4, 1, 1e-3, &model.geometry, &cube.seed);
    store_noise(&domain.geometry, 5, 2, 1, &model.previous, &cube.seed);
    sp_domain_close(&domain);
    model.cases.subcases.at->thermal = SP_TEMPERATURE;
    for (int n = 0; n < model.mesh.nodes.count; n++)
        OK(SP_PUSH(&model.cases.temperatures, &err,
                   (sp_temperature){ 0, n, random_real(&cube.seed) }));
    return model;
}

/* The second load of the previous solution, and the temperature. */
static void fields_at(const reading *r, const sp_field *previous, const sp_piece *piece,
                      const double xi[3], sp_dual values[4])
{
    sp_field_at(previous, 1, piece, xi, values);
    sp_field_at(&r->solution.temperature, 0, piece, xi, values + 3);
}

static bool has_tetrahedra(const sp_mesh *mesh, int id)
{
    for (int e = 0; e < mesh->elements.count; e++)
        if (mesh->elements.at[e].id == id && mesh->elements.at[e].shape == SP_TET)
            return true;
    return false;
}

/* A tetrahedron cannot hold a pyramid's rational functions, so those that shed one are left out. */
static void compare_fields(const reading r[2], const sp_field previous[2], uint64_t seed)
{
    const sp_mesh *coarse = &r[0].domain.model->mesh, *fine = &r[1].domain.model->mesh;

    for (int e = 0, parent = 0; e < fine->elements.count; e++) {
        double xi[3] = { random_real(&seed), random_real(&seed), random_real(&seed) }, was[3];
        sp_dual got[4], wanted[4];
        parent += coarse->elements.at[parent].id != fine->elements.at[e].id;
        sp_piece whole = sp_element_piece(&r[0].domain.topology, parent);
        sp_piece piece = sp_element_piece(&r[1].domain.topology, e);
        if (whole.shape->kind == SP_PYRAMID && has_tetrahedra(fine, fine->elements.at[e].id))
            continue;
        sp_shape_clamp(piece.shape, xi);
        sp_place place = sp_mapping_at(&r[1].domain.geometry, &piece, xi);
        sp_shape_centre(whole.shape, was);
        CHECK_NEAR(sp_mapping_invert(&r[0].domain.geometry, &whole, place.x, was), 0, 1e-9);
        fields_at(&r[0], &previous[0], &whole, was, wanted);
        fields_at(&r[1], &previous[1], &piece, xi, got);
        for (int c = 0; c < 4; c++)
            CHECK_NEAR(got[c].value, wanted[c].value, 1e-7);
    }
}

static void fields(void)
{
    for (int run = 0; run < 8; run++) {
        int shape = (int[]){ SP_TET, SP_WEDGE, SP_BRICK, ALL_SHAPES }[run / 2];
        mixed_cube cube = { shape, shape < SP_BRICK ? 1 : 2, 1 + run % 2, run, warp };
        sp_model models[2] = { with_random_fields(cube), with_random_fields(cube) };
        sp_field previous[2];
        reading r[2];
        OK(split_at_random(&models[1], shape < SP_BRICK ? 0.4 : 0.05, -1, &cube.seed));
        OK(split_at_random(&models[1], 0.005, -1, &cube.seed));
        CHECK(models[1].split.count > 0, "nothing was split");
        for (int i = 0; i < 2; i++) {
            open_reading(&models[i], sp_solution_open_zero, &r[i]);
            OK(sp_domain_field(&r[i].domain, &models[i].previous, "", 2, &previous[i], &err));
        }
        compare_fields(r, previous, run);
        for (int i = 0; i < 2; i++) {
            sp_field_free(&previous[i]);
            close_reading(&r[i]);
            sp_model_free(&models[i]);
        }
    }
}

/* A mapping that is stored at order 4 but is straight needs only order 1 where it is split. */
static void straight(void)
{
    sp_model model = mixed_cube_model((mixed_cube){ ALL_SHAPES, 2, 2, 1, NULL });
    sp_domain domain;

    OK(sp_domain_open(&model, &domain, &err));
    store_noise(&domain.geometry, 4, 1, 0, &model.geometry, &(uint64_t){ 1 });
    sp_domain_close(&domain);
    OK(split_at_random(&model, 1, -1, &(uint64_t){ 1 }));
    CHECK(model.geometry.order.count > 0, "the mapping is lost");
    for (int entity = 0; entity < model.geometry.order.count; entity++)
        CHECK(model.geometry.order.at[entity] <= 1, "entity %d", entity);
    sp_model_free(&model);
}

/* Random loads on the boundary, which is listed as one surface, on nodes and for an influence. */
static void load_at_random(sp_model *model, uint64_t seed)
{
    sp_topology topology;

    OK(sp_topology_build(&model->mesh, &topology, &err));
    for (int e = 0; e < model->mesh.elements.count; e++) {
        for (int side = 0; side < sp_mesh_shape(&model->mesh, e)->sides; side++) {
            sp_side_load load = { .element = e, .side = side };
            if (!sp_topology_is_boundary(&topology, sp_topology_side(&topology, e, side)))
                continue;
            for (int c = 0; c < 4; c++) {
                load.pressure[c] = random_real(&seed);
                load.traction[c][c % 3] = random_real(&seed);
            }
            SP_PUSH(&model->cases.side_loads, &err, load);
            SP_PUSH(&model->boundary.sides, &err, (sp_surface_side){ e, side, 0, 0.25 });
        }
        SP_PUSH(&model->cases.forces, &err, (sp_force){ 0, e % 8, { 0.1, random_real(&seed) } });
        SP_PUSH(&model->targets, &err, (sp_target){ 0, e, { 1, 0, random_real(&seed), 2 } });
        SP_PUSH(&model->boundary.flaws, &err, (sp_flaw){ e, 0.5, 0 });
    }
    SP_PUSH(&model->boundary.surfaces, &err, (sp_surface){ .kind = SP_FREE_FORM });
    OK(SP_PUSH(&model->influences, &err, 0));
    sp_topology_free(&topology);
}

/* The work of a load in the displacement x_j along direction i; with j = 3, its resultant. */
static void measure_work(const sp_model *model, int load, double work[4][3])
{
    reading r;

    open_reading(model, sp_solution_open_zero, &r);
    const sp_field *u = &r.solution.displacement;
    double *force = sp_alloc(3 * (size_t)u->functions, sizeof *force, &err);
    CHECK(force, "%s", err.message);
    OK(sp_residual(&r.solution, load, NULL, force, &err));
    memset(work, 0, 4 * sizeof *work);
    for (int n = 0; n < model->mesh.nodes.count; n++)
        for (int j = 0; r.domain.topology.site[n] == n && j < 4; j++)
            sp_add_scaled(j < 3 ? model->mesh.nodes.at[n].x[j] : 1, force + 3 * u->first[n],
                          work[j]);
    free(force);
    close_reading(&r);
}

static void check_surface_is_boundary(const sp_model *model)
{
    sp_topology topology;
    int sides = 0;

    OK(sp_topology_build(&model->mesh, &topology, &err));
    for (int entity = 0; entity < sp_topology_count(&topology); entity++)
        sides += sp_topology_is_boundary(&topology, entity);
    CHECK_EQUAL(model->boundary.sides.count, sides);
    for (int i = 0; i < sides; i++) {
        const sp_surface_side *row = &model->boundary.sides.at[i];
        int side = sp_topology_side(&topology, row->element, row->side);
        CHECK(sp_topology_is_boundary(&topology, side) && row->doubt == 0.25, "row %d", i);
    }
    sp_topology_free(&topology);
}

static void loads(void)
{
    for (int shape = SP_TET; shape <= ALL_SHAPES; shape++) {
        sp_model model = mixed_cube_model((mixed_cube){ shape, 2, 1 + shape % 2, shape, NULL });
        double before[2][4][3], after[4][3];
        load_at_random(&model, shape);
        for (int load = 0; load < 2; load++)
            measure_work(&model, load, before[load]);
        int last = model.mesh.elements.count - 1, id = model.mesh.elements.at[last].id;
        OK(SP_PUSH(&model.singularities, &err,
                   (sp_singularity){ .cause = SP_POINT_LOAD, .element = last }));
        split_twice(&model, shape);
        CHECK_EQUAL(model.mesh.elements.at[model.singularities.at->element].id, id);
        for (int load = 0; load < 2; load++) {
            measure_work(&model, load, after);
            for (int j = 0; j < 4; j++)
                CHECK_NEAR(sp_distance(after[j], before[load][j]), 0, 1e-11);
        }
        check_surface_is_boundary(&model);
        CHECK_EQUAL(model.boundary.flaws.count, model.mesh.elements.count);
        sp_model_free(&model);
    }
}

static void hold(sp_model *model, int node, int components, const double value[3])
{
    if (components)
        OK(SP_PUSH(&model->cases.supports, &err, (sp_support){ 0, node, components }));
    for (int c = 0; c < 3; c++)
        if (components >> c & 1 && value[c] != 0)
            OK(SP_PUSH(&model->cases.enforced, &err, (sp_enforced){ 0, node, c, value[c] }));
}

/* Rollers on three faces, and the face x = 1 moved by 1: a stress of E along x, and no other. */
static void patch(void)
{
    for (int run = 0; run < 2 * (ALL_SHAPES - SP_TET + 1); run++) {
        sp_model model = mixed_cube_model((mixed_cube){ SP_TET + run / 2, 2, 1 + run % 2, run, 0 });
        double pull = 0;
        reading r;
        for (int n = 0; n < model.mesh.nodes.count; n++) {
            const double *x = model.mesh.nodes.at[n].x;
            hold(&model, n, (x[0] == 0 || x[0] == 1) + 2 * (x[1] == 0) + 4 * (x[2] == 0),
                 (double[3]){ x[0] });
        }
        split_twice(&model, run);
        solve_directly(&model);
        open_reading(&model, sp_solution_open, &r);
        for (int e = 0; e < model.mesh.elements.count; e++) {
            sp_state state = sp_solution_at(&r.solution, 0, e, (double[]){ 0.1, 0.2, 0.3 }, NULL);
            for (int c = 0; c < 6; c++)
                CHECK_NEAR(state.stress[c], c == 0, 1e-9);
        }
        double *reactions = sp_reactions(&r.solution, 0, &err);
        CHECK(reactions, "%s", err.message);
        for (int n = 0; n < model.mesh.nodes.count; n++)
            pull += model.mesh.nodes.at[n].x[0] > 0.5 ? reactions[3 * n] : 0;
        CHECK_NEAR(pull, 1, 1e-9);
        free(reactions);
        close_reading(&r);
        sp_model_free(&model);
    }
}

/* The area of the surface that is held, once for each direction, and the same for the length of the
 * edges that lie along those of the cube. */
static void measure_held(const sp_model *model, int set, double held[2])
{
    sp_domain domain;
    sp_holds holds;

    OK(sp_domain_open(model, &domain, &err));
    OK(sp_holds_find(&domain, set, &holds, &err));
    held[0] = held[1] = 0;
    for (int entity = domain.topology.first[1]; entity < domain.topology.first[3]; entity++) {
        sp_piece piece = sp_entity_piece(&domain.topology, entity);
        sp_place centre = sp_mapping_at_centre(&domain.geometry, &piece);
        int faces = 0;
        for (int i = 0; i < 3; i++)
            faces += fabs(centre.x[i] - 0.5) > 0.5 - 1e-9;
        if (faces == 3 - piece.shape->dim)
            held[piece.shape->dim - 1] += sp_holds_at(&holds, entity).count *
                                          sp_piece_measure(&domain.geometry, &piece, &err);
    }
    sp_holds_free(&holds);
    sp_domain_close(&domain);
}

/* In meshes this coarse, many sides merely join supported nodes. */
static void random_supports(void)
{
    for (uint64_t run = 0; run < 100; run++) {
        uint64_t seed = run;
        mixed_cube cube = { SP_TET + run % 5, 1 + run / 5 % 2, 1 + run / 10 % 2, run, NULL };
        sp_model model = mixed_cube_model(cube);
        double before[2][2], after[2];
        OK(SP_PUSH(&model.cases.subcases, &err, (sp_subcase){ .id = 2, .support_set = 1 }));
        for (int set = 0; set < 2; set++) {
            for (int n = 0; n < model.mesh.nodes.count; n++)
                if (random_real(&seed) < 0.85)
                    OK(SP_PUSH(&model.cases.supports, &err,
                               (sp_support){ set, n, set ? 7 : 1 + random_below(&seed, 7) }));
            measure_held(&model, set, before[set]);
        }
        split_twice(&model, run);
        for (int set = 0; set < 2; set++) {
            measure_held(&model, set, after);
            CHECK_NEAR(after[0], before[set][0], 1e-10);
            CHECK_NEAR(after[1], before[set][1], 1e-10);
        }
        sp_model_free(&model);
    }
}

static void to_quarter_ring(double x[3])
{
    double r = 1 + x[0], theta = x[1] * SP_PI / 2;

    x[0] = r * cos(theta);
    x[1] = r * sin(theta);
}

/* A ring of radii 1 and 2 in plane strain, with its bore moved out by 1. Only the nodes of the
 * bore have the cylindrical frame. By Lame, u = a r + b / r with b = 4 a / (1 - 2 nu).
 * The tolerance is for a mesh of two quadratic arcs to the quarter. */
static void curved_supports(void)
{
    const double a = 1 / 11.0, b = 10 * a, mu = 1 / 2.6, lambda = 1.5 * mu;
    const double pressure = 2 * mu * b - 2 * (lambda + mu) * a;

    for (int shape = SP_TET; shape <= ALL_SHAPES; shape++) {
        sp_model model = mixed_cube_model((mixed_cube){ shape, 2, 2, shape, to_quarter_ring });
        sp_frame cylindrical = sp_basic_frame;
        reading r;
        cylindrical.kind = SP_CYLINDRICAL;
        OK(SP_PUSH(&model.frames, &err, cylindrical));
        for (int n = 0; n < model.mesh.nodes.count; n++) {
            const double *x = model.mesh.nodes.at[n].x;
            bool bore = hypot(x[0], x[1]) < 1.001, left = x[0] < 1e-9, front = x[1] < 1e-9;
            int planes = bore ? 1 + 2 * (left || front) : left + 2 * front;
            model.mesh.nodes.at[n].frame = bore;
            hold(&model, n, planes + 4 * (x[2] == 0 || x[2] == 1), (double[3]){ bore });
        }
        split_twice(&model, shape);
        OK(sp_model_set_order(&model, 3, &err));
        solve_directly(&model);
        open_reading(&model, sp_solution_open, &r);
        for (int n = 0; n < model.mesh.nodes.count; n++) {
            const double *x = model.mesh.nodes.at[n].x;
            double radius = hypot(x[0], x[1]), u[3];
            sp_field_at_node(&r.solution.displacement, 0, n, u);
            CHECK_NEAR((u[0] * x[0] + u[1] * x[1]) / radius, a * radius + b / radius, 5e-3);
        }
        CHECK_NEAR(sp_strain_energy(&r.solution, 0, &err) / (pressure * SP_PI / 4), 1, 2e-3);
        close_reading(&r);
        sp_model_free(&model);
    }
}

int main(int argc, char **argv)
{
    const named_test tests[] = {
        { "fields", fields },
        { "straight", straight },
        { "loads", loads },
        { "patch", patch },
        { "random-supports", random_supports },
        { "curved-supports", curved_supports },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

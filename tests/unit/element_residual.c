/* The element residual method, against the true errors of problems with known solutions. */
#include "adapt/element_residual.h"
#include "base/threads.h"
#include "base/vector.h"
#include "mesh/interpolate.h"
#include "physics/totals.h"
#include "support/mixed_cube.h"
#include "unit/check.h"

static sp_error err;

#define OK(call) CHECK_OK(call, &err)

static const double mu = 1 / 2.6, lambda = 1.5 / 2.6; /* of the cube's material */

/* The square of the true error of a solution, in the energy norm. */
typedef double true_error(const sp_solution *solution);

enum { ELEMENTS_MAX = 64 };

typedef struct {
    double element[ELEMENTS_MAX];
    double estimated, actual; /* both squared */
} verdict;

/* Of the model's solution, or of no displacement if it has none. */
static verdict judge(const sp_model *model, true_error *actual)
{
    verdict v = { 0 };
    sp_domain domain;
    sp_solution solution;
    sp_holds holds;

    CHECK(model->mesh.elements.count <= ELEMENTS_MAX, "too many elements");
    OK(sp_domain_open(model, &domain, &err));
    if (sp_model_has(model, SP_PART_SOLUTION))
        OK(sp_solution_open(&domain, &solution, &err));
    else
        OK(sp_solution_open_zero(&domain, &solution, &err));
    OK(sp_holds_find(&domain, 0, &holds, &err));
    OK(sp_element_residuals(&solution, 0, &holds, v.element, &err));
    v.actual = actual ? actual(&solution) : 0;
    for (int e = 0; e < model->mesh.elements.count; e++)
        v.estimated += v.element[e];
    sp_holds_free(&holds);
    sp_solution_close(&solution);
    sp_domain_close(&domain);
    return v;
}

static bool at_end(double t)
{
    return t == 0 || t == 1;
}

static void hold(sp_model *model, int node, int components)
{
    if (components)
        OK(SP_PUSH(&model->cases.supports, &err, (sp_support){ 0, node, components }));
}

static void press_face(sp_model *model, double x, double pressure)
{
    for (int e = 0; e < model->mesh.elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(&model->mesh, e);
        for (int side = 0; side < shape->sides; side++) {
            const sp_entity *part = &shape->entity[shape->first_side + side];
            sp_side_load load = { .element = e, .side = side };
            bool on_face = true;
            for (int c = 0; c < sp_shapes[part->kind].corners; c++) {
                int node = model->mesh.elements.at[e].node[part->corner[c]];
                on_face &= model->mesh.nodes.at[node].x[0] == x;
                load.pressure[c] = pressure;
            }
            if (on_face)
                OK(SP_PUSH(&model->cases.side_loads, &err, load));
        }
    }
}

/* A length of a long square bar that hangs by its sides: mu lap(u_z) = -1, as in torsion. The
 * stress has weak singularities along the edges. */
static sp_model hanging_bar(int shape, int cells)
{
    sp_model model = mixed_cube_model((mixed_cube){ shape, cells, 2, shape, NULL });

    for (int n = 0; n < model.mesh.nodes.count; n++) {
        const double *x = model.mesh.nodes.at[n].x;
        hold(&model, n, at_end(x[0]) || at_end(x[1]) ? 7 : 3 * at_end(x[2]));
    }
    model.cases.subcases.at->body[2][3] = 1;
    return model;
}

/* Galerkin's error is orthogonal to his solution, so its energy is the difference of the two. */
static double bar_error(const sp_solution *solution)
{
    double sum = 0;

    for (int n = 1; n < 2000; n += 2)
        sum += tanh(n * SP_PI / 2) / pow(n, 5);
    return (1.0 / 12 - 16 * sum / pow(SP_PI, 5)) / mu - 2 * sp_strain_energy(solution, 0, &err);
}

static const sp_frame spherical = { 1, SP_SPHERICAL,
                                    .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };

static void to_sector(const double unit[3], double x[3])
{
    sp_frame_position(&spherical, (double[]){ 1 + unit[0], 60 + 40 * unit[1], 40 * unit[2] }, x);
}

static void sample_sector(void *context, const sp_piece *piece, const sp_tabulation *table,
                          double *out, sp_error *failure)
{
    static sp_place places[SP_POINTS_MAX];
    double x[3];

    (void)failure;
    sp_mapping_sample(context, piece, table, places);
    for (int q = 0; q < table->count; q++) {
        to_sector(places[q].x, x);
        for (int c = 0; c < 3; c++)
            out[c * table->count + q] = x[c];
    }
}

static void bend_to_sector(sp_model *model)
{
    sp_domain domain;
    sp_field mapping;

    OK(sp_model_set_order(model, SP_ORDER_MAX, &err));
    OK(sp_domain_open(model, &domain, &err));
    OK(sp_domain_unknowns(&domain, 1, &mapping, &err));
    for (int entity = 0; entity < sp_topology_count(&domain.topology); entity++)
        sp_field_interpolate(&mapping, 0, entity, sample_sector, &domain.geometry, &err);
    OK(sp_field_store(&mapping, &model->geometry, &err));
    for (int n = 0; n < model->mesh.nodes.count; n++)
        to_sector(model->mesh.nodes.at[n].x, model->mesh.nodes.at[n].x);
    sp_field_free(&mapping);
    sp_domain_close(&domain);
}

/* A sector of a hollow sphere of radii 1 and 2 under a unit pressure, on rollers that turn. */
static sp_model hollow_sphere(int shape, int cells)
{
    sp_model model = mixed_cube_model((mixed_cube){ shape, cells, 2, shape, NULL });

    OK(SP_PUSH(&model.frames, &err, spherical));
    for (int n = 0; n < model.mesh.nodes.count; n++) {
        sp_node *node = &model.mesh.nodes.at[n];
        node->frame = 1;
        hold(&model, n, 2 * at_end(node->x[1]) + 4 * at_end(node->x[2]));
    }
    press_face(&model, 0, 1);
    bend_to_sector(&model);
    return model;
}

/* By Lame the stress is (1 - 8 / r^3) / 7 along the radius and (1 + 4 / r^3) / 7 across it. */
static double sphere_error(const sp_solution *solution)
{
    static sp_samples samples;
    double sum = 0;

    for (int e = 0; e < solution->domain->model->mesh.elements.count; e++) {
        sp_tabulation_key key = { .points = SP_GAUSS, .density = 9 };
        CHECK(sp_solution_place(solution, e, key, &samples, &err), "%s", err.message);
        sp_solution_sample(solution, 0, &samples);
        for (int q = 0; q < samples.table->count; q++) {
            double *n = samples.place[q].x, *gap = samples.state[q].stress;
            double fading = 4 / pow(sp_normalise(n), 3);
            for (int i = 0; i < 3; i++) {
                gap[i] -= (1 + fading - 3 * fading * n[i] * n[i]) / 7;
                gap[3 + i] += 3 * fading * n[i] * n[(i + 1) % 3] / 7;
            }
            sum += samples.table->point[q].weight * samples.place[q].measure *
                   sp_law_energy((sp_law){ lambda, mu, NULL }, NULL, gap);
        }
    }
    return sum;
}

/* The estimate of the norm must be within a factor of two of the truth. Linear elements are so far
 * from it that their jumps mislead, and may be overrated more. Frees the model. */
static void check_effectivity(sp_model model, true_error *actual, int lowest, int highest)
{
    for (int order = lowest; order <= highest; order++) {
        OK(sp_model_set_order(&model, order, &err));
        solve_directly(&model);
        verdict v = judge(&model, actual);
        double effectivity = sqrt(v.estimated / v.actual);
        printf("%.2f%c", effectivity, order < highest ? ' ' : '\n');
        CHECK(effectivity > 0.5 && effectivity < (order == 1 ? 5 : 2), "%g at order %d",
              effectivity, order);
    }
    sp_model_free(&model);
}

static void singular(void)
{
    check_effectivity(hanging_bar(SP_TET, 1), bar_error, 1, 6);
    check_effectivity(hanging_bar(SP_PYRAMID, 2), bar_error, 1, 3);
    check_effectivity(hanging_bar(SP_WEDGE, 2), bar_error, 1, 6);
    check_effectivity(hanging_bar(SP_BRICK, 2), bar_error, 1, 6);
    check_effectivity(hanging_bar(ALL_SHAPES, 2), bar_error, 1, 3);
}

static void curved(void)
{
    for (int shape = SP_TET; shape <= SP_BRICK; shape++)
        check_effectivity(hollow_sphere(shape, shape < SP_WEDGE ? 1 : 2), sphere_error, 1, 6);
}

static void highest_orders(void)
{
    check_effectivity(hanging_bar(SP_TET, 1), bar_error, 7, SP_ORDER_MAX);
    check_effectivity(hanging_bar(SP_BRICK, 2), bar_error, SP_ORDER_MAX, SP_ORDER_MAX);
    check_effectivity(hollow_sphere(SP_PYRAMID, 1), sphere_error, SP_ORDER_MAX, SP_ORDER_MAX);
}

/* A warm column of two materials between rollers, under its weight and a pressure. The
 * displacement is quadratic in each material, and the orders vary from 2 to 4. */
static void exact(void)
{
    sp_model model = mixed_cube_model((mixed_cube){ ALL_SHAPES, 2, 2, 1, NULL });

    OK(SP_PUSH(&model.cases.materials, &err, (sp_material){ 2, 30, 0.2, 3, .expansion = 0.1 }));
    for (int e = 0; e < model.mesh.elements.count; e++) {
        sp_element *element = &model.mesh.elements.at[e];
        for (int c = 0; c < sp_shapes[element->shape].corners; c++)
            element->material |= model.mesh.nodes.at[element->node[c]].x[0] > 0.5;
        model.orders.at[e] = 2 + e % 3;
    }
    for (int n = 0; n < model.mesh.nodes.count; n++) {
        const double *x = model.mesh.nodes.at[n].x;
        hold(&model, n, (x[0] == 1) + 2 * at_end(x[1]) + 4 * at_end(x[2]));
        OK(SP_PUSH(&model.cases.temperatures, &err, (sp_temperature){ 0, n, 5 * x[0] }));
    }
    model.cases.subcases.at->thermal = SP_TEMPERATURE;
    model.cases.subcases.at->body[0][3] = 1;
    press_face(&model, 0, 2);
    double unsolved = judge(&model, NULL).estimated;
    solve_directly(&model);
    CHECK_NEAR(judge(&model, NULL).estimated / unsolved, 0, 1e-20);
    sp_model_free(&model);
}

/* With no displacement, a force is all the residual there is, unless a support takes it. */
static void midside_force(void)
{
    sp_model model = mixed_cube_model((mixed_cube){ SP_TET, 2, 2, 1, NULL });
    int node = model.mesh.elements.at->node[4];

    OK(SP_PUSH(&model.cases.forces, &err, (sp_force){ 0, node, { 0, 1, 0 } }));
    verdict v = judge(&model, NULL);
    for (int e = 0; e < model.mesh.elements.count; e++) {
        bool touches = false;
        for (int i = 0; i < SP_NODES_MAX; i++)
            touches |= model.mesh.elements.at[e].node[i] == node;
        CHECK(touches ? v.element[e] > 0 : v.element[e] == 0, "%g in %d", v.element[e], e);
    }
    hold(&model, node, 2);
    CHECK_NEAR(judge(&model, NULL).estimated, 0, 0);
    sp_model_free(&model);
}

static void threads(void)
{
    sp_model model = hanging_bar(ALL_SHAPES, 2);

    solve_directly(&model);
    sp_threads_set(1);
    verdict alone = judge(&model, NULL);
    sp_threads_set(3);
    verdict together = judge(&model, NULL);
    for (int e = 0; e < model.mesh.elements.count; e++)
        CHECK_NEAR(together.element[e], alone.element[e], 0);
    sp_model_free(&model);
}

int main(int argc, char **argv)
{
    const named_test tests[] = {
        { "singular", singular },
        { "curved", curved },
        { "highest-orders", highest_orders },
        { "exact", exact },
        { "midside-force", midside_force },
        { "threads", threads },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

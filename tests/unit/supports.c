/* What supports at the nodes mean for the faces between them. */
#include "base/vector.h"
#include "physics/totals.h"
#include "support/analysis.h"
#include "support/problems.h"
#include "unit/check.h"

/* Enough to strain a specimen by about 1e-3. */
static const double gravity = 1e9;

static recipe untidy(int filling, int edges, double distortion)
{
    return (recipe){ filling,        edges,      .cells = { 2, 2, 1 },
                     .poisson = 0.3, distortion, .shuffled = true,
                     .placed = true, .seed = 1 };
}

static bool face_is_on(const specimen *s, const sp_piece *face, surface where)
{
    for (int c = 0; c < face->shape->corners; c++)
        if (!specimen_is_on(s, face->entity[c], where))
            return false;
    return true;
}

typedef double profile(const specimen *s, const double x[3]);

/* How far a component of the displacement strays from `wanted`, or from 0 if that is NULL, at
 * points all over a surface that are not nodes. */
static double stray(const analysis *a, surface where, int component, profile *wanted)
{
    const sp_topology *topology = &a->domain.topology;
    double worst = -1, direction[3][3];

    for (int entity = topology->first[2]; entity < topology->first[3]; entity++) {
        sp_piece face = sp_entity_piece(topology, entity);
        sp_point point[SP_POINTS_MAX];
        int count =
            face_is_on(a->s, &face, where) ? sp_points_make(face.shape, SP_GAUSS, 4, point) : 0;
        for (int q = 0; q < count; q++) {
            sp_place place = sp_mapping_at(&a->solution.mapping, &face, point[q].xi);
            sp_dual u[3];
            sp_field_at(&a->solution.displacement, 0, &face, point[q].xi, u);
            sp_frame_directions(&a->s->model.frames.at[OWN_FRAME], place.x, direction);
            double got =
                sp_dot(direction[component], (double[]){ u[0].value, u[1].value, u[2].value });
            worst = fmax(worst, fabs(got - (wanted ? wanted(a->s, place.x) : 0)));
        }
    }
    CHECK(worst >= 0, "the surface has no faces");
    return worst;
}

static void clamp(specimen *s, surface where)
{
    for (int component = 0; component < 3; component++)
        specimen_hold(s, where, component, 0);
}

static void check_flat_faces(int edges, int order)
{
    specimen s;
    analysis a;

    specimen_make(&box, untidy(MIXED, edges, 0.2), &s);
    const surface wall = { 0, s.recipe.size[0] }, floor = { 2, 0 };
    clamp(&s, wall);
    specimen_hold(&s, floor, 2, 0);
    specimen_accelerate(&s, gravity, 0);
    choose_orders(&s, order, order);
    analyse(&s, SP_SOLVER_DIRECT, &a);
    double slide = stray(&a, floor, 0, NULL);
    CHECK(slide > 1e-2, "order %d: the rollers slide by only %g", order, slide);
    CHECK(stray(&a, floor, 2, NULL) < 1e-12 * slide, "order %d", order);
    for (int component = 0; component < 3; component++)
        CHECK(stray(&a, wall, component, NULL) < 1e-12 * slide, "order %d", order);
    analysis_close(&a);
}

static void flat_faces_are_held(void)
{
    for (int order = 1; order <= SP_ORDER_MAX; order++) {
        check_flat_faces(CURVED, order);
        if (order <= 4)
            check_flat_faces(LINEAR, order);
    }
}

/* The bore of a tube is on rollers, and is dragged along them. On facets of 15 degrees, each
 * further order follows the turning normal better by at least that angle in radians. */
static void curved_faces_are_held(void)
{
    for (int order = 2; order <= SP_ORDER_MAX; order++) {
        recipe wanted = untidy(order % 2 ? TETS : MIXED, CURVED, 0);
        specimen s;
        analysis a;
        memcpy(wanted.cells, (int[]){ 1, 4, 1 }, sizeof wanted.cells);
        specimen_make(problem_find("cylinder")->body, wanted, &s);
        const surface bore = { 0, s.recipe.size[0] };
        specimen_hold(&s, bore, 0, 0);
        specimen_hold(&s, (surface){ 1, 0 }, 1, 0);
        specimen_hold(&s, (surface){ 2, 0 }, 2, 0);
        specimen_accelerate(&s, gravity, 0);
        choose_orders(&s, order, order);
        analyse(&s, SP_SOLVER_DIRECT, &a);
        double leak = stray(&a, bore, 0, NULL) / stray(&a, bore, 1, NULL);
        CHECK(leak < pow(15 * SP_PI / 180, order), "order %d: %g of the sliding", order, leak);
        analysis_close(&a);
    }
}

static double dish(const specimen *s, const double x[3])
{
    const sp_frame *own = &s->model.frames.at[OWN_FRAME];
    double arm[3];

    sp_subtract(x, own->origin, arm);
    double u = sp_dot(arm, own->axes[0]), v = sp_dot(arm, own->axes[1]);
    return 1e-3 * (1 + u - v) + 1e-4 * (u * u - 3 * u * v + 2 * v * v);
}

static void enforced_values_are_interpolated(void)
{
    for (int order = 2; order <= 6; order++) {
        const surface floor = { 2, 0 };
        specimen s;
        analysis a;
        specimen_make(&box, untidy(MIXED, CURVED, 0), &s);
        for (int n = 0; n < s.model.mesh.nodes.count; n++)
            for (int c = 0; c < 3 && specimen_is_on(&s, n, floor); c++)
                specimen_hold_node(&s, n, c, c == 2 ? dish(&s, s.model.mesh.nodes.at[n].x) : 0);
        choose_orders(&s, 2, order);
        analyse(&s, SP_SOLVER_DIRECT, &a);
        CHECK(stray(&a, floor, 2, dish) < 1e-13, "order %d", order);
        analysis_close(&a);
    }
}

/* In a slab that can only sag between its two held faces, the stress along the load falls
 * linearly through 0 at the middle, and the others are nu / (1 - nu) of it. */
static void sagging_stress(const specimen *s, const double x[3], double stress[6])
{
    stress[0] = MASS_DENSITY * gravity * (s->recipe.size[0] / 2 - x[0]);
    stress[1] = stress[2] = stress[0] * s->recipe.poisson / (1 - s->recipe.poisson);
}

/* The slab is one linear cell thick, so every corner of the cell is held along x. */
static void joining_sides_stay_free(void)
{
    for (int filling = 0; filling < FILLINGS; filling++)
        for (int across = 2; across <= 3; across++) {
            recipe wanted = untidy(filling, LINEAR, 0);
            specimen s;
            analysis a;
            memcpy(wanted.cells, (int[]){ 1, across, across }, sizeof wanted.cells);
            specimen_make(&box, wanted, &s);
            for (int i = 0; i < 6; i++)
                specimen_hold(&s, (surface){ i % 3, i < 3 ? 0 : s.recipe.size[i % 3] }, i % 3, 0);
            specimen_accelerate(&s, gravity, 0);
            choose_orders(&s, 2, 4);
            analyse(&s, SP_SOLVER_DIRECT, &a);
            double error = stress_error(&a, 0, sagging_stress);
            CHECK(error < 1e-7, "%d x %d %s: %g", across, across, filling_names[filling], error);
            analysis_close(&a);
        }
}

static void check_midside_supports(const analysis *a, const bool *held)
{
    const specimen *s = a->s;
    double *reaction = sp_reactions(&a->solution, 0, &a->s->err), total[3] = { 0 }, u[3];

    CHECK(reaction, "%s", s->err.message);
    for (int n = 0; n < s->model.mesh.nodes.count; n++) {
        sp_field_at_node(&a->solution.displacement, 0, n, u);
        CHECK(held[n] ? sp_norm(u) < 1e-14 : sp_norm(u) > 1e-6, "node %d: %g", n, sp_norm(u));
        if (held[n])
            sp_add_scaled(1, reaction + 3 * (size_t)n, total);
    }
    const double *size = s->recipe.size;
    CHECK_NEAR(sp_norm(total) / (MASS_DENSITY * gravity * size[0] * size[1] * size[2]), 1, 1e-9);
    free(reaction);
}

static void midside_nodes_are_held_alone(void)
{
    for (int order = 2; order <= 6; order++) {
        bool held[200] = { false };
        specimen s;
        analysis a;
        specimen_make(&box, untidy(MIXED, CURVED, 0.2), &s);
        CHECK(s.model.mesh.nodes.count <= SP_COUNT(held), "too many nodes");
        for (int e = 0; e < s.model.mesh.elements.count; e++) {
            const sp_shape *shape = sp_mesh_shape(&s.model.mesh, e);
            const int *midside = s.model.mesh.elements.at[e].node + shape->corners;
            for (int i = 0; i < shape->edges; i++)
                held[midside[i]] = specimen_is_on(&s, midside[i], (surface){ 0, 0 });
        }
        for (int i = 0; i < 3 * s.model.mesh.nodes.count; i++)
            if (held[i / 3])
                specimen_hold_node(&s, i / 3, i % 3, 0);
        specimen_accelerate(&s, gravity, 0);
        choose_orders(&s, order, order);
        analyse(&s, SP_SOLVER_DIRECT, &a);
        check_midside_supports(&a, held);
        analysis_close(&a);
    }
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "flat", flat_faces_are_held },
        { "curved", curved_faces_are_held },
        { "enforced", enforced_values_are_interpolated },
        { "joins", joining_sides_stay_free },
        { "midside", midside_nodes_are_held_alone },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

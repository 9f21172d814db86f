/* Smoothing of nodal forces. A load is lumped by the assembler, which shares no code with the
 * smoother, and must come back doing the same work on the functions of a higher order. */
#include "physics/smooth.h"
#include "base/vector.h"
#include "physics/loads.h"
#include "support/problems.h"
#include "unit/check.h"

enum { HIGH_ORDER = 5, CELLS = 6 };

static const surface top = { 2, 10 }, end = { 0, 40 }, bottom = { 2, 0 };

/* The work of the first subcase on each function of this order, or of the deck's for 0. */
typedef struct {
    sp_domain domain;
    sp_solution zero;
    double (*work)[3];
} load_vector;

static void load_vector_open(specimen *s, int order, load_vector *v)
{
    sp_list_clear(&s->model.orders);
    CHECK(order == 0 || sp_model_set_order(&s->model, order, &s->err) == SP_OK, "no order");
    CHECK_OK(sp_domain_open(&s->model, &v->domain, &s->err), &s->err);
    CHECK_OK(sp_solution_open_zero(&v->domain, &v->zero, &s->err), &s->err);
    v->work = calloc((size_t)v->zero.displacement.functions, sizeof *v->work);
    CHECK(v->work, "no memory");
    CHECK_OK(sp_residual(&v->zero, 0, NULL, *v->work, &s->err), &s->err);
}

static void load_vector_close(load_vector *v)
{
    free(v->work);
    sp_solution_close(&v->zero);
    sp_domain_close(&v->domain);
}

static void add_force(specimen *s, int node, const double force[3])
{
    sp_force row = { 0, node, { force[0], force[1], force[2] } };

    CHECK_OK(SP_PUSH(&s->model.cases.forces, &s->err, row), &s->err);
}

/* Replace all loads by nodal forces of five digits, without those that are zero. */
static void lump(specimen *s)
{
    load_vector v;
    int ends[2];

    load_vector_open(s, 0, &v);
    const sp_topology *topology = &v.domain.topology;
    const int *first = v.zero.displacement.first;
    s->model.cases.forces.count = s->model.cases.side_loads.count = 0;
    for (int edge = topology->first[1]; edge < topology->first[2]; edge++) {
        sp_topology_edge_ends(topology, edge, ends);
        for (int i = 0; i < 2 && topology->node_on[edge] >= 0; i++)
            sp_add_scaled(-0.5, v.work[first[edge]], v.work[first[ends[i]]]);
    }
    for (int n = 0; n < s->model.mesh.nodes.count; n++) {
        double *force = v.work[first[topology->site[n]]];
        for (int i = 0; i < 3; i++)
            force[i] *= 1 + 2e-5 * (random_real(&s->random) - 0.5);
        if (sp_norm(force) > 1e-9)
            add_force(s, n, force);
    }
    load_vector_close(&v);
}

/* Smooth, and check that smoothing again does nothing. */
static void smooth(specimen *s)
{
    const sp_cases *cases = &s->model.cases;

    CHECK_OK(sp_smooth_loads(&s->model, &s->err), &s->err);
    int forces = cases->forces.count, side_loads = cases->side_loads.count;
    CHECK_OK(sp_smooth_loads(&s->model, &s->err), &s->err);
    CHECK(cases->forces.count == forces && cases->side_loads.count == side_loads, "changed again");
}

/* Lump, let `edit` change the forces, smooth, and compare. Frees the specimen. */
static void check_round_trip(specimen *s, void (*edit)(specimen *))
{
    load_vector before, after;
    int point_loads = s->model.cases.forces.count;
    double largest = 0;

    load_vector_open(s, HIGH_ORDER, &before);
    lump(s);
    if (edit)
        edit(s);
    smooth(s);
    CHECK(s->model.cases.forces.count == point_loads, "filling %d, edges %d: %d forces, not %d",
          s->recipe.filling, s->recipe.edges, s->model.cases.forces.count, point_loads);
    load_vector_open(s, HIGH_ORDER, &after);
    for (int f = 0; f < before.zero.displacement.functions; f++)
        largest = fmax(largest, sp_norm(before.work[f]));
    for (int f = 0; f < before.zero.displacement.functions; f++)
        CHECK_NEAR(sp_distance(before.work[f], after.work[f]), 0, 2e-4 * largest);
    load_vector_close(&before);
    load_vector_close(&after);
    specimen_free(s);
}

/* Run a test on boxes with faces of 4, 8, 3 and 6 nodes, in a random frame and numbering. */
static void on_each_face_kind(void (*test)(specimen *))
{
    for (int i = 0; i < 4; i++) {
        specimen s;
        recipe wanted = { .filling = i < 2 ? BRICKS : TETS,
                          .edges = i % 2 ? CURVED : LINEAR,
                          .cells = { CELLS, CELLS, 2 },
                          .shuffled = true,
                          .placed = true,
                          .seed = i + 1 };
        specimen_make(&box, wanted, &s);
        test(&s);
    }
}

/* The own coordinates of a corner of a side load. */
static const double *corner_of(const specimen *s, const sp_side_load *load, int corner)
{
    const sp_shape *shape = sp_mesh_shape(&s->model.mesh, load->element);
    const sp_entity *side = &shape->entity[shape->first_side + load->side];
    int own = side->corner[corner % sp_shapes[side->kind].corners];

    return specimen_ideal(s, s->model.mesh.elements.at[load->element].node[own]);
}

/* Give the loads so far another pressure where they reach past x = 20. */
static void change_far_half(specimen *s, double pressure)
{
    for (int i = 0; i < s->model.cases.side_loads.count; i++) {
        sp_side_load *load = &s->model.cases.side_loads.at[i];
        bool far = false;
        for (int c = 0; c < 4; c++)
            far |= corner_of(s, load, c)[0] > 20.1;
        for (int c = 0; far && c < 4; c++)
            load->pressure[c] = pressure;
    }
}

static void pose_traction(specimen *s)
{
    specimen_pull(s, top, 0, (ramp){ .constant = 7 });
    check_round_trip(s, NULL);
}

static void pose_bending(specimen *s)
{
    specimen_press(s, top, (ramp){ -20, { 1, 0, 0 } });
    check_round_trip(s, NULL);
}

static void pose_neighbours(specimen *s)
{
    specimen_press(s, top, (ramp){ .constant = 10 });
    change_far_half(s, 25);
    specimen_pull(s, end, 1, (ramp){ .constant = 4 });
    check_round_trip(s, NULL);
}

static void pose_parabola(specimen *s)
{
    specimen_press(s, top, (ramp){ .constant = 1 });
    for (int i = 0; i < s->model.cases.side_loads.count; i++)
        for (int c = 0; c < 4; c++) {
            sp_side_load *load = &s->model.cases.side_loads.at[i];
            load->pressure[c] = 500 - pow(corner_of(s, load, c)[0] - 20, 2);
        }
    check_round_trip(s, NULL);
}

static void omit_held(specimen *s)
{
    sp_cases *cases = &s->model.cases;
    int kept = 0;

    for (int i = 0; i < cases->forces.count; i++)
        if (!specimen_is_on(s, cases->forces.at[i].node, bottom))
            cases->forces.at[kept++] = cases->forces.at[i];
    CHECK(kept < cases->forces.count, "nothing was omitted");
    cases->forces.count = kept;
}

static void pose_held(specimen *s)
{
    specimen_hold(s, bottom, 0, 0);
    specimen_press(s, end, (ramp){ .constant = 10 });
    check_round_trip(s, omit_held);
}

static void add_line_load(specimen *s, surface along)
{
    for (int n = 0; n < s->model.mesh.nodes.count; n++)
        if (specimen_is_on(s, n, top) && specimen_is_on(s, n, along))
            add_force(s, n, (double[]){ 30, -40, 50 });
}

static void pose_points_and_lines(specimen *s)
{
    specimen_press(s, top, (ramp){ .constant = 10 });
    change_far_half(s, 0);
    add_line_load(s, (surface){ 0, 20 });
    add_force(s, specimen_node(s, (double[]){ 40.0 / CELLS, 10, 10 }), (double[]){ 60, 0, 0 });
    add_force(s, specimen_node(s, (double[]){ 160.0 / CELLS, 10, 10 }), (double[]){ 0, 60, 0 });
    check_round_trip(s, NULL);
}

static void pose_corners_of_one_cell(specimen *s)
{
    for (int i = 0; i < 4; i++) {
        double at[3] = { 20 + (i & 1) * 40.0 / CELLS, 10 + (i >> 1) * 20.0 / CELLS, 10 };
        add_force(s, specimen_node(s, at), (double[]){ 0, 0, 100 });
    }
    smooth(s);
    CHECK(s->model.cases.forces.count == 4 && s->model.cases.side_loads.count == 0, "smoothed");
    specimen_free(s);
}

/* The nodes are symmetric about the centre, so the traction is their sum over the area. */
static void pose_equal_shares(specimen *s)
{
    const double share[3] = { 1, 2, 3 };
    const sp_cases *cases = &s->model.cases;

    for (int n = 0; n < s->model.mesh.nodes.count; n++)
        if (specimen_is_on(s, n, top))
            add_force(s, n, share);
    double per_area = cases->forces.count / (40.0 * 20);
    smooth(s);
    CHECK(cases->forces.count == 0 && cases->side_loads.count >= CELLS * CELLS, "not smoothed");
    for (int k = 0; k < cases->side_loads.count; k++)
        for (int i = 0; i < 9; i++)
            CHECK_NEAR(cases->side_loads.at[k].traction[i / 3][i % 3], per_area * share[i % 3],
                       1e-10);
    specimen_free(s);
}

static void curved_pressure(void)
{
    for (int filling = BRICKS; filling <= TETS; filling++) {
        specimen s;
        problem_pose("sphere", (recipe){ .filling = filling, .placed = true, .seed = 2 }, &s);
        check_round_trip(&s, NULL);
    }
}

/* Force and moment about the origin are the work on a shift, and on a turn of the mapping. */
static void find_resultants(specimen *s, double force[3], double moment[3])
{
    load_vector v;
    double turn[3];

    load_vector_open(s, SP_ORDER_MAX, &v);
    const sp_field *mapping = &v.domain.geometry;
    for (int e = 0; e < sp_topology_count(mapping->topology); e++)
        for (int k = 0; k < mapping->first[e + 1] - mapping->first[e]; k++) {
            const double *work = v.work[v.zero.displacement.first[e] + k];
            sp_add_scaled(e < mapping->topology->first[1], work, force);
            sp_cross(sp_field_coefficients(mapping, 0, mapping->first[e] + k), work, turn);
            sp_add_scaled(1, turn, moment);
        }
    load_vector_close(&v);
}

/* Stand in for a recovered surface: bend every edge by a fifth more. */
static void bend_further(specimen *s)
{
    sp_domain domain;

    CHECK_OK(sp_domain_open(&s->model, &domain, &s->err), &s->err);
    int first = domain.geometry.first[domain.topology.first[1]];
    for (int i = 3 * first; i < 3 * domain.geometry.functions; i++)
        domain.geometry.value[i] *= 1.2;
    CHECK_OK(sp_field_store(&domain.geometry, &s->model.geometry, &s->err), &s->err);
    sp_domain_close(&domain);
}

static void resultants(void)
{
    for (int noisy = 0; noisy < 2; noisy++) {
        specimen s;
        double before[6] = { 0 }, after[6] = { 0 };
        problem_pose("sphere", (recipe){ .cells = { 2, 2, 1 }, .placed = true, .seed = 3 }, &s);
        s.model.cases.supports.count = 0;
        lump(&s);
        for (int i = 0; noisy && i < s.model.cases.forces.count; i++)
            s.model.cases.forces.at[i].force[i % 3] *= 2 * random_real(&s.random);
        find_resultants(&s, before, before + 3);
        bend_further(&s);
        smooth(&s);
        CHECK(s.model.cases.forces.count == 0, "%d forces", s.model.cases.forces.count);
        find_resultants(&s, after, after + 3);
        CHECK_NEAR(sp_distance(before, after), 0, 1e-11 * sp_norm(before));
        CHECK_NEAR(sp_distance(before + 3, after + 3), 0, 1e-11 * sp_norm(before + 3));
        specimen_free(&s);
    }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*pose)(specimen *);
    } on_boxes[] = {
        { "traction", pose_traction },
        { "bending", pose_bending },
        { "neighbours", pose_neighbours },
        { "parabola", pose_parabola },
        { "held", pose_held },
        { "points_and_lines", pose_points_and_lines },
        { "corners_of_one_cell", pose_corners_of_one_cell },
        { "equal_shares", pose_equal_shares },
    };
    static const named_test others[] = {
        { "curved_pressure", curved_pressure },
        { "resultants", resultants },
    };

    for (int i = 0; argc == 2 && i < SP_COUNT(on_boxes); i++)
        if (strcmp(argv[1], on_boxes[i].name) == 0) {
            on_each_face_kind(on_boxes[i].pose);
            return 0;
        }
    return run_named_test(others, SP_COUNT(others), argc, argv);
}

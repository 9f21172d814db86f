/* Subdivision keeps the body, and the mesh conforming and in shape. */
#include "unit/subdivide.h"

typedef struct {
    double volume;
    double area;     /* of the sides with one element, which a hanging node would add to */
    double slimmest; /* the least volume of an element, over that of its reference shape and size */
} extent;

static double exact_measure(const sp_domain *domain, int entity)
{
    sp_piece piece = sp_entity_piece(&domain->topology, entity);
    sp_tabulation_key key = { piece.shape->kind, 2, SP_GAUSS, 5, 0, 0 };
    const sp_tabulation *table = sp_tabulate(domain->topology.tabulations, key, &err);
    static sp_place places[SP_POINTS_MAX];
    double measure = 0;

    CHECK(table, "%s", err.message);
    sp_mapping_sample(&domain->geometry, &piece, table, places);
    for (int q = 0; q < table->count; q++) {
        CHECK(places[q].measure > 0, "entity %d is inverted", entity);
        measure += table->point[q].weight * places[q].measure;
    }
    return measure;
}

static extent measure(const sp_model *model)
{
    extent found = { .slimmest = INFINITY };
    sp_domain domain;

    OK(sp_domain_open(model, &domain, &err));
    const sp_topology *topology = &domain.topology;
    for (int side = topology->first[2]; side < topology->first[3]; side++)
        if (sp_topology_is_boundary(topology, side))
            found.area += exact_measure(&domain, side);
    for (int e = 0; e < model->mesh.elements.count; e++) {
        sp_piece piece = sp_element_piece(topology, e);
        double volume = exact_measure(&domain, sp_piece_self(&piece));
        found.volume += volume;
        found.slimmest = fmin(found.slimmest, volume / piece.shape->volume /
                                                  pow(sp_piece_size(topology, &piece), 3));
    }
    sp_domain_close(&domain);
    return found;
}

static void check_rounds(sp_model *model, double chance, uint64_t seed)
{
    extent before = measure(model);
    int elements = model->mesh.elements.count;

    for (int round = 0; round < 3; round++) {
        OK(split_at_random(model, chance / (1 + 4 * round * round), -1, &seed));
        extent after = measure(model);
        CHECK_NEAR(after.volume / before.volume, 1, 1e-9);
        CHECK_NEAR(after.area / before.area, 1, 1e-6);
    }
    CHECK(model->mesh.elements.count > elements, "nothing was split");
    CHECK(model->geometry.order.count == 0, "the nodes suffice");
    sp_model_free(model);
}

static void conforming(void)
{
    for (int shape = SP_TET; shape <= ALL_SHAPES; shape++)
        for (int seed = 0; seed < 6; seed++) {
            sp_model model = mixed_cube_model((mixed_cube){ shape, 2, 1 + seed % 2, seed, warp });
            check_rounds(&model, 0.15, seed);
        }
}

static int by_id(const void *a, const void *b)
{
    return sp_compare_ints(&((const sp_node *)a)->id, &((const sp_node *)b)->id);
}

/* With all its edges halved, a brick, wedge or tetrahedron has eight pieces. */
static void identities(void)
{
    const int shapes[] = { SP_TET, SP_WEDGE, SP_BRICK };

    for (int i = 0; i < SP_COUNT(shapes); i++) {
        mixed_cube cube = { shapes[i], 2, 2, 5, warp };
        sp_model coarse = mixed_cube_model(cube), fine = mixed_cube_model(cube);
        for (int e = 0; e < fine.orders.count; e++)
            fine.orders.at[e] = 1 + e % SP_ORDER_MAX;
        OK(split_at_random(&fine, 1, -1, &cube.seed));
        CHECK_EQUAL(fine.mesh.elements.count, 8 * coarse.mesh.elements.count);
        CHECK_EQUAL(fine.split.count, fine.mesh.elements.count);
        for (int e = 0; e < fine.mesh.elements.count; e++) {
            CHECK_EQUAL(fine.mesh.elements.at[e].id, coarse.mesh.elements.at[e / 8].id);
            CHECK_EQUAL(fine.mesh.elements.at[e].property, coarse.mesh.elements.at->property);
            CHECK_EQUAL(fine.orders.at[e], 1 + e / 8 % SP_ORDER_MAX);
        }
        sp_node *nodes = fine.mesh.nodes.at;
        for (int n = 0; n < coarse.mesh.nodes.count; n++) {
            CHECK_EQUAL(nodes[n].id, coarse.mesh.nodes.at[n].id);
            CHECK_NEAR(sp_distance(nodes[n].x, coarse.mesh.nodes.at[n].x), 0, 1e-14);
        }
        sp_sort(nodes, (size_t)fine.mesh.nodes.count, sizeof *nodes, by_id);
        for (int n = 1; n < fine.mesh.nodes.count; n++)
            CHECK(nodes[n - 1].id < nodes[n].id, "id %d is used twice", nodes[n].id);
        sp_model_free(&coarse);
        sp_model_free(&fine);
    }
}

static int node_nearest(const sp_model *model, const double x[3])
{
    const sp_node *nodes = model->mesh.nodes.at;
    int nearest = 0;

    for (int n = 0; n < model->mesh.nodes.count; n++)
        if (sp_distance(nodes[n].x, x) < sp_distance(nodes[nearest].x, x))
            nearest = n;
    return nearest;
}

/* Only some of the edges at a vertex are marked. Without the rule of the longest edge the shapes
 * would worsen by a factor in every round. */
static void distortion(void)
{
    for (uint64_t start = 0; start < 4; start++) {
        sp_model model = mixed_cube_model((mixed_cube){ SP_TET, 2, 1, start, warp });
        int vertex = node_nearest(&model, (double[]){ 0.5, 0.5, 0.5 });
        double before = measure(&model).slimmest;
        uint64_t seed = start;
        for (int round = 0; round < 16; round++)
            OK(split_at_random(&model, 0.3, vertex, &seed));
        double after = measure(&model).slimmest;
        CHECK(after > before / 4, "%g, from %g", after, before);
        sp_model_free(&model);
    }
}

/* A round adds two layers of cells along each axis, as in a grid of bricks. If sheets set off one
 * another, the elements would multiply in every round instead. */
static void grading(void)
{
    for (int shape = SP_TET; shape <= ALL_SHAPES; shape++) {
        sp_model model = mixed_cube_model((mixed_cube){ shape, 2, 1, shape, warp });
        int vertex = node_nearest(&model, (double[]){ 0.5, 0.5, 0.5 });
        int elements = model.mesh.elements.count;
        double volume = measure(&model).volume;
        for (int round = 1; round <= 6; round++) {
            OK(split_at_random(&model, 1, vertex, &(uint64_t){ 0 }));
            CHECK(model.mesh.elements.count <= elements * pow(round + 1, 3), "shape %d", shape);
        }
        CHECK_NEAR(measure(&model).volume / volume, 1, 1e-9);
        sp_model_free(&model);
    }
}

static void add_node(sp_model *model, double x, double y, double z)
{
    sp_node node = { model->mesh.nodes.count + 1, 0, { x, y, z } };

    OK(SP_PUSH(&model->mesh.nodes, &err, node));
}

/* A sheet runs round a triangular hole and meets itself, in a brick or in a wedge. */
static sp_model looped_sheet(int crossing)
{
    static const double plan[8][2] = { { 0, 0 },  { 2, -1 }, { 2, 1 },      { -0.5, -1.5 },
                                       { 3, -3 }, { 3, 3 },  { -0.5, 1.5 }, { -2, 0 } };
    static const int quads[4][4] = {
        { 0, 3, 4, 1 }, { 1, 4, 5, 2 }, { 2, 5, 6, 0 }, { 0, 6, 7, 3 }
    };
    sp_model model = bare_model();

    for (int z = 0; z < 2; z++)
        for (int n = 0; n < 8; n++)
            add_node(&model, plan[n][0], plan[n][1], z);
    for (int i = 0; i < (crossing == SP_BRICK ? 4 : 3); i++) {
        const int *q = quads[i];
        add_cell(&model, SP_BRICK,
                 (int[]){ q[0], q[1], q[2], q[3], q[0] + 8, q[1] + 8, q[2] + 8, q[3] + 8 });
    }
    if (crossing == SP_WEDGE)
        add_cell(&model, SP_WEDGE, (int[]){ 0, 6, 3, 8, 14, 11 });
    return model;
}

static void crossing_sheets(void)
{
    for (int shape = SP_WEDGE; shape <= SP_BRICK; shape++)
        for (int seed = 0; seed < 10; seed++) {
            sp_model model = looped_sheet(shape);
            check_rounds(&model, 0.2, seed);
        }
}

/* The section of a ring of wedges turns by a third on the way round, so each edge of a triangle
 * would have to be cut before the next. */
static void twisted_ring(void)
{
    enum { WEDGES = 12 };
    sp_model model = bare_model();

    for (int k = 0; k < WEDGES; k++) {
        int corners[6];
        for (int i = 0; i < 3; i++) {
            double round = 2 * SP_PI * k / WEDGES, turn = (round + 2 * SP_PI * i) / 3;
            double r = 5 + cos(turn);
            add_node(&model, r * cos(round), r * sin(round), -sin(turn));
            corners[i] = 3 * k + i;
            corners[3 + i] = k + 1 < WEDGES ? 3 * k + 3 + i : (i + 1) % 3;
        }
        add_cell(&model, SP_WEDGE, corners);
    }
    double volume = measure(&model).volume;
    CHECK(split_at_random(&model, 1, -1, &(uint64_t){ 0 }) == SP_ESTALLED, "not refused");
    CHECK(strstr(err.message, "twist"), "%s", err.message);
    sp_error_clear(&err);
    CHECK_EQUAL(model.mesh.elements.count, WEDGES);
    CHECK_NEAR(measure(&model).volume, volume, 0);
    sp_model_free(&model);
}

int main(int argc, char **argv)
{
    const named_test tests[] = {
        { "conforming", conforming },           { "identities", identities },
        { "distortion", distortion },           { "grading", grading },
        { "crossing-sheets", crossing_sheets }, { "twisted-ring", twisted_ring },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

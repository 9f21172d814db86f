#include "support/mixed_cube.h"

#include "base/vector.h"
#include "physics/assemble.h"
#include "physics/solve.h"
#include "unit/check.h"

/* Nodes lie on a lattice of four steps to a cell, and are at first named by their place in it. */
enum { STEPS = 4, CENTRE = 8 };

sp_model bare_model(void)
{
    sp_model model = { 0 };
    sp_error err = { 0 };

    SP_PUSH(&model.about, &err, (sp_about){ .partial = 0 });
    SP_PUSH(&model.frames, &err, sp_basic_frame);
    SP_PUSH(&model.cases.materials, &err, (sp_material){ 1, 1, 0.3, 1, .expansion = 1e-3 });
    SP_PUSH(&model.cases.subcases, &err, (sp_subcase){ .id = 1 });
    CHECK_OK(err.status, &err);
    return model;
}

void add_cell(sp_model *model, int shape, const int *corners)
{
    sp_element element = { .id = model->mesh.elements.count + 1, .shape = shape, .property = 7 };
    sp_error err = { 0 };

    for (int i = 0; i < SP_NODES_MAX; i++)
        element.node[i] = i < sp_shapes[shape].corners ? corners[i] : -1;
    CHECK_OK(SP_PUSH(&model->mesh.elements, &err, element), &err);
}

/* An element on some of the nine places of a cell: a brick's corners, and its centre. */
static void add_part(sp_model *model, int shape, const int place[9], const int *chosen)
{
    int corners[SP_CORNERS_MAX] = { 0 };

    for (int i = 0; i < sp_shapes[shape].corners; i++)
        corners[i] = place[chosen[i]];
    add_cell(model, shape, corners);
}

static void fill_cell(sp_model *model, int shape, bool with_tets, const int place[9])
{
    static const int around_diagonal[7] = { 1, 2, 3, 7, 4, 5, 1 };
    const sp_shape *brick = &sp_shapes[SP_BRICK];

    if (shape == SP_BRICK)
        add_cell(model, shape, place);
    if (shape == SP_WEDGE) {
        add_part(model, shape, place, (const int[]){ 0, 1, 2, 4, 5, 6 });
        add_part(model, shape, place, (const int[]){ 0, 2, 3, 4, 6, 7 });
    }
    for (int i = 0; shape == SP_TET && i < 6; i++)
        add_part(model, shape, place,
                 (const int[]){ 0, around_diagonal[i], around_diagonal[i + 1], 6 });
    for (int side = 0; shape == SP_PYRAMID && side < brick->sides; side++) {
        const int *c = brick->entity[brick->first_side + side].corner;
        if (with_tets && side < 2) {
            add_part(model, SP_TET, place, (const int[]){ c[0], c[2], c[1], CENTRE });
            add_part(model, SP_TET, place, (const int[]){ c[0], c[3], c[2], CENTRE });
        } else
            add_part(model, shape, place, (const int[]){ c[0], c[3], c[2], c[1], CENTRE });
    }
}

static void fill_cells(sp_model *model, mixed_cube cube, int side)
{
    for (int cell = 0, n = cube.cells; cell < n * n * n; cell++) {
        int i = cell % n, j = cell / n % n, k = cell / n / n, place[9];
        for (int c = 0; c < CENTRE; c++) {
            const double *xi = sp_shapes[SP_BRICK].xi[c];
            place[c] = STEPS * (i + (int)xi[0] + side * (j + (int)xi[1] + side * (k + (int)xi[2])));
        }
        place[CENTRE] = (place[0] + place[6]) / 2;
        bool mixed = cube.shape == ALL_SHAPES;
        fill_cell(model, mixed ? SP_PYRAMID + (i + 2 * j) % 3 : cube.shape, mixed, place);
    }
}

/* Two rotations of each shape generate all the others. */
static void rotate_at_random(sp_element *element, uint64_t *seed)
{
    static const int rotation[SP_SHAPE_COUNT][2][SP_CORNERS_MAX] = {
        [SP_TET] = { { 1, 2, 0, 3 }, { 1, 0, 3, 2 } },
        [SP_PYRAMID] = { { 1, 2, 3, 0, 4 }, { 0, 1, 2, 3, 4 } },
        [SP_WEDGE] = { { 1, 2, 0, 4, 5, 3 }, { 3, 5, 4, 0, 2, 1 } },
        [SP_BRICK] = { { 1, 2, 3, 0, 5, 6, 7, 4 }, { 3, 2, 6, 7, 0, 1, 5, 4 } },
    };

    for (int turns = 8 + random_below(seed, 2); turns > 0; turns--) {
        const int *from = rotation[element->shape][random_below(seed, 2)];
        sp_element before = *element;
        for (int i = 0; i < sp_shapes[element->shape].corners; i++)
            element->node[i] = before.node[from[i]];
    }
}

static void shuffle_elements(sp_model *model, mixed_cube *cube)
{
    sp_element *all = model->mesh.elements.at;

    for (int e = 0; e < model->mesh.elements.count; e++) {
        const sp_shape *shape = &sp_shapes[all[e].shape];
        sp_element element = all[e];
        rotate_at_random(&element, &cube->seed);
        for (int i = shape->corners; cube->order == 2 && i < shape->corners + shape->edges; i++) {
            const int *end = shape->entity[i].corner;
            element.node[i] = (element.node[end[0]] + element.node[end[1]]) / 2;
        }
        int other = random_below(&cube->seed, e + 1);
        all[e] = all[other];
        all[other] = element;
    }
}

/* Make a node, with a random index, at each place that an element names. */
static void make_nodes(sp_model *model, mixed_cube *cube, int side)
{
    sp_error err = { 0 };
    int places = side * side * side, *node_at = sp_alloc_ints((size_t)places, -1, &err);
    sp_mesh *mesh = &model->mesh;
    sp_ints used = { 0 };

    CHECK(node_at, "%s", err.message);
    for (int e = 0; e < mesh->elements.count; e++)
        for (const int *place = mesh->elements.at[e].node, *end = place + SP_NODES_MAX; place < end;
             place++)
            if (*place >= 0 && node_at[*place]++ < 0)
                CHECK_OK(SP_PUSH(&used, &err, *place), &err);
    while (used.count > 0) {
        int *drawn = &used.at[random_below(&cube->seed, used.count)];
        sp_node node = { .id = 3 * *drawn + 1 };
        for (int i = 0, rest = *drawn; i < 3; i++, rest /= side)
            node.x[i] = (double)(rest % side) / (side - 1);
        if (cube->bend)
            cube->bend(node.x);
        node_at[*drawn] = mesh->nodes.count;
        CHECK_OK(SP_PUSH(&mesh->nodes, &err, node), &err);
        *drawn = used.at[--used.count];
    }
    for (int e = 0; e < mesh->elements.count; e++)
        for (int *node = mesh->elements.at[e].node, *end = node + SP_NODES_MAX; node < end; node++)
            *node = *node < 0 ? -1 : node_at[*node];
    free(node_at);
    free(used.at);
}

sp_model mixed_cube_model(mixed_cube cube)
{
    sp_model model = bare_model();
    sp_error err = { 0 };
    int side = STEPS * cube.cells + 1;

    fill_cells(&model, cube, side);
    shuffle_elements(&model, &cube);
    make_nodes(&model, &cube, side);
    CHECK_OK(sp_model_set_order(&model, cube.order, &err), &err);
    return model;
}

void solve_directly(sp_model *model)
{
    sp_error err = { 0 };

    CHECK_OK(sp_assemble(model, &err), &err);
    CHECK_OK(sp_solve(model, SP_SOLVER_DIRECT, sp_memory_limit(), &err), &err);
}

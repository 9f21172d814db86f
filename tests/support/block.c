/* Every node is a point of a lattice with four steps to a cell: corners at multiples of four, the
 * centres of cells between them, and midside nodes halfway between any of these. */
#include "support/block.h"

#include "base/vector.h"
#include "unit/check.h"

enum { STEPS = 4, CENTRE = 8 };

/* The corners of a cell are numbered x + 2 y + 4 z. Faces are cut from their lowest corner to
 * their highest, so neighbours agree. A list ends with a point. */
typedef const sp_entity cell_cut[9];

// clang-format off
#define TET(...) { SP_TET, { __VA_ARGS__ } }
#define PYRAMID(...) { SP_PYRAMID, { __VA_ARGS__, CENTRE } }
#define WALLS PYRAMID(0, 4, 5, 1), PYRAMID(2, 3, 7, 6), PYRAMID(0, 2, 6, 4), PYRAMID(1, 5, 7, 3)

static cell_cut cuts[FILLINGS] = {
    [BRICKS] = { { SP_BRICK, { 0, 1, 3, 2, 4, 5, 7, 6 } } },
    [WEDGES] = { { SP_WEDGE, { 0, 1, 3, 4, 5, 7 } }, { SP_WEDGE, { 0, 3, 2, 4, 7, 6 } } },
    [TETS] = { TET(0, 1, 3, 7), TET(0, 3, 2, 7), TET(0, 2, 6, 7),
               TET(0, 6, 4, 7), TET(0, 4, 5, 7), TET(0, 5, 1, 7) },
    [PYRAMIDS] = { WALLS, PYRAMID(0, 1, 3, 2), PYRAMID(4, 6, 7, 5) },
    [MIXED] = { WALLS, TET(0, 1, 3, CENTRE), TET(0, 3, 2, CENTRE),
                TET(4, 6, 7, CENTRE), TET(4, 7, 5, CENTRE) },
};

/* Two rotations of each shape that generate all the others. */
static const int turns[SP_SHAPE_COUNT][2][SP_CORNERS_MAX] = {
    [SP_TET] = { { 1, 2, 0, 3 }, { 1, 0, 3, 2 } },
    [SP_PYRAMID] = { { 1, 2, 3, 0, 4 }, { 0, 1, 2, 3, 4 } },
    [SP_WEDGE] = { { 1, 2, 0, 4, 5, 3 }, { 3, 5, 4, 0, 2, 1 } },
    [SP_BRICK] = { { 1, 2, 3, 0, 5, 6, 7, 4 }, { 3, 2, 6, 7, 0, 1, 5, 4 } },
};
// clang-format on

typedef struct {
    int block, step[3];
} site;

typedef struct {
    int node;        /* plus one; 0 until it is made */
    double shift[3]; /* by distortion, in steps */
} lattice_point;

typedef struct {
    const block_plan *plan;
    block_map *map;
    const double *size;
    uint64_t *random;
    sp_mesh *mesh;
    int last[3]; /* step of each axis */
    lattice_point *lattice;
    sp_error err;
} mesher;

static bool is_on_seam(const mesher *m, site at)
{
    return m->plan->threefold && (at.step[0] == m->last[0] || at.step[1] == m->last[1]);
}

/* A point that blocks share is kept by the one in which t[0] is 1, or else by the first. */
static lattice_point *point_at(const mesher *m, site at)
{
    if (m->plan->threefold && at.step[1] == m->last[1])
        at = (site){ at.step[0] == m->last[0] ? 0 : (at.block + 2) % 3,
                     { m->last[0], at.step[0], at.step[2] } };
    size_t index = (size_t)at.block;
    for (int i = 0; i < 3; i++)
        index = index * (size_t)(m->last[i] + 1) + (size_t)at.step[i];
    return &m->lattice[index];
}

/* The node at a site. A new one is moved by `shift`, and by up to `reach` steps at random. */
static int node_at(mesher *m, site at, const double shift[3], double reach)
{
    lattice_point *point = point_at(m, at);
    sp_node node = { .id = m->mesh->nodes.count + 1 };
    double t[3], x[3];

    if (point->node)
        return point->node - 1;
    for (int i = 0; i < 3; i++) {
        bool slides = at.step[i] % m->last[i] != 0 && (i == 2 || !is_on_seam(m, at));
        point->shift[i] = shift[i] + (slides ? reach * (2 * random_real(m->random) - 1) : 0);
        t[i] = (at.step[i] + point->shift[i]) / m->last[i];
    }
    m->map(m->size, t, x);
    for (int i = 0; i < 3; i++)
        node.x[(i + at.block) % 3] = x[i];
    CHECK_OK(SP_PUSH(&m->mesh->nodes, &m->err, node), &m->err);
    point->node = m->mesh->nodes.count;
    return point->node - 1;
}

/* Only inner edges are bent, so that a load that is linear between corners is linear in t. */
static int midside_node(mesher *m, site a, site b)
{
    site middle = { .block = a.block };
    double shift[3];
    bool inner = true;

    for (int i = 0; i < 3; i++) {
        middle.step[i] = (a.step[i] + b.step[i]) / 2;
        shift[i] = (point_at(m, a)->shift[i] + point_at(m, b)->shift[i]) / 2;
        inner &= middle.step[i] % m->last[i] != 0;
    }
    return node_at(m, middle, shift, inner ? m->plan->distortion * STEPS / 16 : 0);
}

static sp_entity turned_at_random(sp_entity part, uint64_t *random)
{
    for (int times = 16 + random_below(random, 2); times > 0; times--) {
        const int *turn = turns[part.kind][random_below(random, 2)];
        sp_entity before = part;
        for (int i = 0; i < sp_shapes[part.kind].corners; i++)
            part.corner[i] = before.corner[turn[i]];
    }
    return part;
}

static void add_element(mesher *m, site origin, sp_entity part)
{
    const sp_shape *shape = &sp_shapes[part.kind];
    sp_element element = { .id = m->mesh->elements.count + 1, .shape = part.kind, .property = 1 };
    site corner[SP_CORNERS_MAX] = { { 0 } };

    memset(element.node, -1, sizeof element.node);
    for (int c = 0; c < shape->corners; c++) {
        bool central = part.corner[c] == CENTRE;
        corner[c] = origin;
        for (int i = 0; i < 3; i++)
            corner[c].step[i] += central ? STEPS / 2 : STEPS * (part.corner[c] >> i & 1);
        element.node[c] = node_at(m, corner[c], (double[3]){ 0 },
                                  m->plan->distortion * STEPS / (central ? 4 : 2));
    }
    for (int e = shape->corners; m->plan->midside_nodes && e < shape->corners + shape->edges; e++)
        element.node[e] =
            midside_node(m, corner[shape->entity[e].corner[0]], corner[shape->entity[e].corner[1]]);
    CHECK_OK(SP_PUSH(&m->mesh->elements, &m->err, element), &m->err);
}

/* A mixed mesh has columns of bricks, and columns whose floors are cut into triangles. */
static void add_cell(mesher *m, int block, int i, int j, int k)
{
    const int columns[3] = { BRICKS, k % 2 ? MIXED : WEDGES, MIXED };
    int filling = m->plan->filling == MIXED ? columns[(i + j) % 3] : m->plan->filling;

    for (const sp_entity *part = cuts[filling]; part->kind != SP_POINT; part++)
        add_element(m, (site){ block, { STEPS * i, STEPS * j, STEPS * k } },
                    m->plan->shuffled ? turned_at_random(*part, m->random) : *part);
}

/* Fisher and Yates, on nodes or elements. */
static void shuffle_rows(void *rows, int count, size_t size, uint64_t *random)
{
    char *bytes = rows, spare[sizeof(sp_element)];

    for (int i = count - 1; i > 0; i--) {
        char *own = bytes + (size_t)i * size, *other = bytes + random_below(random, i + 1) * size;
        memcpy(spare, own, size);
        memmove(own, other, size);
        memcpy(other, spare, size);
    }
}

/* The new ids have gaps, so that no id can pass for an index. */
static void renumber(mesher *m)
{
    sp_mesh *mesh = m->mesh;
    int *moved_to = sp_alloc_ints((size_t)mesh->nodes.count, -1, &m->err);

    CHECK(moved_to, "%s", m->err.message);
    shuffle_rows(mesh->nodes.at, mesh->nodes.count, sizeof(sp_node), m->random);
    shuffle_rows(mesh->elements.at, mesh->elements.count, sizeof(sp_element), m->random);
    for (int n = 0; n < mesh->nodes.count; n++) {
        moved_to[mesh->nodes.at[n].id - 1] = n;
        mesh->nodes.at[n].id = 101 + 3 * n;
    }
    for (int e = 0; e < mesh->elements.count; e++) {
        sp_element *element = &mesh->elements.at[e];
        element->id = 5001 + 2 * e;
        for (int i = 0; i < SP_NODES_MAX && element->node[i] >= 0; i++)
            element->node[i] = moved_to[element->node[i]];
    }
    free(moved_to);
}

void block_mesh(const block_plan *plan, block_map *map, const double size[3], uint64_t *random,
                sp_mesh *mesh)
{
    mesher m = { .plan = plan, .map = map, .size = size, .random = random, .mesh = mesh };
    int blocks = plan->threefold ? 3 : 1;
    size_t points = (size_t)blocks;

    CHECK(!plan->threefold || plan->cells[0] == plan->cells[1], "the blocks would not match");
    for (int i = 0; i < 3; i++) {
        m.last[i] = STEPS * plan->cells[i];
        points *= (size_t)m.last[i] + 1;
    }
    m.lattice = sp_alloc(points, sizeof *m.lattice, &m.err);
    CHECK(m.lattice, "%s", m.err.message);
    for (int block = 0; block < blocks; block++)
        for (int k = 0; k < plan->cells[2]; k++)
            for (int j = 0; j < plan->cells[1]; j++)
                for (int i = 0; i < plan->cells[0]; i++)
                    add_cell(&m, block, i, j, k);
    if (plan->shuffled)
        renumber(&m);
    free(m.lattice);
}

/* An element is cut in two through its edge of highest rank, and so are the pieces, until all the
 * ranked edges are halved. What happens to a face then depends only on the ranks of its own edges,
 * so both its elements cut it alike. */
#include "mesh/bisect_cuts.h"

#include "mesh/bisect_marks.h"

enum { CUTS_MAX = 6, APEX = 4 };

/* Edges that can only be halved together, each from the same side of the cut to the other. */
typedef struct {
    int edges;
    int end[4][2];
} cut;

// clang-format off
#define EDGE(a, b) { 1, { { a, b } } }
#define PAIR(a, b, c, d) { 2, { { a, b }, { c, d } } }

static const cut cuts[SP_SHAPE_COUNT][CUTS_MAX + 1] = {
    [SP_TRIANGLE] = { EDGE(0, 1), EDGE(1, 2), EDGE(2, 0) },
    [SP_QUAD] = { PAIR(0, 1, 3, 2), PAIR(0, 3, 1, 2) },
    [SP_TET] = { EDGE(0, 1), EDGE(1, 2), EDGE(2, 0), EDGE(0, 3), EDGE(1, 3), EDGE(2, 3) },
    [SP_PYRAMID] = { PAIR(0, 1, 3, 2), PAIR(0, 3, 1, 2),
                     EDGE(0, APEX), EDGE(1, APEX), EDGE(2, APEX), EDGE(3, APEX) },
    [SP_WEDGE] = { PAIR(0, 1, 3, 4), PAIR(1, 2, 4, 5), PAIR(2, 0, 5, 3),
                   { 3, { { 0, 3 }, { 1, 4 }, { 2, 5 } } } },
    [SP_BRICK] = { { 4, { { 0, 1 }, { 3, 2 }, { 4, 5 }, { 7, 6 } } },
                   { 4, { { 0, 3 }, { 1, 2 }, { 4, 7 }, { 5, 6 } } },
                   { 4, { { 0, 4 }, { 1, 5 }, { 2, 6 }, { 3, 7 } } } },
};
// clang-format on

typedef struct {
    int element;
    const sp_shape *shape;
    int rank[SP_ENTITIES_MAX]; /* of the shape's edges; one for all those of a cut */
    sp_fragments *fragments;
} cutting;

static int edge_between(const sp_shape *shape, const int end[2])
{
    return sp_shape_find(shape, 1U << end[0] | 1U << end[1]);
}

/* The parent's entity whose centre is midway between those of two that face each other across
 * it: an edge between corners, a quadrilateral between edges, a brick between faces. Else -1. */
static int midway(const sp_shape *shape, int a, int b)
{
    unsigned from = sp_shape_corner_set(shape, a), to = sp_shape_corner_set(shape, b);
    int whole = from & to ? -1 : sp_shape_find(shape, from | to);

    if (whole < 0 || shape->entity[a].kind != shape->entity[b].kind)
        return -1;
    return shape->entity[whole].kind == SP_TET ? -1 : whole;
}

/* A piece's edge between the centres of a and b ranks as the parent's edges that run beside it. */
static int rank_between(const cutting *c, int a, int b)
{
    const sp_shape *shape = c->shape;

    if (midway(shape, a, b) < 0)
        return 0;
    unsigned from = sp_shape_corner_set(shape, a), to = sp_shape_corner_set(shape, b);
    for (int edge = shape->corners; edge < shape->corners + shape->edges; edge++)
        if (sp_shape_corner_set(shape, edge) & from && sp_shape_corner_set(shape, edge) & to)
            return c->rank[edge];
    return 0;
}

static const cut *first_cut(const cutting *c, const sp_entity *piece)
{
    const cut *first = NULL;
    int highest = 0;

    for (const cut *next = cuts[piece->kind]; next->edges; next++) {
        int rank = rank_between(c, piece->corner[next->end[0][0]], piece->corner[next->end[0][1]]);
        if (rank > highest) {
            highest = rank;
            first = next;
        }
    }
    return first;
}

/* Each half has the piece's shape, with the corners of the other half moved up to the cut. The
 * exception is what a pyramid loses when its apex slides down a slanted edge: two tetrahedra, on
 * the triangles away from that edge. Returns how many parts there are. */
static int halve(const sp_shape *shape, const sp_entity *piece, const cut *through,
                 sp_entity parts[3])
{
    const int *corner = piece->corner;

    parts[0] = parts[1] = *piece;
    for (int i = 0; i < through->edges; i++) {
        const int *end = through->end[i];
        parts[0].corner[end[1]] = parts[1].corner[end[0]] =
            midway(shape, corner[end[0]], corner[end[1]]);
    }
    if (piece->kind != SP_PYRAMID || through->end[0][1] != APEX)
        return 2;
    for (int i = 1, foot = through->end[0][0]; i <= 2; i++)
        parts[i] = (sp_entity){ SP_TET,
                                { corner[(foot + i) % 4], corner[APEX], corner[(foot + i + 1) % 4],
                                  parts[0].corner[APEX] } };
    return 3;
}

/* Depth first: each of the parent's cuts leaves at most two more pieces waiting. */
static sp_status cut_all(const cutting *c, sp_error *err)
{
    sp_entity waiting[2 * CUTS_MAX + 1] = { c->shape->entity[c->shape->entities - 1] };

    for (int count = 1; count > 0;) {
        sp_entity piece = waiting[--count];
        const cut *through = first_cut(c, &piece);
        if (through)
            count += halve(c->shape, &piece, through, waiting + count);
        else
            SP_PUSH(c->fragments, err, (sp_fragment){ c->element, piece });
    }
    return err->status;
}

/* Whether the ranks of the cuts put the edges of every triangle in the order of their own ranks.
 * They do unless two of its edges are of one strand. */
static bool triangles_agree(const cutting *c, const int *entity, const int *rank)
{
    for (int face = 0, edges[4]; face < c->shape->entities; face++) {
        if (c->shape->entity[face].kind != SP_TRIANGLE)
            continue;
        for (int i = 0, count = sp_face_edges(c->shape, face, edges); i < count; i++) {
            int a = edges[i], b = edges[(i + 1) % count];
            if ((c->rank[a] < c->rank[b]) != (rank[entity[a]] < rank[entity[b]]))
                return false;
        }
    }
    return true;
}

sp_status sp_cut_element(const sp_topology *topology, int element, const int *rank,
                         sp_fragments *fragments, sp_error *err)
{
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    const int *entity = sp_groups_items(&topology->entities, element);
    cutting c = { .element = element, .shape = shape, .fragments = fragments };
    bool whole = true;

    for (int edge = shape->corners; edge < shape->corners + shape->edges; edge++)
        whole &= !rank[entity[edge]];
    if (whole)
        return SP_PUSH(fragments, err,
                       (sp_fragment){ element, shape->entity[shape->entities - 1] });
    for (const cut *next = cuts[shape->kind]; next->edges; next++)
        for (int i = 0; i < next->edges; i++)
            c.rank[edge_between(shape, next->end[i])] =
                rank[entity[edge_between(shape, next->end[0])]];
    if (!triangles_agree(&c, entity, rank))
        return sp_fail(err, SP_ESTALLED,
                       "element %d cannot be subdivided: it is in a chain of wedges or pyramids "
                       "that closes with a twist; use a finer mesh there",
                       topology->mesh->elements.at[element].id);
    return cut_all(&c, err);
}

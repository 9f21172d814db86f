/* Marks spread by two rules. A quadrilateral is cut right across, so a mark passes to the opposite
 * edge, and on through a whole sheet of elements. A triangle whose halves would be slim has its
 * longest edge marked too, which keeps angles from closing (Rivara). The second rule spares the
 * edges that a sheet only passes through: their elements are sliced as its bricks are, or else each
 * sheet would set off others until the whole mesh was refined.
 *
 * The pieces of a quadrilateral do not depend on the order of its cuts, but those of a triangle
 * do. So opposite edges must rank alike only in wedges and pyramids, where one cut divides two
 * triangles. Such edges form a strand. A sheet that crosses itself in bricks is then no conflict.
 */
#include "mesh/bisect_marks.h"

#include <stdlib.h>

#include "base/sets.h"
#include "base/vector.h"

/* Edges this near in length are equally good to cut, and the marks need not spread. */
static const double clearly_longer = 1.05;

/* A triangle's plumpness is 4 sqrt(3) times its area over the sum of the squares of its edges: 1 if
 * it is equilateral, 0.87 for half a square. */
static const double plump_enough = 0.6;

/* Why an edge is marked: only as part of a sheet, or to make the elements there smaller. */
enum { UNMARKED, PASSING, WANTED };

typedef struct {
    const sp_topology *topology;
    int *strand;    /* disjoint sets of entities */
    double *length; /* for each strand: that of its longest edge */
    int *rank;      /* at first only why it is marked */
    sp_ints queue;  /* of the edges whose marks are to spread */
} marking;

int sp_face_edges(const sp_shape *shape, int face, int edges[4])
{
    const sp_entity *part = &shape->entity[face];
    int count = sp_shapes[part->kind].corners;

    for (int i = 0; i < count; i++)
        edges[i] =
            sp_shape_find(shape, 1U << part->corner[i] | 1U << part->corner[(i + 1) % count]);
    return count;
}

/* The edges around a face, as entities of the mesh. */
static int edges_around(const sp_topology *topology, int element, int face, int edges[4])
{
    int count = sp_face_edges(sp_mesh_shape(topology->mesh, element), face, edges);

    for (int i = 0; i < count; i++)
        edges[i] = sp_groups_items(&topology->entities, element)[edges[i]];
    return count;
}

static bool is_on_triangle(const sp_shape *shape, int edge)
{
    for (int face = edge; face < shape->entities; face++)
        if (shape->entity[face].kind == SP_TRIANGLE &&
            !(sp_shape_corner_set(shape, edge) & ~sp_shape_corner_set(shape, face)))
            return true;
    return false;
}

/* Join the strands of all elements of one shape across an entity, if it is a quadrilateral. */
static void join_across(marking *m, const sp_shape *shape, int face)
{
    const sp_topology *topology = m->topology;
    int edges[4];

    if (sp_shapes[shape->entity[face].kind].dim != 2 || sp_face_edges(shape, face, edges) != 4)
        return;
    for (int i = 0; i < 2; i++) {
        if (!is_on_triangle(shape, edges[i]))
            continue;
        for (int e = 0; e < topology->entities.count; e++) {
            const int *entity = sp_groups_items(&topology->entities, e);
            if (sp_mesh_shape(topology->mesh, e) == shape)
                sp_sets_join(m->strand, entity[edges[i]], entity[edges[i + 2]]);
        }
    }
}

static void measure_strands(marking *m, const sp_field *mapping)
{
    for (const sp_shape *shape = sp_shapes; shape < sp_shapes + SP_SHAPE_COUNT; shape++)
        for (int face = 0; face < shape->entities; face++)
            join_across(m, shape, face);
    for (int edge = m->topology->first[1]; edge < m->topology->first[2]; edge++) {
        int ends[2], strand = sp_sets_find(m->strand, edge);
        sp_topology_edge_ends(m->topology, edge, ends);
        double length = sp_distance(sp_field_coefficients(mapping, 0, mapping->first[ends[0]]),
                                    sp_field_coefficients(mapping, 0, mapping->first[ends[1]]));
        m->length[strand] = fmax(m->length[strand], length);
    }
}

static double length_of(const marking *m, int edge)
{
    return m->length[sp_sets_find(m->strand, edge)];
}

static void mark(marking *m, int edge, int reason, sp_error *err)
{
    if (m->rank[edge] < reason && SP_PUSH(&m->queue, err, edge) == SP_OK)
        m->rank[edge] = reason;
}

/* Of the slimmer half of a triangle whose edge a is cut. */
static double plumpness_of_half(double a, double b, double c)
{
    double area = sqrt(fmax((a + b + c) * (b + c - a) * (a + c - b) * (a + b - c), 0)) / 8;
    double median_squared = (2 * b * b + 2 * c * c - a * a) / 4;

    return 4 * sqrt(3) * area / (a * a / 4 + pow(fmax(b, c), 2) + median_squared);
}

static void spread_over_face(marking *m, const int edges[4], int count, int own, sp_error *err)
{
    int longest = edges[own];

    if (count == 4) {
        mark(m, edges[(own + 2) % 4], PASSING, err);
        return;
    }
    for (int i = 0; i < count; i++)
        if (length_of(m, edges[i]) > length_of(m, longest))
            longest = edges[i];
    double cut = length_of(m, edges[own]);
    if (m->rank[edges[own]] == WANTED && length_of(m, longest) > clearly_longer * cut &&
        plumpness_of_half(cut, length_of(m, edges[(own + 1) % 3]),
                          length_of(m, edges[(own + 2) % 3])) < plump_enough)
        mark(m, longest, WANTED, err);
}

static void spread_in_element(marking *m, int element, int edge, sp_error *err)
{
    const sp_shape *shape = sp_mesh_shape(m->topology->mesh, element);
    unsigned ends = sp_shape_corner_set(shape, sp_topology_local(m->topology, element, edge));
    int edges[4];

    for (int face = shape->corners + shape->edges; face < shape->entities; face++) {
        if (sp_shapes[shape->entity[face].kind].dim != 2 ||
            ends & ~sp_shape_corner_set(shape, face))
            continue;
        for (int i = 0, count = edges_around(m->topology, element, face, edges); i < count; i++)
            if (edges[i] == edge)
                spread_over_face(m, edges, count, i, err);
    }
}

static void close_marks(marking *m, const bool *split_edge, sp_error *err)
{
    const sp_groups *around = &m->topology->elements;

    for (int edge = m->topology->first[1]; edge < m->topology->first[2]; edge++)
        if (split_edge[edge])
            mark(m, edge, WANTED, err);
    for (int next = 0; next < m->queue.count; next++)
        for (int edge = m->queue.at[next], k = around->start[edge]; k < around->start[edge + 1];
             k++)
            spread_in_element(m, around->item[k], edge, err);
}

typedef struct {
    double length;
    int strand, edge;
} standing;

static int by_standing(const void *a, const void *b)
{
    const standing *p = a, *q = b;

    if (p->length != q->length)
        return p->length < q->length ? -1 : 1;
    return p->strand != q->strand ? p->strand - q->strand : p->edge - q->edge;
}

static void rank_marks(marking *m, sp_error *err)
{
    standing *all = sp_alloc((size_t)m->queue.count, sizeof *all, err);
    int count = 0;

    if (!all)
        return;
    for (int edge = m->topology->first[1]; edge < m->topology->first[2]; edge++)
        if (m->rank[edge] != UNMARKED)
            all[count++] = (standing){ length_of(m, edge), sp_sets_find(m->strand, edge), edge };
    sp_sort(all, (size_t)count, sizeof *all, by_standing);
    for (int i = 0; i < count; i++)
        m->rank[all[i].edge] = i + 1;
    free(all);
}

int *sp_rank_edges(const sp_field *mapping, const bool *split_edge, sp_error *err)
{
    const sp_topology *topology = mapping->topology;
    marking m = { .topology = topology,
                  .strand = sp_sets_new(topology->first[2], err),
                  .length = sp_alloc((size_t)topology->first[2], sizeof *m.length, err),
                  .rank = sp_alloc((size_t)sp_topology_count(topology), sizeof *m.rank, err) };

    if (m.strand && m.length && m.rank) {
        measure_strands(&m, mapping);
        close_marks(&m, split_edge, err);
        rank_marks(&m, err);
    }
    free(m.strand);
    free(m.length);
    free(m.queue.at);
    if (err->status == SP_OK)
        return m.rank;
    free(m.rank);
    return NULL;
}

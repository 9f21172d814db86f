/* Gmsh's element types, and their order of nodes. */
#include <limits.h>

#include "exchange/msh_reader.h"

/* Gmsh numbers corners as we do. These are the ends of the edges that its midside nodes are on. */
static const char *const edges[SP_SHAPE_COUNT] = {
    [SP_LINE] = "01",
    [SP_TRIANGLE] = "01 12 20",
    [SP_QUAD] = "01 12 23 30",
    [SP_TET] = "01 12 20 30 32 31",
    [SP_PYRAMID] = "01 03 04 12 14 23 24 34",
    [SP_WEDGE] = "01 02 03 12 14 25 34 35 45",
    [SP_BRICK] = "01 03 04 12 15 23 26 37 45 47 56 67",
};

static const struct {
    sp_shape_kind shape;
    int nodes;
} types[] = {
    [1] = { SP_LINE, 2 },      [2] = { SP_TRIANGLE, 3 },  [3] = { SP_QUAD, 4 },
    [4] = { SP_TET, 4 },       [5] = { SP_BRICK, 8 },     [6] = { SP_WEDGE, 6 },
    [7] = { SP_PYRAMID, 5 },   [8] = { SP_LINE, 3 },      [9] = { SP_TRIANGLE, 6 },
    [10] = { SP_QUAD, 9 },     [11] = { SP_TET, 10 },     [12] = { SP_BRICK, 27 },
    [13] = { SP_WEDGE, 18 },   [14] = { SP_PYRAMID, 14 }, [15] = { SP_POINT, 1 },
    [16] = { SP_QUAD, 8 },     [17] = { SP_BRICK, 20 },   [18] = { SP_WEDGE, 15 },
    [19] = { SP_PYRAMID, 13 },
};

/* In version 4.1 a few bytes can put every element in one more group. */
enum { MEMBERSHIPS_FREE = 1 << 20 };

int sp_msh_read_type(sp_msh *msh)
{
    int type = sp_msh_int(&msh->scan, "an element type", 1, INT_MAX);

    if (type < SP_COUNT(types))
        return type;
    sp_msh_fail(&msh->scan, msh->scan.item,
                "element type %d is not a linear or quadratic one; mesh with gmsh -order 2, and "
                "let adapt raise the order",
                type);
    return 0;
}

int sp_msh_type_dim(int type)
{
    return sp_shapes[types[type].shape].dim;
}

/* Where Gmsh's node i goes in an element of ours, or -1 for that of a face or centre. */
static int slot_of(const sp_shape *shape, int i)
{
    if (i < shape->corners)
        return i;
    if (i >= shape->corners + shape->edges)
        return -1;
    const char *ends = edges[shape->kind] + 3 * (i - shape->corners);
    return sp_shape_find(shape, 1U << (ends[0] - '0') | 1U << (ends[1] - '0'));
}

static void add_memberships(sp_msh *msh, size_t place, const int *physicals, int count)
{
    if ((size_t)msh->memberships.count + (size_t)count > msh->scan.size + MEMBERSHIPS_FREE)
        sp_msh_fail(&msh->scan, place,
                    "the physical groups are past the limit of one member for each byte of the "
                    "file; define fewer");
    for (int i = 0; i < count && sp_msh_ok(&msh->scan); i++)
        SP_PUSH(&msh->memberships, msh->err,
                (sp_msh_membership){ msh->cells.count - 1, physicals[i] });
}

void sp_msh_read_cell(sp_msh *msh, int type, int id, int entity, size_t place, const int *physicals,
                      int count)
{
    const sp_shape *shape = &sp_shapes[types[type].shape];
    sp_msh_cell cell = { { .id = id, .shape = shape->kind, .property = entity }, place, -1 };

    for (int i = 0; i < SP_NODES_MAX; i++)
        cell.element.node[i] = -1;
    for (int i = 0; i < types[type].nodes; i++) {
        int node = sp_msh_size(&msh->scan, "a node of an element"), slot = slot_of(shape, i);
        if (slot >= 0)
            cell.element.node[slot] = node;
    }
    sp_msh_end_line(&msh->scan, "an element");
    if (shape->dim > msh->dim)
        msh->dim = shape->dim;
    msh->complete += shape->dim == 3 && types[type].nodes > shape->corners + shape->edges;
    if (sp_msh_ok(&msh->scan) && (shape->dim == 3 || count > 0) &&
        SP_PUSH(&msh->cells, msh->err, cell) == SP_OK)
        add_memberships(msh, place, physicals, count);
}

void sp_msh_own_partition(sp_msh *msh, int partition)
{
    if (msh->own.count == 0 || msh->own.at[msh->own.count - 1] != partition)
        SP_PUSH(&msh->own, msh->err, partition);
}

/* One file of a split mesh looks like a whole part with a ragged free surface. */
void sp_msh_require_partitions(sp_msh *msh)
{
    int held = 0;

    sp_sort(msh->own.at, (size_t)msh->own.count, sizeof *msh->own.at, sp_compare_ints);
    for (int i = 0; i < msh->own.count; i++)
        held += i == 0 || msh->own.at[i] != msh->own.at[i - 1];
    if (held < msh->partitions)
        sp_fail(msh->err, SP_EINPUT,
                "%s holds only %d of the partitions of a mesh; save the mesh as one file, without "
                "-part_split or without -part",
                msh->scan.name, held);
}

/* The entities, nodes and elements of MSH 4.1. */
#include <limits.h>
#include <stdlib.h>

#include "exchange/msh_reader.h"

static int by_dim_and_tag(const void *a, const void *b)
{
    const sp_msh_entity *p = a, *q = b;

    return p->dim != q->dim ? p->dim - q->dim : sp_compare_ints(&p->tag, &q->tag);
}

/* Returns the dimension of the entity that this one is a piece of. */
static int read_parent(sp_msh *msh, int dim)
{
    sp_msh_scan *scan = &msh->scan;
    int parent = sp_msh_int(scan, "a dimension", INT_MIN, INT_MAX);

    sp_msh_skip_ints(scan, 1);
    for (int n = sp_msh_count(scan, "a number of partitions"); n > 0 && sp_msh_ok(scan); n--) {
        int partition = sp_msh_int(scan, "a partition", 0, INT_MAX);
        if (dim == 3)
            sp_msh_own_partition(msh, partition);
    }
    return parent;
}

/* A cut between partitions repeats the physical tags of what it cuts, which are those of groups of
 * another dimension. A negative tag only turns the entity over. */
static void read_entity(sp_msh *msh, int dim, bool partitioned)
{
    sp_msh_scan *scan = &msh->scan;
    sp_msh_entity entity = { dim, sp_msh_int(scan, "an entity's tag", 0, INT_MAX),
                             .first = msh->physicals.count };
    bool is_cut = partitioned && read_parent(msh, dim) != dim;

    sp_msh_skip_reals(scan, dim == 0 ? 3 : 6);
    for (int n = sp_msh_count(scan, "a number of physical tags"); n > 0 && sp_msh_ok(scan); n--) {
        int tag = abs(sp_msh_int(scan, "a physical tag", -INT_MAX, INT_MAX));
        if (tag != 0 && !is_cut)
            SP_PUSH(&msh->physicals, msh->err, tag);
    }
    if (dim > 0)
        sp_msh_skip_ints(scan, sp_msh_count(scan, "a number of bounding entities"));
    entity.count = msh->physicals.count - entity.first;
    SP_PUSH(&msh->entities, msh->err, entity);
}

static void read_entities(sp_msh *msh, bool partitioned)
{
    size_t place = msh->scan.item;
    int count[4];

    if (msh->dim >= 0)
        sp_msh_fail(&msh->scan, place, "the entities must precede $Elements; save the mesh again");
    for (int dim = 0; dim < 4; dim++)
        count[dim] = sp_msh_count(&msh->scan, "a number of entities");
    for (int dim = 0; dim < 4; dim++)
        for (int i = 0; i < count[dim] && sp_msh_ok(&msh->scan); i++)
            read_entity(msh, dim, partitioned);
    sp_msh_entity *all = msh->entities.at;
    sp_sort(all, (size_t)msh->entities.count, sizeof *all, by_dim_and_tag);
    for (int i = 1; i < msh->entities.count; i++)
        if (by_dim_and_tag(&all[i - 1], &all[i]) == 0)
            sp_msh_fail(&msh->scan, place, "%s %d is defined twice; save the mesh again",
                        sp_dimension_name(all[i].dim), all[i].tag);
}

void sp_msh4_read_entities(sp_msh *msh)
{
    sp_msh_begin_data(&msh->scan);
    read_entities(msh, false);
}

void sp_msh4_read_partitions(sp_msh *msh)
{
    sp_msh_begin_data(&msh->scan);
    msh->partitions = sp_msh_size(&msh->scan, "the number of partitions");
    int ghosts = sp_msh_count(&msh->scan, "the number of ghost entities");
    sp_msh_skip_ints(&msh->scan, 2 * ghosts);
    read_entities(msh, true);
    sp_msh_require_partitions(msh);
}

/* All the numbers of a block come before its coordinates. Returns how many nodes it had. */
static int read_node_block(sp_msh *msh)
{
    sp_msh_scan *scan = &msh->scan;
    int first = msh->nodes.count, dim = sp_msh_int(scan, "a dimension", 0, 3);

    sp_msh_skip_ints(scan, 1);
    int parametric = sp_msh_int(scan, "the parametric flag", 0, 1);
    int count = sp_msh_count(scan, "the number of nodes in a block");
    for (int n = 0; n < count && sp_msh_ok(scan); n++) {
        int id = sp_msh_size(scan, "a node's number");
        SP_PUSH(&msh->nodes, msh->err, (sp_msh_node){ .id = id, .place = scan->item });
    }
    for (int n = first; n < msh->nodes.count && sp_msh_ok(scan); n++) {
        for (int i = 0; i < 3; i++)
            msh->nodes.at[n].x[i] = sp_msh_real(scan, "a coordinate");
        sp_msh_skip_reals(scan, parametric * dim);
        sp_msh_end_line(scan, "a node");
    }
    return count;
}

/* Programs other than Gmsh may write no entities at all. */
static sp_msh_entity find_entity(sp_msh *msh, sp_msh_entity key)
{
    if (msh->entities.count == 0)
        return key;
    sp_msh_entity *found =
        bsearch(&key, msh->entities.at, (size_t)msh->entities.count, sizeof key, by_dim_and_tag);
    if (found) {
        found->meshed = true;
        return *found;
    }
    sp_msh_fail(&msh->scan, msh->scan.item,
                "these elements are on %s %d, which $Entities lacks; save the mesh again",
                sp_dimension_name(key.dim), key.tag);
    return key;
}

static int read_element_block(sp_msh *msh)
{
    sp_msh_scan *scan = &msh->scan;
    sp_msh_entity entity = { .dim = sp_msh_int(scan, "a dimension", 0, 3) };

    entity.tag = sp_msh_int(scan, "an entity's tag", 0, INT_MAX);
    entity = find_entity(msh, entity);
    int type = sp_msh_read_type(msh);
    if (sp_msh_type_dim(type) != entity.dim)
        sp_msh_fail(scan, scan->item, "elements of type %d cannot be on a %s; save the mesh again",
                    type, sp_dimension_name(entity.dim));
    int count = sp_msh_count(scan, "the number of elements in a block");
    const int *physicals = entity.count > 0 ? msh->physicals.at + entity.first : NULL;
    for (int i = 0; i < count && sp_msh_ok(scan); i++) {
        int id = sp_msh_size(scan, "an element's number");
        sp_msh_read_cell(msh, type, id, entity.tag, scan->item, physicals, entity.count);
    }
    return count;
}

static void read_blocks(sp_msh *msh, const char *items, int (*read_block)(sp_msh *))
{
    sp_msh_scan *scan = &msh->scan;
    long long found = 0;

    sp_msh_begin_data(scan);
    int blocks = sp_msh_count(scan, "the number of blocks");
    int promised = sp_msh_count(scan, "the total of the blocks");
    size_t place = scan->item;
    sp_msh_size(scan, "the lowest number");
    sp_msh_size(scan, "the highest number");
    for (int i = 0; i < blocks && sp_msh_ok(scan); i++)
        found += read_block(msh);
    if (found != promised)
        sp_msh_fail(scan, place, "%d %s are announced, but %lld follow; save the mesh again",
                    promised, items, found);
}

void sp_msh4_read_nodes(sp_msh *msh)
{
    read_blocks(msh, "nodes", read_node_block);
}

void sp_msh4_read_elements(sp_msh *msh)
{
    read_blocks(msh, "elements", read_element_block);
}

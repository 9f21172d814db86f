/* The nodes and elements of MSH 2.2. */
#include <limits.h>
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/msh_reader.h"

void sp_msh2_read_nodes(sp_msh *msh)
{
    sp_msh_scan *scan = &msh->scan;
    int count = sp_msh_count(scan, "the number of nodes");

    sp_msh_begin_data(scan);
    for (int n = 0; n < count && sp_msh_ok(scan); n++) {
        sp_msh_node node = { .id = sp_msh_size(scan, "a node's number") };
        node.place = scan->item;
        for (int i = 0; i < 3; i++)
            node.x[i] = sp_msh_real(scan, "a coordinate");
        sp_msh_end_line(scan, "a node");
        SP_PUSH(&msh->nodes, msh->err, node);
    }
}

/* The tags are the physical group, the geometric entity, a number of partitions, and those: first
 * the element's own, then as negatives the ones in which it is a ghost. */
static void read_tags_and_nodes(sp_msh *msh, int type, int id, size_t place, int tags)
{
    enum { PHYSICAL, ENTITY, PARTITIONS, OWNER, KNOWN };
    int tag[KNOWN] = { 0 };

    for (int i = 0; i < tags && sp_msh_ok(&msh->scan); i++) {
        int value = sp_msh_int(&msh->scan, "an element's tag", -INT_MAX, INT_MAX);
        if (i < KNOWN)
            tag[i] = abs(value);
        if (i >= OWNER && tag[PARTITIONS] > 0)
            msh->partitions = sp_max(msh->partitions, sp_max(abs(value), 2));
    }
    if (tag[PARTITIONS] > 0 && tag[OWNER] > 0 && sp_msh_type_dim(type) == 3)
        sp_msh_own_partition(msh, tag[OWNER]);
    sp_msh_read_cell(msh, type, id, tag[ENTITY], place, &tag[PHYSICAL], tag[PHYSICAL] != 0);
}

static void read_line(sp_msh *msh)
{
    int id = sp_msh_size(&msh->scan, "an element's number");
    size_t place = msh->scan.item;
    int type = sp_msh_read_type(msh);

    read_tags_and_nodes(msh, type, id, place, sp_msh_count(&msh->scan, "the number of tags"));
}

/* Returns how many elements it had. */
static int read_binary_block(sp_msh *msh, int left)
{
    sp_msh_scan *scan = &msh->scan;
    int type = sp_msh_read_type(msh);
    int count = sp_msh_int(scan, "the number of elements in a block", 0, left);
    int tags = sp_msh_count(scan, "the number of tags");

    for (int i = 0; i < count && sp_msh_ok(scan); i++) {
        int id = sp_msh_size(scan, "an element's number");
        read_tags_and_nodes(msh, type, id, scan->item, tags);
    }
    return count;
}

void sp_msh2_read_elements(sp_msh *msh)
{
    int left = sp_msh_count(&msh->scan, "the number of elements");

    sp_msh_begin_data(&msh->scan);
    while (left > 0 && sp_msh_ok(&msh->scan))
        if (msh->scan.binary) {
            left -= read_binary_block(msh, left);
        } else {
            read_line(msh);
            left--;
        }
}

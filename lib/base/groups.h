/* Lists of ints, packed one after another. */
#ifndef SP_BASE_GROUPS_H
#define SP_BASE_GROUPS_H

#include "base/memory.h"

/* Group g holds item[start[g]] to item[start[g + 1] - 1]. Start from { 0 }. */
typedef struct {
    int count;
    int *start;
    int *item;
} sp_groups;

/* Group the numbers 0 to items - 1 by their key, which is below `keys`, or negative for none.
 * Key i is the int at `first_key` + i * `stride` bytes. Each group is in rising order. */
sp_status sp_groups_by_key(const int *first_key, size_t stride, int items, int keys,
                           sp_groups *groups, sp_error *err);

/* The same for a member of the rows of an SP_LIST. */
#define SP_GROUPS_BY(list, member, keys, groups, err)                                              \
    sp_groups_by_key((list)->count ? &(list)->at->member : NULL, sizeof *(list)->at,               \
                     (list)->count, keys, groups, err)

/* For each item below `items`, the groups that hold it, in rising order. */
sp_status sp_groups_invert(const sp_groups *groups, int items, sp_groups *inverse, sp_error *err);

static inline int sp_groups_size(const sp_groups *groups, int group)
{
    return groups->start[group + 1] - groups->start[group];
}

static inline int *sp_groups_items(const sp_groups *groups, int group)
{
    return groups->item + groups->start[group];
}

void sp_groups_free(sp_groups *groups);

#endif

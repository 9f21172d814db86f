/* Disjoint sets of the numbers 0 to count - 1, each named by its lowest member. */
#ifndef SP_BASE_SETS_H
#define SP_BASE_SETS_H

#include "base/memory.h"

/* Every number in a set of its own; the caller frees it. NULL when out of memory. */
int *sp_sets_new(int count, sp_error *err);

static inline int sp_sets_find(int *parent, int member)
{
    while (parent[member] != member) {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    return member;
}

static inline void sp_sets_join(int *parent, int a, int b)
{
    a = sp_sets_find(parent, a);
    b = sp_sets_find(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

#endif

#include "base/sets.h"

int *sp_sets_new(int count, sp_error *err)
{
    int *parent = sp_alloc((size_t)count, sizeof *parent, err);

    for (int i = 0; parent && i < count; i++)
        parent[i] = i;
    return parent;
}

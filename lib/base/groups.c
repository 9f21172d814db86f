/* Counting sorts. Sizes are counted two places ahead of their group, so that after the running
 * sum start[g + 1] is where group g begins, and after filling it is where it ends. */
#include "base/groups.h"

#include <stdlib.h>

static sp_status allocate(sp_groups *groups, int count, int items, sp_error *err)
{
    groups->count = count;
    groups->start = sp_alloc((size_t)count + 2, sizeof *groups->start, err);
    groups->item = sp_alloc((size_t)items, sizeof *groups->item, err);
    return groups->start && groups->item ? SP_OK : SP_ENOMEM;
}

static void accumulate(sp_groups *groups)
{
    for (int g = 0; g < groups->count; g++)
        groups->start[g + 2] += groups->start[g + 1];
}

static int key_at(const int *first_key, size_t stride, int i)
{
    return first_key[(size_t)i * stride / sizeof(int)];
}

sp_status sp_groups_by_key(const int *first_key, size_t stride, int items, int keys,
                           sp_groups *groups, sp_error *err)
{
    if (allocate(groups, keys, items, err) != SP_OK)
        return SP_ENOMEM;
    for (int i = 0; i < items; i++)
        if (key_at(first_key, stride, i) >= 0)
            groups->start[key_at(first_key, stride, i) + 2]++;
    accumulate(groups);
    for (int i = 0; i < items; i++)
        if (key_at(first_key, stride, i) >= 0)
            groups->item[groups->start[key_at(first_key, stride, i) + 1]++] = i;
    return SP_OK;
}

sp_status sp_groups_invert(const sp_groups *groups, int items, sp_groups *inverse, sp_error *err)
{
    int total = groups->start[groups->count];

    if (allocate(inverse, items, total, err) != SP_OK)
        return SP_ENOMEM;
    for (int k = 0; k < total; k++)
        inverse->start[groups->item[k] + 2]++;
    accumulate(inverse);
    for (int g = 0; g < groups->count; g++)
        for (int k = groups->start[g]; k < groups->start[g + 1]; k++)
            inverse->item[inverse->start[groups->item[k] + 1]++] = g;
    return SP_OK;
}

void sp_groups_free(sp_groups *groups)
{
    free(groups->start);
    free(groups->item);
    *groups = (sp_groups){ 0 };
}

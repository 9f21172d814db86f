#include "exchange/deck_index.h"

static int compare_entries(const void *a, const void *b)
{
    const sp_index_entry *x = a, *y = b;

    if (x->id != y->id)
        return x->id < y->id ? -1 : 1;
    return x->card != y->card ? (x->card < y->card ? -1 : 1) : x->field - y->field;
}

static bool is_sorted(const sp_index *index)
{
    for (int i = 1; i < index->entries.count; i++)
        if (compare_entries(&index->entries.at[i - 1], &index->entries.at[i]) > 0)
            return false;
    return true;
}

void sp_index_sort(sp_index *index, sp_error *err)
{
    sp_index_entry *entries = index->entries.at;
    int count = index->entries.count;

    if (count == 0 || err->status != SP_OK)
        return;
    if (!is_sorted(index))
        sp_sort(entries, (size_t)count, sizeof *entries, compare_entries);
    int highest = entries[count - 1].id;
    for (index->shift = 0; highest >> index->shift > count;)
        index->shift++;
    if (SP_RESIZE(&index->bucket, (size_t)(highest >> index->shift) + 2, err) != SP_OK)
        return;
    for (int b = 0, i = 0; b < index->bucket.count; b++) {
        while (i < count && entries[i].id >> index->shift < b)
            i++;
        index->bucket.at[b] = i;
    }
}

int sp_index_from(const sp_index *index, int id)
{
    int b = id >> index->shift;

    if (b >= index->bucket.count - 1)
        return index->entries.count;
    int low = index->bucket.at[b], high = index->bucket.at[b + 1];
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (index->entries.at[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool starts_id(const sp_index *index, int at, int id)
{
    return at >= 0 && at < index->entries.count && index->entries.at[at].id == id &&
           (at == 0 || index->entries.at[at - 1].id != id);
}

int sp_index_find(const sp_index *index, int id)
{
    /* Ids usually count up without gaps. */
    int at = index->entries.count > 0 ? id - index->entries.at[0].id : -1;

    if (!starts_id(index, at, id))
        at = sp_index_from(index, id);
    return starts_id(index, at, id) ? at : -1;
}

void sp_index_free(sp_index *index)
{
    sp_list_clear(&index->entries);
    sp_list_clear(&index->bucket);
}

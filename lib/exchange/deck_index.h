/* Finding cards by the user's id. */
#ifndef SP_EXCHANGE_DECK_INDEX_H
#define SP_EXCHANGE_DECK_INDEX_H

#include "exchange/deck_bulk.h"

typedef struct {
    int id;
    int field; /* where the id stands, as a few cards define several things */
    sp_card *card;
} sp_index_entry;

/* Start from { 0 }, push the entries, and sort. */
typedef struct {
    SP_LIST(sp_index_entry) entries;
    /* The entries whose id >> shift is b start at bucket[b], so a search takes a step or two. */
    sp_ints bucket;
    int shift;
} sp_index;

/* Order the entries by id, and those of one id as they stand in the deck. Ids are positive. */
void sp_index_sort(sp_index *index, sp_error *err);

/* The position of the first entry whose id is at least `id`; the count if there is none. */
int sp_index_from(const sp_index *index, int id);

/* The position of the first entry with this id, or -1. */
int sp_index_find(const sp_index *index, int id);

void sp_index_free(sp_index *index);

#endif

/* Continuations that their markers tie to a parent anywhere in the deck. */
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_bulk.h"

enum { NONE = -1 };

typedef struct {
    int child;   /* the card that continues this one, or NONE */
    bool placed; /* it has a parent */
} card_link;

static int compare_markers(const void *a, const void *b)
{
    return strcmp(((const sp_marker *)a)->name, ((const sp_marker *)b)->name);
}

static void link_by_marker(sp_bulk *bulk, card_link *links)
{
    sp_marker *heads = bulk->heads.at, *end = heads + bulk->heads.count;

    sp_sort(heads, (size_t)bulk->heads.count, sizeof *heads, compare_markers);
    for (int i = 0; i < bulk->cards.count; i++) {
        const sp_card *card = &bulk->cards.at[i];
        sp_marker tail = { .card = i };
        memcpy(tail.name, card->tail, sizeof tail.name);
        const sp_marker *head =
            *tail.name ? bsearch(&tail, heads, (size_t)(end - heads), sizeof tail, compare_markers)
                       : NULL;
        links[i].child = head ? head->card : NONE;
        if (!head)
            continue;
        if (links[head->card].placed || (head > heads && compare_markers(head - 1, head) == 0) ||
            (head + 1 < end && compare_markers(head + 1, head) == 0))
            sp_source_fail(bulk->source, card->place,
                           "%s: the marker +%s is used twice; put each continuation right after "
                           "its parent",
                           card->name, tail.name);
        links[head->card].placed = true;
    }
}

/* A continuation that nobody asks for belongs to the line before, if that has no marker. */
static void link_by_position(const sp_bulk *bulk, card_link *links)
{
    for (int i = 1; i < bulk->cards.count; i++)
        if (!*bulk->cards.at[i].name && !links[i].placed && !*bulk->cards.at[i - 1].tail)
            links[i - 1].child = i;
}

/* Copy the fields of a card and of its continuations to the end of the list. */
static void gather(sp_bulk *bulk, int parent, const card_link *links)
{
    sp_card *card = &bulk->cards.at[parent];
    int first = bulk->fields.count;

    for (int i = parent; i != NONE; i = links[i].child) {
        sp_card *piece = &bulk->cards.at[i];
        for (int at = 0; at < piece->width; at++)
            SP_PUSH(&bulk->fields, bulk->source->err, sp_bulk_field(bulk, piece, at));
        card->spills = piece->spills;
        piece->width = 0; /* used up */
    }
    card->first = first;
    card->width = card->count = bulk->fields.count - first;
    while (card->count > 0 && sp_bulk_field(bulk, card, card->count - 1).kind == SP_ENTRY_BLANK)
        card->count--;
}

static void drop_continuations(sp_bulk *bulk)
{
    int kept = 0;

    for (int i = 0; i < bulk->cards.count; i++) {
        const sp_card *card = &bulk->cards.at[i];
        if (*card->name)
            bulk->cards.at[kept++] = *card;
        else if (card->width > 0)
            sp_source_fail(bulk->source, card->place,
                           "this continuation has no parent; make its marker match columns "
                           "74-80 of the line that it continues");
    }
    bulk->cards.count = kept;
}

void sp_bulk_join(sp_bulk *bulk)
{
    sp_error *err = bulk->source->err;

    if (bulk->heads.count == 0)
        return;
    card_link *links = sp_alloc((size_t)bulk->cards.count, sizeof *links, err);
    if (!links)
        return;
    link_by_marker(bulk, links);
    link_by_position(bulk, links);
    for (int i = 0; i < bulk->cards.count && err->status == SP_OK; i++)
        if (*bulk->cards.at[i].name && links[i].child != NONE)
            gather(bulk, i, links);
    drop_continuations(bulk);
    free(links);
}

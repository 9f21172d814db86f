/* The sets of supports, loads and temperatures that subcases select. */
#ifndef SP_EXCHANGE_DECK_SETS_H
#define SP_EXCHANGE_DECK_SETS_H

#include "exchange/deck_reader.h"

/* The cards of a set, in the order of the deck. */
typedef struct {
    const sp_index_entry *at;
    int count;
} sp_set;

/* The selected set; empty if none is selected. A set without cards is a failure. */
sp_set sp_deck_select(sp_deck *deck, sp_set_family family, sp_selection selection);

/* The set that field `at` of a card names. */
sp_set sp_card_select(sp_deck *deck, const sp_card *card, int at);

/* A few cards can stand for very many, through THRU, nested sets and subcases. Charge the bytes
 * that the line at `place` is about to make or visit; false, with a failure, past the limit. */
bool sp_deck_expand(sp_deck *deck, int place, double bytes);

#endif

/* One load card, applied to one subcase. */
#ifndef SP_EXCHANGE_DECK_LOADS_H
#define SP_EXCHANGE_DECK_LOADS_H

#include "exchange/deck_reader.h"

typedef struct {
    sp_card *card;
    int subcase;
    double scale; /* from the LOAD cards and the SUBSEQ that lead to it */
} sp_load;

void sp_deck_apply_pload4(sp_deck *deck, const sp_load *load);

#endif

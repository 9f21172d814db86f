/* The account of what is not read. All of it is collected, so that one message lists it. */
#ifndef SP_EXCHANGE_DECK_OMISSIONS_H
#define SP_EXCHANGE_DECK_OMISSIONS_H

#include "exchange/deck_reader.h"

/* Count something that could change the answer, and something that cannot. */
void sp_deck_omit(sp_deck *deck, int place, const char *format, ...) SP_PRINTF(3);
void sp_deck_ignore(sp_deck *deck, int place, const char *format, ...) SP_PRINTF(3);

/* Count a contact or glue, which acts on the regions that the deck defines for those. */
void sp_deck_omit_contact(sp_deck *deck, int place, const char *name);

/* Count a card once, however many subcases use it. `detail` follows its name. */
void sp_deck_omit_card(sp_deck *deck, sp_card *card, const char *detail);

/* Count every card of a kind; returns how many there are. */
int sp_deck_omit_kind(sp_deck *deck, sp_card_kind kind);

/* Whether a reference to something undefined is to be counted rather than refused: under
 * --partial, or when it may lead to a card that is already counted. */
bool sp_deck_forgives(const sp_deck *deck);

/* Fail with the list of omissions or, under --partial, warn of them and mark the model. */
void sp_deck_report_omissions(sp_deck *deck);

#endif

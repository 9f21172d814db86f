/* Reading the fields of a card. `at` counts data fields from 0, and `name` is what the Nastran
 * manuals call the field. A wrong field is a failure, after which the result is 0 or, for a
 * position, -1; so a card may be read to its end before the one test of sp_deck_ok. */
#ifndef SP_EXCHANGE_DECK_CARD_H
#define SP_EXCHANGE_DECK_CARD_H

#include "exchange/deck_reader.h"

/* Fail with "file:line: CARD id: ...", at the line of field `at`. */
void sp_card_fail(const sp_deck *deck, const sp_card *card, int at, const char *format, ...)
    SP_PRINTF(4);

bool sp_card_is_blank(const sp_deck *deck, const sp_card *card, int at);
bool sp_card_has_word(const sp_deck *deck, const sp_card *card, int at, const char *word);

/* Fail if there is data in field `at` or later. */
void sp_card_expect_end(const sp_deck *deck, const sp_card *card, int at);

/* A positive integer. */
int sp_card_id(const sp_deck *deck, const sp_card *card, int at, const char *name);

/* A positive integer, or 0 for 0 and blank. */
int sp_card_optional_id(const sp_deck *deck, const sp_card *card, int at, const char *name);

double sp_card_real(const sp_deck *deck, const sp_card *card, int at, const char *name);
double sp_card_real_or(const sp_deck *deck, const sp_card *card, int at, const char *name,
                       double blank);

/* Three reals, such as N1 N2 N3 for the letter N; blanks are 0. */
void sp_card_vector(const sp_deck *deck, const sp_card *card, int at, char letter, double out[3]);

/* Digits from 1 to 6 as bits from 0 to 5; none for 0 and blank. */
unsigned sp_card_components(const sp_deck *deck, const sp_card *card, int at, const char *name);

/* The index in the model of the grid, or of the coordinate system, that the field names. */
int sp_card_node(const sp_deck *deck, const sp_card *card, int at, const char *name);
int sp_card_frame(const sp_deck *deck, const sp_card *card, int at, const char *name);

/* Add to `index` the id in field `at`. */
void sp_card_enter(const sp_deck *deck, sp_card *card, int at, sp_index *index);

/* Fail unless the second definition of an id is the same as the first. */
void sp_deck_check_repeat(const sp_deck *deck, const sp_index_entry *first,
                          const sp_index_entry *again);

/* Add every card of a kind to `index`, by its first field, and sort. An id may be defined only
 * once, but a card that is repeated exactly is dropped, as Nastran does. */
void sp_deck_index_kind(sp_deck *deck, sp_card_kind kind, sp_index *index);

#endif

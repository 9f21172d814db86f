/* The bulk data as cards of typed fields, whatever their spelling. All cards are collected before
 * any is read, since they come in any order. */
#ifndef SP_EXCHANGE_DECK_BULK_H
#define SP_EXCHANGE_DECK_BULK_H

#include "exchange/deck_entry.h"
#include "exchange/deck_kinds.h"
#include "exchange/deck_source.h"

typedef struct {
    sp_card_kind kind;
    int place;
    int first, count;        /* its data fields, without the trailing blanks */
    int width;               /* their number with those blanks */
    char name[SP_WORD_SIZE]; /* empty for a continuation that has not found its parent */
    char tail[SP_WORD_SIZE]; /* the marker that ends its last line */
    int tie;                 /* one more than the index of the tie that it is; else 0 */
    bool spills;             /* its last line is full, and has a number in columns 73-80 */
    bool omitted;            /* already counted among what is left out */
    unsigned char omission;  /* if so, the row of its kind there */
} sp_card;

/* The marker that starts a continuation, which is held as a card until it is joined. */
typedef struct {
    char name[SP_WORD_SIZE];
    int card;
} sp_marker;

typedef struct {
    sp_source *source;
    SP_LIST(sp_card) cards;
    SP_LIST(sp_entry) fields;

    /* While lines are being added: */
    SP_LIST(sp_marker) heads; /* the continuations that did not match the line before them */
    bool warned_of_half_line;
} sp_bulk;

/* Add the line that the source has just read. */
void sp_bulk_add_line(sp_bulk *bulk, const char *line);

/* After the last line: join the continuations that stand apart from their parents. */
void sp_bulk_join(sp_bulk *bulk);

/* After joining: carry out =, ==, *(x) and =(n). */
void sp_bulk_replicate(sp_bulk *bulk);

void sp_bulk_free(sp_bulk *bulk);

/* Data field `at` of a card, from 0; blank past its end. */
static inline sp_entry sp_bulk_field(const sp_bulk *bulk, const sp_card *card, int at)
{
    return at < card->count ? bulk->fields.at[card->first + at]
                            : (sp_entry){ .place = card->place };
}

#endif

/* The entry in one field of a card. */
#ifndef SP_EXCHANGE_DECK_ENTRY_H
#define SP_EXCHANGE_DECK_ENTRY_H

#include <stdbool.h>

enum { SP_WORD_SIZE = 9 }; /* eight characters and a 0 */

typedef enum {
    SP_ENTRY_BLANK,
    SP_ENTRY_INTEGER,
    SP_ENTRY_REAL,
    SP_ENTRY_WORD, /* anything else, mistyped numbers included */
    /* Replication, which is resolved before any card is read. */
    SP_ENTRY_SAME,         /* = */
    SP_ENTRY_REST,         /* == */
    SP_ENTRY_INTEGER_STEP, /* *1 or *(1) */
    SP_ENTRY_REAL_STEP
} sp_entry_kind;

/* Sixteen bytes, since a deck may have a hundred million. */
typedef struct {
    int place;
    unsigned char kind; /* sp_entry_kind */
    bool crowded;       /* in fixed columns, with no blank between it and a neighbour */
    union {
        double number;
        char word[SP_WORD_SIZE - 1]; /* its start, in upper case, padded with 0 */
    };
} sp_entry;

typedef struct {
    char text[32];
} sp_entry_text;

/* The field written from `start` to just before `end`. Reals are correctly rounded from their
 * first 19 digits, whatever the locale. */
sp_entry sp_entry_parse(const char *start, const char *end, int place);

/* The field as a message quotes it; for a word, the word. */
sp_entry_text sp_entry_show(const sp_entry *field);

bool sp_entry_equals(const sp_entry *a, const sp_entry *b);

/* Upper case for printable ASCII, and '?' for what cannot be part of a name. */
static inline char sp_fold(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c >= ' ' && c <= '~' ? c : '?');
}

#endif

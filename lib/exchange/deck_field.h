/* One field of a card. */
#ifndef SP_EXCHANGE_DECK_FIELD_H
#define SP_EXCHANGE_DECK_FIELD_H

#include <stdbool.h>

enum { SP_WORD_SIZE = 9 }; /* eight characters and a 0 */

typedef enum {
    SP_FIELD_BLANK,
    SP_FIELD_INTEGER,
    SP_FIELD_REAL,
    SP_FIELD_WORD, /* anything else, mistyped numbers included */
    /* Replication, which is resolved before any card is read. */
    SP_FIELD_SAME,         /* = */
    SP_FIELD_REST,         /* == */
    SP_FIELD_INTEGER_STEP, /* *1 or *(1) */
    SP_FIELD_REAL_STEP
} sp_field_kind;

/* Sixteen bytes, since a deck may have a hundred million. */
typedef struct {
    int place;
    unsigned char kind; /* sp_field_kind */
    bool crowded;       /* in fixed columns, with no blank between it and a neighbour */
    union {
        double number;
        char word[SP_WORD_SIZE - 1]; /* its start, in upper case, padded with 0 */
    };
} sp_field;

typedef struct {
    char text[32];
} sp_field_text;

/* The field written from `start` to just before `end`. Reals are correctly rounded from their
 * first 19 digits, whatever the locale. */
sp_field sp_field_parse(const char *start, const char *end, int place);

/* The field as a message quotes it; for a word, the word. */
sp_field_text sp_field_show(const sp_field *field);

bool sp_field_equals(const sp_field *a, const sp_field *b);

/* Upper case for printable ASCII, and '?' for what cannot be part of a name. */
static inline char sp_fold(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c >= ' ' && c <= '~' ? c : '?');
}

#endif

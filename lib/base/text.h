/* Users' text, made safe for the place where it is shown. */
#ifndef SP_BASE_TEXT_H
#define SP_BASE_TEXT_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* Print with control characters as spaces, so that text can neither break a row of a table nor
 * drive a terminal. */
void sp_text_print(const char *text, FILE *out);

/* `name` and the words as one line that a POSIX shell would split into the same words.
 * The caller frees it. NULL when out of memory. */
char *sp_text_command(const char *name, int count, char *const words[], sp_error *err);

/* The position of `word` among `words`, which `separator` parts; -1 if it is not there. */
int sp_text_word_position(const char *words, char separator, const char *word);

/* Read finite numbers that commas part. Returns how many, or 0 unless the text is just that, and
 * they are at most `room`. */
int sp_text_numbers(const char *text, double *values, int room);

/* Choices for a message, parted by commas; "..." stands for those that do not fit. Start from
 * { 0 }. */
typedef struct {
    char text[600];
    bool full;
} sp_listing;

void sp_listing_add(sp_listing *listing, const char *format, ...) SP_PRINTF(2);

#endif

/* The lines of a deck, with INCLUDE followed and comments removed, and messages about them.
 * A "place" numbers the lines of all files in the order they are read, from 1, so that one int
 * stands for a file and a line. */
#ifndef SP_EXCHANGE_DECK_SOURCE_H
#define SP_EXCHANGE_DECK_SOURCE_H

#include <sys/types.h>

#include "exchange/deck_text.h"

enum { SP_INCLUDE_DEPTH_MAX = 32, SP_INCLUDE_COUNT_MAX = 10000 };

typedef struct {
    const char *name;
    sp_chars text;
    int position, line; /* of the next character, and of the last line read */
    dev_t device;
    ino_t inode;
} sp_source_file;

/* Consecutive lines of one file. */
typedef struct {
    int place, line; /* of the first */
    const char *name;
} sp_source_run;

typedef struct {
    sp_error *err;
    int place; /* of the last line read */
    int depth; /* the number of open files */
    sp_source_file open[SP_INCLUDE_DEPTH_MAX + 1];
    SP_LIST(char *) names;
    SP_LIST(sp_source_run) runs;
    size_t bytes;
} sp_source;

typedef struct {
    char text[320];
} sp_location;

/* Start at `path`, or at standard input for NULL. Free the source even if this fails. */
sp_status sp_source_open(sp_source *source, const char *path, sp_error *err);
void sp_source_free(sp_source *source);

/* The next line that is not blank, without its comment and trailing blanks, valid until the next
 * call. NULL at the end of the deck and after any failure. */
const char *sp_source_next(sp_source *source);

/* Pass over what remains of the innermost file. */
void sp_source_leave_file(sp_source *source);

/* "file:line" */
sp_location sp_source_locate(const sp_source *source, int place);

/* An input error, and a warning, that begin with the file and line of `place`. */
sp_status sp_source_fail(const sp_source *source, int place, const char *format, ...) SP_PRINTF(3);
void sp_source_warn(const sp_source *source, int place, const char *format, ...) SP_PRINTF(3);

#endif

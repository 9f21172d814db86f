/* The words and numbers of an MSH file, in text or binary. After a failure every call does
 * nothing, and yields 0. `what` names the expected item in messages. */
#ifndef SP_EXCHANGE_MSH_SCAN_H
#define SP_EXCHANGE_MSH_SCAN_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum { SP_MSH_WORD_SIZE = 128 };

typedef struct {
    const char *name, *bytes;
    size_t size, at;
    size_t item;    /* where the last item began */
    bool binary;    /* the file is */
    bool raw;       /* the numbers that come next are */
    bool swapped;   /* their byte order is not ours */
    int size_width; /* the bytes of a count or id */
    sp_error *err;
} sp_msh_scan;

static inline bool sp_msh_ok(const sp_msh_scan *scan)
{
    return scan->err->status == SP_OK;
}

/* Fail, naming the file and the line, or for a binary file the offset, of the byte `place`. */
void sp_msh_fail(const sp_msh_scan *scan, size_t place, const char *format, ...) SP_PRINTF(3);

/* The next run of text without blanks, cut to fit; empty at the end of the file. */
void sp_msh_word(sp_msh_scan *scan, char word[SP_MSH_WORD_SIZE]);

/* The text between the next quote and the last one of its line, as UTF-8. */
void sp_msh_quoted(sp_msh_scan *scan, char text[SP_MSH_WORD_SIZE]);

int sp_msh_int(sp_msh_scan *scan, const char *what, int low, int high);
double sp_msh_real(sp_msh_scan *scan, const char *what);

/* A number from 0 that binary files store in `size_width` bytes. */
int sp_msh_size(sp_msh_scan *scan, const char *what);

/* The same for a number of items, which the rest of the file must be long enough to hold. */
int sp_msh_count(sp_msh_scan *scan, const char *what);

/* Pass over numbers that do not matter, and so need not be finite or in range. */
void sp_msh_skip_reals(sp_msh_scan *scan, int count);
void sp_msh_skip_ints(sp_msh_scan *scan, int count);

/* In text, nothing more may stand on this line. */
void sp_msh_end_line(sp_msh_scan *scan, const char *what);

/* End a line of text after which a binary file has raw numbers. */
void sp_msh_begin_data(sp_msh_scan *scan);

/* Expect the end of the section "$Name", or pass over all that comes before it. */
void sp_msh_end_section(sp_msh_scan *scan, const char *section);
void sp_msh_skip_section(sp_msh_scan *scan, const char *section);

#endif

/* From bytes to text: compression and character encodings. */
#ifndef SP_EXCHANGE_DECK_TEXT_H
#define SP_EXCHANGE_DECK_TEXT_H

#include <stdbool.h>

#include "base/memory.h"

enum { SP_DECK_LINE_MAX = 1 << 16, SP_DECK_BYTES_MAX = 2000000000 };

typedef SP_LIST(char) sp_chars;

/* Read and close the file `descriptor`, undoing gzip and turning UTF-16 into UTF-8. A 0 follows
 * the last character, uncounted. Reading stops within a line that is far past SP_DECK_LINE_MAX.
 * `text` starts as { 0 }, and the caller clears it whether or not this succeeds. */
sp_status sp_deck_load_text(int descriptor, const char *name, sp_chars *text, sp_error *err);

/* Whether it begins as a Gmsh mesh does. One may be binary, and is loaded whatever its lines. */
bool sp_text_is_msh(const sp_chars *text);

/* Copy as many whole characters as fit in `size` bytes, with the final 0, as valid UTF-8.
 * Text that is not UTF-8 is taken as Windows-1252, which includes Latin-1. */
void sp_deck_copy_utf8(const char *text, char *out, size_t size);

/* Whether `word` is one of the blank-separated `words`. */
bool sp_word_is_listed(const char *word, const char *words);

static inline const char *sp_skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

#endif

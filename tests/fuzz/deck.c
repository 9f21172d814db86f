/* Fuzz the deck reader. The byte 0x1c parts the input into the deck "0" and the files "1" to "3",
 * which it may include. */
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "exchange/deck.h"
#include "exchange/deck_text.h"
#include "fuzz/target.h"

enum { FILE_SEPARATOR = 0x1c };

/* An INCLUDE leaves the scratch folder only by a name with a separator. The text is judged as the
 * reader will see it, since gzip and UTF-16 could hide one. */
static bool could_escape(const char *path)
{
    sp_chars text = { 0 };
    sp_error err = { 0 };
    bool includes = false, escapes = false;

    if (sp_deck_load_text(open(path, O_RDONLY), path, &text, &err) == SP_OK)
        for (int i = 0; i < text.count; i++) {
            includes |= (text.at[i] | 0x20) == 'i' && strncasecmp(text.at + i, "include", 7) == 0;
            escapes |= includes && (text.at[i] == '/' || text.at[i] == '\\');
        }
    sp_list_clear(&text);
    return escapes || err.status == SP_ENOMEM;
}

/* Returns whether the files are safe to read. */
static bool write_files(const uint8_t *data, size_t size)
{
    for (int file = 1; file < SCRATCH_FILES; file++)
        unlink(scratch_path(file));
    for (int file = 0;; file++) {
        const uint8_t *end = file + 1 < SCRATCH_FILES ? memchr(data, FILE_SEPARATOR, size) : NULL;
        size_t length = end ? (size_t)(end - data) : size;
        if (could_escape(scratch_write(file, data, length)))
            return false;
        if (!end)
            return true;
        data += length + 1;
        size -= length + 1;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sp_model model = { 0 };
    sp_error err = { 0 };

    if (!write_files(data, size))
        return 0;
    sp_deck_read(scratch_path(0), size % 2 /* --partial */, &model, &err);
    check_import(&model, &err);
    sp_model_free(&model);
    return 0;
}

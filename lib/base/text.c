#include "base/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void sp_text_print(const char *text, FILE *out)
{
    for (; *text; text++)
        fputc((unsigned char)*text < ' ' || *text == '\x7f' ? ' ' : *text, out);
}

static char *append_quoted(char *end, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789%+,-./:=@_";

    if (*word && !word[strspn(word, plain)])
        return stpcpy(end, word);
    *end++ = '\'';
    for (; *word; word++)
        if (*word == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = *word;
    return stpcpy(end, "'");
}

char *sp_text_command(const char *name, int count, char *const words[], sp_error *err)
{
    size_t size = strlen(name) + 1;

    for (int i = 0; i < count; i++)
        size += 4 * strlen(words[i]) + 3;
    char *line = sp_alloc(size, 1, err);
    if (!line)
        return NULL;
    char *end = stpcpy(line, name);
    for (int i = 0; i < count; i++)
        end = append_quoted(stpcpy(end, " "), words[i]);
    return line;
}

int sp_text_word_position(const char *words, char separator, const char *word)
{
    for (int position = 0; *words; position++) {
        size_t length = strcspn(words, (const char[]){ separator, '\0' });
        if (length == strlen(word) && strncmp(words, word, length) == 0)
            return position;
        words += length + (words[length] == separator);
    }
    return -1;
}

int sp_text_numbers(const char *text, double *values, int room)
{
    for (int count = 0; count < room; count++) {
        char *end = NULL;
        values[count] = strtod(text, &end);
        if (end == text || !isfinite(values[count]) || (*end && *end != ','))
            return 0;
        if (!*end)
            return count + 1;
        text = end + 1;
    }
    return 0;
}

void sp_listing_add(sp_listing *listing, const char *format, ...)
{
    static const char more[] = ", ...";
    char item[sizeof listing->text];
    size_t used = strlen(listing->text);
    va_list arguments;

    if (listing->full)
        return;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(item, sizeof item, format, arguments);
    va_end(arguments);
    listing->full = used + 2 + length + sizeof more > sizeof listing->text;
    if (used > 0) {
        memcpy(listing->text + used, more, 2);
        used += 2;
    }
    const char *next = listing->full ? more + 2 : item;
    memcpy(listing->text + used, next, strlen(next) + 1);
}

#include "exchange/msh_scan.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_text.h"

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static size_t line_of(const sp_msh_scan *scan, size_t place)
{
    size_t line = 1;

    for (size_t i = 0; i < place; i++)
        line += scan->bytes[i] == '\r' ||
                (scan->bytes[i] == '\n' && (i == 0 || scan->bytes[i - 1] != '\r'));
    return line;
}

void sp_msh_fail(const sp_msh_scan *scan, size_t place, const char *format, ...)
{
    char text[sizeof scan->err->message];
    va_list arguments;

    if (!sp_msh_ok(scan))
        return;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (scan->binary)
        sp_fail(scan->err, SP_EINPUT, "%s: byte %zu: %s", scan->name, place, text);
    else
        sp_fail(scan->err, SP_EINPUT, "%s:%zu: %s", scan->name, line_of(scan, place), text);
}

static void fail_expecting(const sp_msh_scan *scan, const char *what, const char *found)
{
    char shown[40];

    sp_deck_copy_utf8(found, shown, sizeof shown);
    if (scan->item >= scan->size)
        sp_msh_fail(scan, scan->size, "the file is cut short before %s; save or copy it again",
                    what);
    else
        sp_msh_fail(scan, scan->item, "expected %s, but found '%s'; save the mesh again", what,
                    shown);
}

static void skip_blanks(sp_msh_scan *scan)
{
    while (scan->at < scan->size && is_blank(scan->bytes[scan->at]))
        scan->at++;
}

void sp_msh_word(sp_msh_scan *scan, char word[SP_MSH_WORD_SIZE])
{
    const char *bytes = scan->bytes;
    size_t at = scan->at, length = 0;

    while (at < scan->size && (is_blank(bytes[at]) || is_line_end(bytes[at])))
        at++;
    scan->item = at;
    for (; at < scan->size && !is_blank(bytes[at]) && !is_line_end(bytes[at]); at++)
        if (length < SP_MSH_WORD_SIZE - 1)
            word[length++] = bytes[at] ? bytes[at] : '?';
    if (at - scan->item > length) /* so that it does not pass for a shorter number */
        word[length - 1] = '?';
    word[sp_msh_ok(scan) ? length : 0] = '\0';
    scan->at = at;
}

void sp_msh_quoted(sp_msh_scan *scan, char text[SP_MSH_WORD_SIZE])
{
    char plain[2 * SP_MSH_WORD_SIZE] = "";

    skip_blanks(scan);
    size_t first = scan->at, last = first;
    for (size_t i = first; i < scan->size && !is_line_end(scan->bytes[i]); i++)
        if (scan->bytes[i] == '"')
            last = i;
    if (last == first || scan->bytes[first] != '"') {
        sp_msh_fail(scan, first, "expected a name in double quotes");
    } else {
        size_t length = last - first - 1;
        memcpy(plain, scan->bytes + first + 1, length < sizeof plain ? length : sizeof plain - 1);
        scan->at = last + 1;
    }
    sp_deck_copy_utf8(plain, text, SP_MSH_WORD_SIZE);
}

/* The next `width` bytes as an unsigned number. */
static uint64_t take_raw(sp_msh_scan *scan, const char *what, size_t width)
{
    uint64_t value = 0;

    scan->item = scan->size - scan->at < width ? scan->size : scan->at;
    if (scan->item == scan->size)
        fail_expecting(scan, what, "");
    if (!sp_msh_ok(scan))
        return 0;
    for (size_t i = 0; i < width; i++)
        value |= (uint64_t)(unsigned char)scan->bytes[scan->at++]
                 << 8 * (scan->swapped ? width - 1 - i : i);
    return value;
}

static int take_whole(sp_msh_scan *scan, const char *what, size_t width, int low, int high)
{
    long long value;

    if (scan->raw) {
        uint64_t bits = take_raw(scan, what, width);
        value = width == 4 ? (int32_t)bits : (int64_t)bits;
    } else {
        char word[SP_MSH_WORD_SIZE], *end = NULL;
        sp_msh_word(scan, word);
        value = strtoll(word, &end, 10);
        if (end == word || *end)
            fail_expecting(scan, what, word);
    }
    if (value < low || value > high)
        sp_msh_fail(scan, scan->item, "%s is %lld, but must be from %d to %d; save the mesh again",
                    what, value, low, high);
    return sp_msh_ok(scan) ? (int)value : 0;
}

int sp_msh_int(sp_msh_scan *scan, const char *what, int low, int high)
{
    return take_whole(scan, what, 4, low, high);
}

int sp_msh_size(sp_msh_scan *scan, const char *what)
{
    return take_whole(scan, what, (size_t)scan->size_width, 0, INT_MAX);
}

int sp_msh_count(sp_msh_scan *scan, const char *what)
{
    int count = sp_msh_size(scan, what);

    if ((size_t)count > (scan->size - scan->at) / 2)
        sp_msh_fail(scan, scan->item,
                    "%s is %d, more than the rest of the file can hold; save or copy it again",
                    what, count);
    return sp_msh_ok(scan) ? count : 0;
}

static double take_real(sp_msh_scan *scan, const char *what)
{
    double value;

    if (scan->raw) {
        uint64_t bits = take_raw(scan, what, sizeof bits);
        memcpy(&value, &bits, sizeof value);
    } else {
        char word[SP_MSH_WORD_SIZE], *end = NULL;
        sp_msh_word(scan, word);
        value = strtod(word, &end);
        if (end == word || *end)
            fail_expecting(scan, what, word);
    }
    return value;
}

double sp_msh_real(sp_msh_scan *scan, const char *what)
{
    double value = take_real(scan, what);

    if (!isfinite(value))
        sp_msh_fail(scan, scan->item, "%s is not a finite number; mesh the part again", what);
    return sp_msh_ok(scan) ? value : 0;
}

void sp_msh_skip_reals(sp_msh_scan *scan, int count)
{
    for (int i = 0; i < count && sp_msh_ok(scan); i++)
        take_real(scan, "a number");
}

void sp_msh_skip_ints(sp_msh_scan *scan, int count)
{
    for (int i = 0; i < count && sp_msh_ok(scan); i++)
        sp_msh_int(scan, "a tag", INT_MIN, INT_MAX);
}

void sp_msh_end_line(sp_msh_scan *scan, const char *what)
{
    if (scan->raw)
        return;
    skip_blanks(scan);
    if (scan->at < scan->size && !is_line_end(scan->bytes[scan->at]))
        sp_msh_fail(scan, scan->at, "%s has too many or too few values; save the mesh again", what);
}

void sp_msh_begin_data(sp_msh_scan *scan)
{
    if (!scan->binary)
        return;
    if (scan->at < scan->size && scan->bytes[scan->at++] != '\n')
        sp_msh_fail(scan, scan->at - 1,
                    "a line feed must precede binary data; copy the file again, and not as text");
    scan->raw = true;
}

void sp_msh_end_section(sp_msh_scan *scan, const char *section)
{
    char word[SP_MSH_WORD_SIZE], wanted[SP_MSH_WORD_SIZE + 4];

    snprintf(wanted, sizeof wanted, "$End%s", section + 1);
    scan->raw = false;
    sp_msh_word(scan, word);
    if (strcmp(word, wanted) != 0)
        fail_expecting(scan, wanted, word);
}

void sp_msh_skip_section(sp_msh_scan *scan, const char *section)
{
    char wanted[SP_MSH_WORD_SIZE + 4];
    size_t length = (size_t)snprintf(wanted, sizeof wanted, "$End%s", section + 1);

    while (scan->at < scan->size &&
           (scan->size - scan->at < length || memcmp(scan->bytes + scan->at, wanted, length) != 0))
        scan->at++;
    sp_msh_end_section(scan, section);
}

#include "exchange/results_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { NO_BREAK_SPACE = 0xa0, MINUS = 0x2212, BYTE_ORDER_MARK = 0xfeff };

static bool has_more(sp_results_stream *in)
{
    if (in->at < in->end)
        return true;
    in->offset += in->end;
    in->at = 0;
    in->end = sp_unpacker_read(&in->file, (char *)in->buffer, sizeof in->buffer, in->err);
    return in->end > 0;
}

sp_status sp_results_open(sp_results_stream *in, const char *path, sp_error *err)
{
    const unsigned char *start = in->buffer;

    *in = (sp_results_stream){ .err = err, .high_byte = -1 };
    in->file.descriptor = open(path, O_RDONLY);
    if (in->file.descriptor < 0)
        return sp_fail(err, SP_EIO, "cannot open %s: %s", path, strerror(errno));
    if (sp_unpacker_open(&in->file, in->file.descriptor, path, err) != SP_OK || !has_more(in))
        return err->status;
    if (memcmp(start, "\xff\xfe", 2) == 0 || (start[0] && !start[1]))
        in->high_byte = 1;
    else if (memcmp(start, "\xfe\xff", 2) == 0 || (!start[0] && start[1]))
        in->high_byte = 0;
    return SP_OK;
}

void sp_results_close(sp_results_stream *in)
{
    sp_unpacker_close(&in->file);
    if (in->file.descriptor >= 0)
        close(in->file.descriptor);
}

size_t sp_results_bytes(sp_results_stream *in, void *out, size_t count)
{
    size_t done = 0;

    while (done < count && has_more(in)) {
        size_t ready = (size_t)(in->end - in->at),
               take = count - done < ready ? count - done : ready;
        if (out)
            memcpy((char *)out + done, in->buffer + in->at, take);
        in->at += (int)take;
        done += take;
    }
    return done;
}

/* A byte, or a unit of UTF-16; -1 at the end. */
static int next_unit(sp_results_stream *in)
{
    unsigned char pair[2];

    if (in->high_byte < 0)
        return has_more(in) ? in->buffer[in->at++] : -1;
    if (sp_results_bytes(in, pair, 2) < 2)
        return -1;
    return pair[in->high_byte] << 8 | pair[!in->high_byte];
}

/* If `unit` completes one of the characters that matter in UTF-8, take the rest of that back. */
static int join_utf8(const char *line, int *length, int unit)
{
    static const struct {
        const char *lead;
        int last, code;
    } known[] = { { "\xc2", 0xa0, NO_BREAK_SPACE },
                  { "\xe2\x88", 0x92, MINUS },
                  { "\xef\xbb", 0xbf, BYTE_ORDER_MARK } };

    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        int lead = (int)strlen(known[i].lead);
        if (unit == known[i].last && *length >= lead &&
            memcmp(line + *length - lead, known[i].lead, (size_t)lead) == 0) {
            *length -= lead;
            return known[i].code;
        }
    }
    return unit;
}

bool sp_results_next_line(sp_results_stream *in)
{
    int length = 0, unit = next_unit(in);

    if (unit == '\n' && in->after_return)
        unit = next_unit(in);
    if (unit < 0)
        return false;
    in->line_number++;
    for (; unit >= 0 && unit != '\n' && unit != '\r'; unit = next_unit(in)) {
        if (length == SP_RESULTS_LINE_MAX) {
            sp_results_fail(in,
                            "a line is past the limit of %d bytes; give an op2, f06 or punch "
                            "file, or a table as text",
                            SP_RESULTS_LINE_MAX);
            return false;
        }
        if (unit >= 0x80)
            unit = join_utf8(in->line, &length, unit);
        if (unit == NO_BREAK_SPACE || unit == 0 || unit == '\f' || unit == 0x1a)
            unit = ' ';
        if (unit != BYTE_ORDER_MARK)
            in->line[length++] = (char)(unit == MINUS ? '-' : unit > 0xff ? '?' : unit);
    }
    in->after_return = unit == '\r';
    in->line[length] = '\0';
    return in->err->status == SP_OK;
}

void sp_results_fail(const sp_results_stream *in, const char *format, ...)
{
    char text[sizeof in->err->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (in->line_number > 0)
        sp_fail(in->err, SP_EINPUT, "%s:%lld: %s", in->file.name, in->line_number, text);
    else
        sp_fail(in->err, SP_EINPUT, "%s, byte %lld: %s", in->file.name, in->offset + in->at, text);
}

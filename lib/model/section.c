#include "model/section.h"

#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/memory.h"

enum { VERSION = 1, HEAD_SIZE = 56, CHUNK = 1 << 18 };
_Static_assert(offsetof(sp_section, column) == HEAD_SIZE, "sp_section must match the file");
_Static_assert(sizeof(sp_column_head) == 32, "sp_column_head must match the file");

static const char magic[] = "\x89SPM\r\n\x1a\n";

static uint32_t head_checksum(const sp_section *section)
{
    return (uint32_t)crc32_z(0, (const void *)section, offsetof(sp_section, head_checksum));
}

static sp_status cut_short(FILE *in, const char *source, sp_error *err)
{
    if (ferror(in))
        return sp_fail(err, SP_EIO, "cannot read %s: %s", source, strerror(errno));
    return sp_fail(err, SP_EINPUT, "%s is truncated: the model has no end marker; write it again",
                   source);
}

static sp_status damaged(const char *source, const char *where, sp_error *err)
{
    return sp_fail(err, SP_EINPUT, "%s is damaged: wrong checksum in section %.*s; write it again",
                   source, SP_NAME_SIZE, where);
}

/* In chunks, so that each is summed while it is in the cache, and while a pipe refills. */
static bool read_summed(FILE *in, void *data, size_t size, uint32_t *sum)
{
    for (size_t done = 0; done < size; done += CHUNK) {
        size_t part = size - done < CHUNK ? size - done : CHUNK;
        if (fread((char *)data + done, 1, part, in) != part)
            return false;
        *sum = (uint32_t)crc32_z(*sum, (unsigned char *)data + done, part);
    }
    return true;
}

static void write_summed(FILE *out, const void *data, size_t size, uint32_t *sum)
{
    for (size_t done = 0; done < size && !ferror(out); done += CHUNK) {
        size_t part = size - done < CHUNK ? size - done : CHUNK;
        *sum = (uint32_t)crc32_z(*sum, (const unsigned char *)data + done, part);
        fwrite((const char *)data + done, 1, part, out);
    }
}

sp_status sp_section_read_start(FILE *in, const char *source, sp_error *err)
{
    char start[sizeof magic - 1];
    uint32_t version = 0;
    size_t got = fread(start, 1, sizeof start, in);

    if (got == 0 && !ferror(in))
        return sp_fail(err, SP_EINPUT, "%s is empty: no model to read", source);
    if (memcmp(start, magic, got) != 0)
        return sp_fail(err, SP_EINPUT, "%s is not a model file; for a deck, run bdf2mesh first",
                       source);
    if (fread(&version, sizeof version, 1, in) != 1)
        return cut_short(in, source, err);
    if (version != VERSION)
        return sp_fail(err, SP_EINPUT,
                       "%s has format version %u, and this release reads version %d; use a newer "
                       "stresspipe",
                       source, version, VERSION);
    return SP_OK;
}

static sp_status read_body(FILE *in, const char *source, sp_section *section, sp_error *err)
{
    uint32_t sum = 0, stored_sum = 0;

    section->column = sp_alloc(section->columns, sizeof *section->column, err);
    section->payload = sp_alloc(section->size, 1, err);
    if (err->status != SP_OK)
        return err->status;
    if (!read_summed(in, section->column, section->columns * sizeof *section->column, &sum) ||
        !read_summed(in, section->payload, section->size, &sum) ||
        fread(&stored_sum, sizeof stored_sum, 1, in) != 1)
        return cut_short(in, source, err);
    return sum == stored_sum ? SP_OK : damaged(source, section->name, err);
}

sp_status sp_section_read(FILE *in, const char *source, sp_section *section, bool *ended,
                          sp_error *err)
{
    *section = (sp_section){ 0 };
    if (fread(section, HEAD_SIZE, 1, in) != 1)
        return cut_short(in, source, err);
    if (section->head_checksum != head_checksum(section) || section->name[SP_NAME_SIZE - 1] ||
        section->columns > SP_COLUMNS_MAX)
        return damaged(source, "header", err);
    if (read_body(in, source, section, err) != SP_OK)
        return err->status;
    *ended = strcmp(section->name, "end") == 0;
    if (*ended && fgetc(in) != EOF)
        return sp_fail(err, SP_EINPUT, "%s goes on after its end marker; a file holds one model",
                       source);
    return SP_OK;
}

void sp_section_write_start(FILE *out)
{
    const uint32_t version = VERSION;

    fwrite(magic, 1, sizeof magic - 1, out);
    fwrite(&version, sizeof version, 1, out);
}

void sp_section_write(FILE *out, const sp_section *section)
{
    sp_section head = *section;
    uint32_t sum = 0;

    head.head_checksum = head_checksum(&head);
    fwrite(&head, HEAD_SIZE, 1, out);
    write_summed(out, section->column, section->columns * sizeof *section->column, &sum);
    write_summed(out, section->payload, section->size, &sum);
    fwrite(&sum, sizeof sum, 1, out);
}

void sp_section_write_end(FILE *out)
{
    sp_section_write(out, &(sp_section){ .name = "end" });
}

void sp_section_free(sp_section *section)
{
    free(section->column);
    free(section->payload);
    *section = (sp_section){ 0 };
}

size_t sp_column_bytes(const sp_column_head *column)
{
    static const size_t bytes[] = { [SP_INT] = 4, [SP_REAL] = 8, [SP_TEXT] = 1 };

    return column->type <= SP_TEXT ? bytes[column->type] * column->width : 0;
}

/* Deflated tables are stored as byte planes: first byte 0 of every row, then byte 1, and so on.
 * Signs, exponents and the high bytes of indices then form long runs. */
#include "model/codec.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "model/check.h"

enum {
    ROWS_IN_CACHE = 512,
    DEFLATE_RATIO_MAX = 1032, /* no deflate stream expands further */
    SURE_TO_FIT = 1 << 24,    /* bytes */
    PLANE_WORTH_TRYING = 4096 /* bytes */
};

/* Copy a column between rows and planes: byte b of row r is at [r * steps[0] + b * steps[1]]. */
static void transpose(const unsigned char *from, const size_t from_steps[2], unsigned char *to,
                      const size_t to_steps[2], size_t rows, size_t bytes)
{
    for (size_t first = 0; first < rows; first += ROWS_IN_CACHE) {
        size_t last = first + ROWS_IN_CACHE < rows ? first + ROWS_IN_CACHE : rows;
        size_t from_row = from_steps[0], to_row = to_steps[0];
        for (size_t b = 0; b < bytes; b++) {
            const unsigned char *source = from + b * from_steps[1];
            unsigned char *target = to + b * to_steps[1];
            for (size_t r = first; r < last; r++)
                target[r * to_row] = source[r * from_row];
        }
    }
}

static size_t stored_row_size(const sp_section *section)
{
    size_t size = 0;

    for (uint32_t i = 0; i < section->columns; i++) {
        size_t bytes = sp_column_bytes(&section->column[i]);
        if (bytes == 0 || section->column[i].width > SP_WIDTH_MAX)
            return 0;
        size += bytes;
    }
    return size;
}

/* The bytes of a stored row that come before this column, or -1 if it is not there. */
static long find_column(const sp_section *section, const sp_column_head *wanted)
{
    size_t before = 0;

    for (uint32_t i = 0; i < section->columns; i++) {
        if (memcmp(&section->column[i], wanted, sizeof *wanted) == 0)
            return (long)before;
        before += sp_column_bytes(&section->column[i]);
    }
    return -1;
}

static sp_status adopt_raw(const sp_table *table, sp_section *section, void *list, sp_error *err)
{
    if (section->columns != 1 || section->size != section->rows * table->row_size)
        return sp_model_damaged(section->name, "has the wrong length", err);
    sp_any_list rows = { section->payload, (int)section->rows, (int)section->rows };
    memcpy(list, &rows, sizeof rows);
    section->payload = NULL;
    return SP_OK;
}

/* The kernel would grant the memory, and kill the process as it filled it. */
static sp_status check_fit(const char *name, double bytes, sp_error *err)
{
    if (bytes < SURE_TO_FIT || bytes <= sp_memory_limit() / 2)
        return SP_OK;
    return sp_fail(err, SP_ENOMEM,
                   "section %s inflates to %.0f MB, past the limit of half the memory; use a "
                   "larger machine, or write the model again",
                   name, bytes / 1e6);
}

static sp_status inflate_rows(const sp_table *table, const sp_section *section, sp_model *model,
                              sp_error *err)
{
    size_t rows = section->rows, size = rows * stored_row_size(section);
    uLongf got = size;

    if (size / DEFLATE_RATIO_MAX > section->size)
        return sp_model_damaged(section->name, "has the wrong length", err);
    if (check_fit(section->name, (double)size + (double)rows * (double)table->row_size, err))
        return err->status;
    unsigned char *planes = sp_alloc(size, 1, err);
    int code = planes ? uncompress(planes, &got, section->payload, section->size) : Z_MEM_ERROR;
    if (code == Z_MEM_ERROR)
        sp_fail(err, SP_ENOMEM, "out of memory inflating the %s of the model", table->name);
    else if (code != Z_OK || got != size)
        sp_model_damaged(section->name, "does not inflate to its length", err);
    if (err->status == SP_OK &&
        sp_list_resize((char *)model + table->offset, rows, table->row_size, err) == SP_OK) {
        unsigned char *first = sp_schema_rows(table, model).at;
        for (const sp_column *column = table->columns; column->head.name[0]; column++)
            transpose(planes + rows * (size_t)find_column(section, &column->head),
                      (size_t[]){ 1, rows }, first + column->offset,
                      (size_t[]){ table->row_size, 1 }, rows, sp_column_bytes(&column->head));
    }
    free(planes);
    return err->status;
}

sp_status sp_table_decode(const sp_table *table, sp_section *section, sp_model *model,
                          sp_error *err)
{
    if (sp_schema_rows(table, model).count > 0)
        return sp_model_damaged(section->name, "comes twice", err);
    if (section->rows == 0 || section->rows > INT_MAX || stored_row_size(section) == 0 ||
        section->encoding != table->encoding)
        return sp_model_damaged(section->name, "has an impossible header", err);
    for (const sp_column *column = table->columns; column->head.name[0]; column++)
        if (find_column(section, &column->head) < 0)
            return sp_model_damaged(section->name, "lacks a column", err);
    if (section->encoding == SP_RAW)
        return adopt_raw(table, section, (char *)model + table->offset, err);
    return inflate_rows(table, section, model, err);
}

/* The low bytes of measured reals are noise, on which deflate would only spend time. */
static bool is_noise(const unsigned char *plane)
{
    int seen[UCHAR_MAX + 1] = { 0 };

    for (int i = 0; i < PLANE_WORTH_TRYING; i++)
        if (++seen[plane[i]] > 4 * PLANE_WORTH_TRYING / UCHAR_MAX)
            return false;
    return true;
}

static bool deflate_planes(z_stream *stream, unsigned char *planes, size_t rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned char *plane = planes + i * rows;
        int level = rows >= PLANE_WORTH_TRYING && is_noise(plane) ? Z_NO_COMPRESSION : Z_BEST_SPEED;
        stream->avail_out = INT_MAX;
        if (deflateParams(stream, level, Z_RLE) != Z_OK)
            return false;
        stream->next_in = plane;
        stream->avail_in = (uInt)rows;
        if (deflate(stream, Z_NO_FLUSH) != Z_OK)
            return false;
    }
    return deflate(stream, Z_FINISH) == Z_STREAM_END;
}

static sp_status deflate_rows(const sp_table *table, const unsigned char *first,
                              sp_section *section, sp_error *err)
{
    size_t rows = section->rows, count = stored_row_size(section), done = 0;
    unsigned char *planes = sp_alloc(rows, count, err);
    z_stream stream = { 0 };

    /* Room for the worst case, with a block header at each change of level. */
    section->payload = sp_alloc(rows + rows / 4 + 64, count, err);
    for (const sp_column *column = table->columns; !err->status && column->head.name[0]; column++) {
        size_t bytes = sp_column_bytes(&column->head);
        transpose(first + column->offset, (size_t[]){ table->row_size, 1 }, planes + done * rows,
                  (size_t[]){ 1, rows }, rows, bytes);
        done += bytes;
    }
    stream.next_out = section->payload;
    if (err->status == SP_OK && (deflateInit(&stream, Z_BEST_SPEED) != Z_OK ||
                                 !deflate_planes(&stream, planes, rows, count)))
        sp_fail(err, SP_ENOMEM, "out of memory compressing the %s of the model", table->name);
    section->size = stream.total_out;
    deflateEnd(&stream);
    free(planes);
    return err->status;
}

sp_status sp_table_write(const sp_table *table, const sp_model *model, FILE *out, sp_error *err)
{
    sp_any_list rows = sp_schema_rows(table, model);
    sp_column_head heads[SP_COLUMNS_MAX];
    sp_section section = { .rows = (uint64_t)rows.count,
                           .depends = sp_schema_sources(table->part),
                           .encoding = table->encoding,
                           .column = heads };

    snprintf(section.name, sizeof section.name, "%s", table->name);
    for (const sp_column *column = table->columns; column->head.name[0]; column++)
        heads[section.columns++] = column->head;
    if (table->encoding == SP_RAW) {
        section.payload = rows.at;
        section.size = section.rows * table->row_size;
        sp_section_write(out, &section);
        return SP_OK;
    }
    if (deflate_rows(table, rows.at, &section, err) == SP_OK)
        sp_section_write(out, &section);
    free(section.payload);
    return err->status;
}

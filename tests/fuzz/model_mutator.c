/* Changing the bytes of a model file only breaks its checksums. This changes the rows of one table
 * and writes the file again, so every finding is a file that the tools can be run on. */
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "fuzz/target.h"

enum { SECTIONS_MAX = 64, TABLE_MAX = 1 << 18 };

typedef struct {
    sp_section *section;
    size_t width;                  /* bytes in a row */
    unsigned char rows[TABLE_MAX]; /* one after another */
    unsigned seed;
} table;

static size_t pick(table *t, size_t count)
{
    return (size_t)rand_r(&t->seed) % count;
}

static void transpose(const unsigned char *from, size_t rows, size_t columns, unsigned char *to)
{
    for (size_t r = 0; r < rows; r++)
        for (size_t c = 0; c < columns; c++)
            to[c * rows + r] = from[r * columns + c];
}

/* False unless the section is sound, and there is room for one more row. */
static bool unpack(table *t)
{
    static unsigned char planes[TABLE_MAX];
    const sp_section *section = t->section;
    uLongf size = sizeof planes;

    t->width = 0;
    for (uint32_t i = 0; i < section->columns; i++)
        t->width += sp_column_bytes(&section->column[i]);
    if (t->width == 0 || section->rows == 0 || section->rows >= TABLE_MAX / t->width)
        return false;
    if (section->encoding == SP_RAW && section->size == section->rows * t->width) {
        memcpy(t->rows, section->payload, section->size);
        return true;
    }
    if (uncompress(planes, &size, section->payload, section->size) != Z_OK ||
        size != section->rows * t->width)
        return false;
    transpose(planes, t->width, section->rows, t->rows);
    return true;
}

static void pack(table *t)
{
    static unsigned char planes[TABLE_MAX];
    sp_section *section = t->section;
    uLongf size = section->rows * t->width, packed = compressBound(size);

    free(section->payload);
    section->payload = malloc(packed);
    require(section->payload != NULL, "the mutator is out of memory", NULL);
    if (section->encoding == SP_RAW) {
        memcpy(section->payload, t->rows, packed = size);
    } else {
        transpose(t->rows, section->rows, t->width, planes);
        compress2(section->payload, &packed, planes, size, Z_BEST_SPEED);
    }
    section->size = packed;
}

/* Values that are wrong but in range get furthest. */
static void change_number(table *t, uint32_t type, unsigned char *place)
{
    static const double factors[] = { 0, -1, 0.5, 2, 1.001, 1e-9, 1e9, 1e-160, 1e160, 1e300 };
    double real;
    unsigned whole;

    if (type == SP_REAL) {
        memcpy(&real, place, sizeof real);
        real = (real == 0 ? 1 : real) * factors[pick(t, SP_COUNT(factors))];
        memcpy(place, &real, sizeof real);
    } else if (type == SP_INT) {
        memcpy(&whole, place, sizeof whole);
        whole = (unsigned)(pick(t, 2) ? whole + pick(t, 7) - 3 : pick(t, 32) - 1);
        memcpy(place, &whole, sizeof whole);
    }
}

static void change_cell(table *t)
{
    const sp_column_head *column = t->section->column;
    unsigned char *cell = t->rows + pick(t, t->section->rows) * t->width;

    for (size_t skipped = pick(t, t->section->columns); skipped > 0; skipped--)
        cell += sp_column_bytes(column++);
    if (sp_column_bytes(column) == 0)
        return;
    size_t size = sp_column_bytes(column) / column->width;
    cell += size * pick(t, column->width);
    if (pick(t, 4))
        change_number(t, column->type, cell);
    else
        LLVMFuzzerMutate(cell, size, size);
}

static void change_rows(table *t)
{
    uint64_t *count = &t->section->rows;
    unsigned char *some = t->rows + pick(t, *count) * t->width, *end = t->rows + *count * t->width;

    switch (pick(t, 10)) {
    case 0:
        memmove(some, end - t->width, t->width);
        --*count;
        break;
    case 1:
        memcpy(end, some, t->width);
        ++*count;
        break;
    case 2:
        memmove(t->rows + pick(t, *count) * t->width, some, t->width);
        break;
    default:
        for (size_t changes = pick(t, 4) ? 1 : 4; changes > 0; changes--)
            change_cell(t);
    }
}

static void change_section(table *t)
{
    sp_section *section = t->section;
    size_t kind = pick(t, 32), heads = section->columns * sizeof *section->column;

    if (kind == 0) {
        section->name[0] = '?'; /* an unknown table, and a missing one */
    } else if (kind == 1) {
        LLVMFuzzerMutate((uint8_t *)&section->rows, sizeof section->rows, sizeof section->rows);
    } else if (kind == 2 && heads > 0) {
        LLVMFuzzerMutate((uint8_t *)section->column, heads, heads);
    } else if (kind == 3 && section->size > 0) {
        LLVMFuzzerMutate(section->payload, section->size, section->size);
    } else if (unpack(t)) {
        change_rows(t);
        pack(t);
    }
}

/* Returns how many sections come before the end or the first fault. */
static size_t read_sections(uint8_t *data, size_t size, sp_section sections[SECTIONS_MAX])
{
    FILE *in = fmemopen(data, size, "rb");
    sp_error err = { 0 };
    size_t count = 0;
    bool ended = !in || sp_section_read_start(in, "", &err) != SP_OK;

    while (!ended && count < SECTIONS_MAX) {
        if (sp_section_read(in, "", &sections[count], &ended, &err) != SP_OK)
            ended = true;
        if (ended)
            sp_section_free(&sections[count]);
        else
            count++;
    }
    if (in)
        fclose(in);
    return count;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    static table t;
    static sp_section sections[SECTIONS_MAX];
    size_t count = seed % 32 ? read_sections(data, size, sections) : 0;

    if (count == 0)
        return LLVMFuzzerMutate(data, size, room); /* the framing needs its share */
    t.seed = seed;
    t.section = &sections[pick(&t, count)];
    change_section(&t);
    FILE *out = fmemopen(data, room, "wb");
    require(out != NULL, "the mutator is out of memory", NULL);
    sp_section_write_start(out);
    for (size_t i = 0; i < count; i++) {
        sp_section_write(out, &sections[i]);
        sp_section_free(&sections[i]);
    }
    sp_section_write_end(out);
    size = (size_t)ftell(out);
    fclose(out);
    return size < room ? size : room;
}

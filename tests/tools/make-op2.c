/* make-op2: write the rows "subcase grid ux uy uz" of standard input as an op2 file, after a matrix
 * and a table of other results. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/cli.h"
#include "base/vector.h"

enum { IDENTIFIER_WORDS = 146, DEVICE = 2 };

typedef SP_LIST(uint64_t) words;

typedef struct {
    FILE *out;
    bool wide, big_endian;
    int piece; /* words */
    int approach, code;
    int record;
} writer;

static void put(const writer *w, uint64_t bits, int size)
{
    for (int i = 0; i < size; i++)
        fputc((int)(bits >> 8 * (w->big_endian ? size - 1 - i : i) & 0xff), w->out);
}

static void put_block(const writer *w, const uint64_t *data, int count)
{
    int size = w->wide ? 8 : 4;

    put(w, (uint64_t)count * size, 4);
    for (int i = 0; i < count; i++)
        put(w, data[i], size);
    put(w, (uint64_t)count * size, 4);
}

static void put_key(const writer *w, int key)
{
    put_block(w, &(uint64_t){ (uint64_t)key }, 1);
}

static void put_data(const writer *w, const uint64_t *data, int count)
{
    for (int first = 0; first < count; first += w->piece) {
        put_key(w, sp_min(w->piece, count - first));
        put_block(w, data + first, sp_min(w->piece, count - first));
    }
}

/* Four letters to a word, whatever its size. */
static void put_name(const writer *w, const char *name)
{
    put_key(w, 2);
    put(w, w->wide ? 16 : 8, 4);
    fprintf(w->out, w->wide ? "%-8.4s%-8.4s" : "%-4.4s%-4.4s", name,
            strlen(name) > 4 ? name + 4 : "");
    put(w, w->wide ? 16 : 8, 4);
}

/* One without data ends the table. */
static void put_record(writer *w, bool is_column, const uint64_t *data, int count)
{
    put_key(w, --w->record);
    put_key(w, 1);
    put_key(w, is_column);
    put_data(w, data, count);
    if (!data)
        put_key(w, 0);
}

static void open_table(writer *w, const char *name)
{
    const uint64_t trailer[7] = { 101 };

    put_name(w, name);
    put_key(w, w->record = -1);
    put_data(w, trailer, 7);
    put_record(w, false, trailer, 7);
}

static void put_results(writer *w, int code, int subcase, const words *rows)
{
    uint64_t identifier[IDENTIFIER_WORDS] = {
        10 * w->approach + DEVICE, code, 0, subcase, [8] = 1, 8
    };

    put_record(w, false, identifier, IDENTIFIER_WORDS);
    put_record(w, false, rows->at, rows->count);
}

static void put_others(writer *w)
{
    uint64_t row[8] = { 12345 * 10 + DEVICE, 1 };

    open_table(w, "KGG");
    put_record(w, true, row, 3);
    put_record(w, true, row, 0);
    put_record(w, false, NULL, 0);
    open_table(w, "OQG1");
    put_results(w, 3, 1, &(words){ row, 8, 8 });
    put_record(w, false, NULL, 0);
}

static uint64_t real_bits(const writer *w, double value)
{
    float narrow = (float)value;
    uint32_t low;
    uint64_t bits;

    memcpy(&low, &narrow, sizeof low);
    memcpy(&bits, &value, sizeof bits);
    return w->wide ? bits : low;
}

static void put_displacements(writer *w, const char *name, sp_error *err)
{
    words rows = { 0 };
    char line[256], *at;
    int subcase = 0;

    open_table(w, name);
    while (fgets(line, sizeof line, stdin)) {
        int next = (int)strtol(line, &at, 10);
        if (next != subcase && rows.count > 0) {
            put_results(w, w->code, subcase, &rows);
            rows.count = 0;
        }
        subcase = next;
        SP_PUSH(&rows, err, 10 * strtoull(at, &at, 10) + DEVICE);
        SP_PUSH(&rows, err, 1);
        for (int i = 0; i < 6; i++)
            SP_PUSH(&rows, err, real_bits(w, strtod(at, &at)));
    }
    if (rows.count > 0)
        put_results(w, w->code, subcase, &rows);
    put_record(w, false, NULL, 0);
    free(rows.at);
}

int main(int argc, char **argv)
{
    writer w = { .piece = 16386, .approach = 1, .code = 1 };
    const char *name = "OUGV1";
    bool bare = false;
    const sp_option options[] = {
        { "wide", 0, SP_OPTION_FLAG, &w.wide, NULL, "words of 64 bits", 0, 0 },
        { "big-endian", 0, SP_OPTION_FLAG, &w.big_endian, NULL, "high bytes first", 0, 0 },
        { "bare", 0, SP_OPTION_FLAG, &bare, NULL, "no header, as for PARAM,POST,-2", 0, 0 },
        { "name", 0, SP_OPTION_TEXT, &name, "NAME", "of the table", 0, 0 },
        { "piece", 0, SP_OPTION_INT, &w.piece, "N", "split records after N words", 1, 1e6 },
        { "approach", 0, SP_OPTION_INT, &w.approach, "N", "the kind of analysis", 1, 12 },
        { "code", 0, SP_OPTION_INT, &w.code, "N", "the kind of result", 1, 9999 },
        { 0 },
    };
    sp_cli cli = {
        .name = "make-op2", .usage = "", .purpose = "Write an op2.", .options = options
    };

    sp_cli_start(&cli, argc, argv);
    w.out = cli.output.stream;
    if (!bare) {
        int piece = w.piece;
        w.piece = 7;
        put_data(&w, (const uint64_t[3]){ 1, 1, 26 }, 3);
        put_data(&w, (const uint64_t[7]){ 0 }, 7);
        w.piece = piece;
        put_name(&w, "NX12");
        put_key(&w, -1);
        put_key(&w, 0);
    }
    put_others(&w);
    put_displacements(&w, name, &cli.err);
    put_key(&w, 0);
    return sp_cli_finish(&cli);
}

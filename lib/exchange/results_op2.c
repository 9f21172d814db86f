/* OUTPUT2 files. Fortran records hold either a key, of one word, or the data that a positive key
 * announces. A negative key closes a logical record, and a 0 in place of one closes a table. */
#include <stdint.h>
#include <string.h>

#include "exchange/deck_text.h"
#include "exchange/results_reader.h"

enum { IDENTIFIER_WORDS = 146, ROW_WORDS = 8, WORD_MAX = 8, FIRST_RESULT = 3 };
enum { APPROACH, TABLE, SUBCASE = 3, WIDTH = 9, THERMAL = 22 }; /* in an identifier */
enum { STATICS = 1, NONLINEAR = 10, DISPLACEMENTS = 1, EIGENVECTORS = 7 };

typedef struct {
    sp_results_reader *reader;
    size_t word; /* bytes */
    bool big_endian;
    char name[2 * WORD_MAX + 1];
    bool wanted;      /* the table may hold displacements */
    long long record; /* within the table: 0 for its name, 1 for its trailer */
    bool takes_rows;  /* the last identifier was of static displacements */
    long long subcase;
    unsigned char held[IDENTIFIER_WORDS * WORD_MAX]; /* the start of the record, or of a row */
    size_t bytes;                                    /* in `held` */
} op2;

static uint64_t bits_at(const op2 *f, const unsigned char *bytes, size_t size)
{
    uint64_t bits = 0;

    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | bytes[f->big_endian ? i : size - 1 - i];
    return bits;
}

static long long integer_at(const op2 *f, const unsigned char *words, size_t index)
{
    uint64_t bits = bits_at(f, words + index * f->word, f->word);

    return f->word == 4 ? (int32_t)(uint32_t)bits : (int64_t)bits;
}

static double real_at(const op2 *f, size_t index)
{
    uint64_t bits = bits_at(f, f->held + index * f->word, f->word);
    uint32_t low = (uint32_t)bits;
    double wide;
    float narrow;

    memcpy(&wide, &bits, sizeof wide);
    memcpy(&narrow, &low, sizeof narrow);
    return f->word == 4 ? narrow : wide;
}

static bool refuse(const op2 *f, const char *fault)
{
    sp_results_fail(&f->reader->in, "the op2 file is %s; copy it again, in binary mode", fault);
    return false;
}

static bool take(const op2 *f, void *out, size_t count)
{
    return sp_results_bytes(&f->reader->in, out, count) == count || refuse(f, "cut short");
}

static bool take_length(const op2 *f, size_t *length)
{
    unsigned char bytes[4] = { 0 };
    bool there = take(f, bytes, 4);

    *length = (size_t)bits_at(f, bytes, 4);
    return there;
}

static bool expect_length(const op2 *f, size_t wanted)
{
    size_t length;

    return take_length(f, &length) && (length == wanted || refuse(f, "damaged"));
}

/* False at the end of the file, which is a failure unless it `may_end` here. */
static bool take_key(const op2 *f, bool may_end, long long *key)
{
    unsigned char bytes[4 + WORD_MAX] = { 0 };
    size_t got = sp_results_bytes(&f->reader->in, bytes, 4 + f->word);

    if (got < 4 + f->word)
        return got == 0 && may_end ? false : refuse(f, "cut short");
    *key = integer_at(f, bytes + 4, 0);
    return (bits_at(f, bytes, 4) == f->word || refuse(f, "damaged")) && expect_length(f, f->word);
}

static bool is_named(const op2 *f, const char *names)
{
    return sp_word_is_listed(f->name, names);
}

/* 10 grid + device, the kind of point, three translations and three rotations. */
static void take_row(op2 *f)
{
    enum { SCALAR_POINT = 2, MODAL_POINT = 4 };
    long long kind = integer_at(f, f->held, 1);
    double u[3] = { real_at(f, 2), real_at(f, 3), real_at(f, 4) };

    if (kind < SCALAR_POINT || kind > MODAL_POINT)
        sp_results_add(f->reader, f->subcase, integer_at(f, f->held, 0) / 10, u,
                       is_named(f, "BOUGV1 BOUG1") ? SP_BASIC_SYSTEM : SP_GRID_SYSTEMS);
    f->bytes = 0;
}

static bool in_rows(const op2 *f)
{
    return f->takes_rows && f->record > FIRST_RESULT && f->record % 2 == 0;
}

/* One piece of a logical record. Pieces end anywhere, even within a row. */
static bool take_piece(op2 *f)
{
    size_t length, room = in_rows(f) ? ROW_WORDS * f->word : sizeof f->held;

    if (!take_length(f, &length))
        return false;
    for (size_t left = length; left > 0 && sp_results_ok(f->reader);) {
        bool full = f->bytes == room;
        size_t count = full || left < room - f->bytes ? left : room - f->bytes;
        take(f, full ? NULL : f->held + f->bytes, count);
        f->bytes += full ? 0 : count;
        left -= count;
        if (in_rows(f) && f->bytes == room && sp_results_ok(f->reader))
            take_row(f);
    }
    return sp_results_ok(f->reader) && expect_length(f, length);
}

/* Why the results under an identifier are of no use, or NULL. */
static const char *objection(const op2 *f)
{
    long long approach = integer_at(f, f->held, APPROACH) / 10;
    long long table = integer_at(f, f->held, TABLE);

    if (table % 1000 == EIGENVECTORS)
        return "eigenvectors; run SOL 101";
    if (integer_at(f, f->held, THERMAL) == 1)
        return "temperatures; run SOL 101";
    if (approach == NONLINEAR)
        return "nonlinear results; run SOL 101";
    if (approach != STATICS || table % 1000 != DISPLACEMENTS)
        return "complex, transient or other results than static ones; run SOL 101";
    if (table != DISPLACEMENTS || integer_at(f, f->held, WIDTH) != ROW_WORDS)
        return "complex or SORT2 results; ask for DISPLACEMENT(SORT1,REAL)";
    if (is_named(f, "OUGV1PAT") && f->reader->has_grid_systems && !f->reader->options.system)
        return "the table OUGV1PAT, whose directions are not known; give --system";
    return NULL;
}

/* Names are padded with blanks, in 64-bit files after every four letters. */
static void take_name(op2 *f)
{
    size_t length = 0;

    for (size_t i = 0; i < f->bytes && i < 2 * f->word; i++)
        if (f->held[i] > ' ')
            f->name[length++] = (char)f->held[i];
    f->name[length] = '\0';
    f->wanted = is_named(f, "OUG1 OUGV1 BOUG1 BOUGV1 OUGV1PAT OUG2 OUGV2 OPHIG BOPHIG TOUGV1");
    f->takes_rows = false;
}

static void close_record(op2 *f)
{
    if (f->record == 0) {
        take_name(f);
    } else if (in_rows(f) && f->bytes > 0) {
        refuse(f, "damaged: a table of displacements ends within a row");
    } else if (f->wanted && f->record >= FIRST_RESULT && f->record % 2 == 1) {
        bool whole = f->bytes >= IDENTIFIER_WORDS * f->word;
        const char *why = whole ? objection(f) : NULL;
        f->takes_rows = whole && !why;
        f->subcase = integer_at(f, f->held, SUBCASE);
        if (why)
            f->reader->passed_over = why;
    }
    f->bytes = 0;
    f->record++;
}

/* After the trailer, each record has two more keys before its data: 1, and 0 unless it is a column
 * of a matrix. The file's own header reads as a table of one record. */
static void read_table(op2 *f, long long key)
{
    f->record = 0;
    f->bytes = 0;
    f->takes_rows = false;
    while (key != 0) {
        if (key > 0 && !take_piece(f))
            return;
        if (key < 0) {
            close_record(f);
            for (int extra = key < -1 ? 2 : 0; extra > 0; extra--)
                take_key(f, false, &key);
        }
        if (!sp_results_ok(f->reader) || !take_key(f, false, &key))
            return;
    }
}

void sp_results_read_op2(sp_results_reader *reader)
{
    const unsigned char *start = reader->in.buffer;
    op2 f = { reader, .word = (size_t)start[0] + start[3], .big_endian = start[3] != 0 };
    long long key = 0;

    while (sp_results_ok(reader) && take_key(&f, true, &key))
        read_table(&f, key);
}

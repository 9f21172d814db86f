/* Spoilt model files. Each test spoils the file `model` of the working folder in many ways. */
#include <limits.h>

#include "adapt/estimate.h"
#include "adapt/refine.h"
#include "model/codec.h"
#include "model/file.h"
#include "physics/solve.h"
#include "unit/check.h"
#include "view/info.h"

static const char original[] = "model", spoilt[] = "spoilt";

static FILE *open_file(const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);

    CHECK(file, "cannot open %s", path);
    return file;
}

static void check_refused(const unsigned char *bytes, size_t size, const char *word, size_t at)
{
    sp_model model = { 0 };
    sp_error err = { 0 };
    FILE *out = open_file(spoilt, "wb");

    CHECK(fwrite(bytes, 1, size, out) == size && fclose(out) == 0, "cannot write");
    CHECK(sp_model_read(spoilt, &model, &err) == SP_EINPUT && strstr(err.message, word),
          "at byte %zu: '%s'", at, err.message);
    sp_model_free(&model);
    remove(spoilt);
}

enum { SIZE_LIMIT = 1 << 14, MAGIC_SIZE = 8, START_SIZE = 12 };

static size_t read_original(unsigned char bytes[SIZE_LIMIT])
{
    FILE *in = open_file(original, "rb");
    size_t size = fread(bytes, 1, SIZE_LIMIT, in);

    fclose(in);
    CHECK(size > START_SIZE && size < SIZE_LIMIT, "the model has %zu bytes", size);
    return size;
}

static void every_cut_is_refused(void)
{
    unsigned char bytes[SIZE_LIMIT];

    for (size_t size = read_original(bytes); size-- > 0;)
        check_refused(bytes, size, size ? "truncated" : "empty", size);
}

static void every_changed_byte_is_refused(void)
{
    unsigned char bytes[SIZE_LIMIT];

    for (size_t at = 0, size = read_original(bytes); at < size; at++) {
        bytes[at] ^= 1U << at % 8;
        check_refused(bytes, size,
                      at < MAGIC_SIZE   ? "not a model"
                      : at < START_SIZE ? "version"
                                        : "damaged",
                      at);
        bytes[at] ^= 1U << at % 8;
    }
}

/* With right checksums, and without the checks of sp_model_write. */
static void write_unchecked(const sp_model *model)
{
    sp_error err = { 0 };
    FILE *out = open_file(spoilt, "wb");

    sp_section_write_start(out);
    for (const sp_table *table = sp_schema; table->name; table++)
        if (sp_schema_rows(table, model).count > 0)
            CHECK_OK(sp_table_write(table, model, out, &err), &err);
    sp_section_write_end(out);
    CHECK(fclose(out) == 0, "cannot write");
}

/* Read what was written, and take it once round the loop of adapt from where it stands. */
static sp_status use_spoilt(void)
{
    const sp_refinement limits = { .strategy = SP_STRATEGY_UNIFORM,
                                   .highest_order = SP_ORDER_MAX,
                                   .memory = 1e9 };
    sp_model model = { 0 };
    sp_error err = { 0 };
    FILE *sink = open_file("/dev/null", "w");

    if (sp_model_read(spoilt, &model, &err) == SP_OK &&
        sp_info(&model, NULL, -1, sink, &err) == SP_OK) {
        if (sp_model_has(&model, SP_PART_ESTIMATE))
            sp_refine(&model, &limits, &err);
        else if (sp_solve(&model, SP_SOLVER_AUTO, limits.memory, &err) == SP_OK)
            sp_estimate_errors(&model, sp_model_goal(&model), &err);
    }
    fclose(sink);
    sp_model_free(&model);
    remove(spoilt);
    return err.status;
}

static sp_status use_with(sp_model *model, void *place, const void *value, size_t size)
{
    char saved[sizeof(sp_any_list)];

    memcpy(saved, place, size);
    memcpy(place, value, size);
    write_unchecked(model);
    memcpy(place, saved, size);
    return use_spoilt();
}

static void for_every_table(void (*spoil)(sp_model *model, const sp_table *table))
{
    sp_model model = { 0 };
    sp_error err = { 0 };

    CHECK_OK(sp_model_read(original, &model, &err), &err);
    write_unchecked(&model);
    CHECK(use_spoilt() == SP_OK, "the model fails before it is spoilt");
    for (const sp_table *table = sp_schema; table->name; table++)
        if (sp_schema_rows(table, &model).count > 0)
            spoil(&model, table);
    sp_model_free(&model);
}

/* Ids and tallies may be as large as they like; all that the system holds is an index. */
static void spoil_values(sp_model *model, const sp_table *table)
{
    sp_any_list rows = sp_schema_rows(table, model);

    for (const sp_column *column = table->columns; column->head.name[0]; column++) {
        char *last = (char *)rows.at + (size_t)(rows.count - 1) * table->row_size + column->offset;
        bool bounded = column->high < INT_MAX || table->part == SP_PART_SYSTEM, refused = true;
        int past =
            column->refers ? sp_schema_rows(sp_schema_find(column->refers), model).count : INT_MAX;
        if (column->head.type == SP_REAL)
            refused = use_with(model, last, &(double){ NAN }, sizeof(double)) == SP_EINPUT;
        if (column->head.type == SP_INT)
            refused = use_with(model, last, &(int){ -2 }, sizeof(int)) == SP_EINPUT &&
                      (!bounded || use_with(model, last, &past, sizeof past) == SP_EINPUT);
        CHECK(refused, "%s of %s", column->head.name, table->name);
    }
}

static void wrong_values_are_refused(void)
{
    for_every_table(spoil_values);
}

/* A model with a load less is still a model, but one with a coefficient less is not. For the
 * rest it is enough that nothing crashes, and that the sanitizers see nothing. */
static void spoil_length(sp_model *model, const sp_table *table)
{
    sp_any_list rows = sp_schema_rows(table, model);
    bool is_array = strcmp(table->columns->head.name, "value") == 0 && strchr(table->name, '.');
    bool is_used = table->part != SP_PART_CARRIED || !sp_model_has(model, SP_PART_ESTIMATE);

    rows.count--;
    sp_status st = use_with(model, (char *)model + table->offset, &rows, sizeof rows);
    CHECK(!is_array || !is_used || st == SP_EINPUT, "%s is a row short", table->name);
    rows.count = 0;
    use_with(model, (char *)model + table->offset, &rows, sizeof rows);
}

static void short_tables_are_survived(void)
{
    for_every_table(spoil_length);
}

static void check_taken(const sp_model *model, const sp_section *section)
{
    const sp_table *table = sp_schema_find(section->name);
    uint32_t columns = 0;

    CHECK(table, "section %s is not known", section->name);
    while (table->columns[columns].head.name[0])
        columns++;
    CHECK(section->rows == (uint64_t)sp_schema_rows(table, model).count &&
              section->columns <= columns,
          "section %s is not read whole", section->name);
}

static void every_section_is_read(void)
{
    FILE *in = open_file(original, "rb");
    sp_model model = { 0 };
    sp_error err = { 0 };

    CHECK_OK(sp_model_read(original, &model, &err), &err);
    CHECK_OK(sp_section_read_start(in, original, &err), &err);
    for (bool ended = false; !ended;) {
        sp_section section;
        CHECK_OK(sp_section_read(in, original, &section, &ended, &err), &err);
        if (!ended)
            check_taken(&model, &section);
        sp_section_free(&section);
    }
    fclose(in);
    sp_model_free(&model);
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "cut", every_cut_is_refused },        { "changed", every_changed_byte_is_refused },
        { "values", wrong_values_are_refused }, { "lengths", short_tables_are_survived },
        { "whole", every_section_is_read },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

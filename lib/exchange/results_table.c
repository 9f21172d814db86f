/* Displacements as a table of text, the way that spreadsheets and scripts save one. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_entry.h"
#include "exchange/deck_text.h"
#include "exchange/results_reader.h"

enum { CELLS_MAX = 64, CELL_SIZE = 48 };
enum { SUBCASE, NODE, UX, UY, UZ, COLUMNS };

static const char *const headings[COLUMNS] = {
    "SUBCASE SUBCASEID CASE LOADCASE",
    "NODE NODEID NID GRID GRIDID POINT POINTID ID",
    "UX U1 T1 TX DX",
    "UY U2 T2 TY DY",
    "UZ U3 T3 TZ DZ",
};

typedef struct {
    int count; /* up to the last that is not empty */
    char cell[CELLS_MAX][CELL_SIZE];
} row;

typedef struct {
    char separator;
    bool headed;
    int column[COLUMNS]; /* -1 for none */
    int repeated;        /* a column that two headings name, or -1 */
    int width;           /* cells in the first line */
    char decimal;        /* the mark that numbers have had so far, or 0 */
} layout;

/* Copy a cell without its quotes and outer blanks. Returns where it ends. */
static const char *take_cell(const char *at, char separator, char cell[CELL_SIZE])
{
    bool quoted = false;
    int length = 0;

    for (at += strspn(at, " "); *at && (quoted || *at != separator); at++)
        if (*at == '"')
            quoted = !quoted;
        else if (length < CELL_SIZE - 1 && (length > 0 || !isblank((unsigned char)*at)))
            cell[length++] = *at;
        else if (length > 0 && !isblank((unsigned char)*at))
            cell[length - 1] = '?'; /* so that the start of a long number is not taken for it */
    while (length > 0 && isblank((unsigned char)cell[length - 1]))
        length--;
    cell[length] = '\0';
    return at;
}

static void split(const char *line, char separator, row *out)
{
    out->count = 0;
    for (int i = 0; i < CELLS_MAX; i++) {
        line = take_cell(line, separator, out->cell[i]);
        if (*out->cell[i])
            out->count = i + 1;
        if (!*line++)
            break;
    }
}

/* The column that a heading names, whatever its case, its punctuation and its unit; or -1. */
static int column_named(const char *heading)
{
    char word[CELL_SIZE];
    int length = 0;

    for (; *heading && *heading != '(' && *heading != '['; heading++)
        if (isalnum((unsigned char)*heading))
            word[length++] = sp_fold(*heading);
    word[length] = '\0';
    for (int c = 0; c < COLUMNS; c++)
        if (sp_word_is_listed(word, headings[c]))
            return c;
    return -1;
}

static bool read_number(const char *cell, double *value)
{
    char text[CELL_SIZE], *end = NULL;
    size_t length = strspn(cell, "0123456789+-.,eEdD");

    for (size_t i = 0; i < length; i++)
        text[i] = (char)(cell[i] == ',' ? '.' : sp_fold(cell[i]) == 'D' ? 'E' : cell[i]);
    text[length] = '\0';
    *value = strtod(text, &end);
    return length > 0 && !cell[length] && !*end;
}

static bool find_header(const row *first, layout *out)
{
    for (int i = 0; i < first->count; i++) {
        int c = column_named(first->cell[i]);
        if (c >= 0 && out->column[c] >= 0)
            out->repeated = c;
        if (c >= 0)
            out->column[c] = i;
    }
    out->headed = true;
    for (int c = NODE; c < COLUMNS; c++)
        out->headed &= out->column[c] >= 0;
    return out->headed;
}

static bool find_layout(const char *line, layout *out)
{
    row first;
    double value;

    for (const char *separator = "\t;, "; *separator; separator++) {
        split(line, *separator, &first);
        *out = (layout){ *separator, false, { -1, -1, -1, -1, -1 }, -1, first.count, 0 };
        if (find_header(&first, out))
            return true;
        bool numbers = first.count >= COLUMNS - 1;
        for (int i = 0; numbers && i < first.count; i++)
            numbers = read_number(first.cell[i], &value);
        for (int c = 0; c < COLUMNS; c++)
            out->column[c] = c + first.count - COLUMNS;
        if (numbers)
            return true;
    }
    return false;
}

bool sp_results_starts_table(const char *line)
{
    return find_layout(line, &(layout){ 0 });
}

/* Digits, with the one decimal that some programs add. 1.000 may be a thousand. */
static long long read_id(const sp_results_reader *reader, const char *cell, const char *name)
{
    size_t digits = strspn(cell, "0123456789");
    const char *rest = cell + digits;

    if (digits > 0 && digits < 16 && (!*rest || strcmp(rest, ".0") == 0 || strcmp(rest, ",0") == 0))
        return strtoll(cell, NULL, 10);
    sp_results_fail(&reader->in,
                    "'%s' is not the id of a %s; give plain digits, and no other rows "
                    "than the header and the displacements",
                    cell, name);
    return 0;
}

static double read_value(const sp_results_reader *reader, layout *table, const char *cell)
{
    const char *mark = strpbrk(cell, ".,");
    double value = 0;

    if (!read_number(cell, &value))
        sp_results_fail(&reader->in,
                        "'%s' is not a number; give three displacements, without "
                        "units or separators of thousands",
                        cell);
    else if (mark && table->decimal && *mark != table->decimal)
        sp_results_fail(&reader->in,
                        "'%s' has a '%c' where earlier numbers have a '%c'; use one "
                        "decimal mark, and no separator of thousands",
                        cell, *mark, table->decimal);
    else if (mark)
        table->decimal = *mark;
    return value;
}

static const char *cell_of(const layout *table, const row *cells, int column)
{
    return table->column[column] < cells->count ? cells->cell[table->column[column]] : "";
}

static void take_row(sp_results_reader *reader, layout *table)
{
    const char *line = reader->in.line;
    row cells;
    double u[3];

    split(line, table->separator, &cells);
    if (cells.count == 0 || *sp_skip_blanks(line) == '#' ||
        (table->headed && column_named(cell_of(table, &cells, NODE)) == NODE))
        return;
    if (cells.count > table->width)
        sp_results_fail(&reader->in,
                        "this row has %d cells, and the first has %d; with decimal "
                        "commas, part the cells by semicolons",
                        cells.count, table->width);
    long long subcase = table->column[SUBCASE] < 0
                            ? SP_UNNAMED_SUBCASE
                            : read_id(reader, cell_of(table, &cells, SUBCASE), "subcase");
    long long grid = read_id(reader, cell_of(table, &cells, NODE), "grid");
    for (int i = 0; i < 3; i++)
        u[i] = read_value(reader, table, cell_of(table, &cells, UX + i));
    sp_results_add(reader, subcase, grid, u, SP_BASIC_SYSTEM);
}

void sp_results_read_table(sp_results_reader *reader)
{
    static const char *const names[COLUMNS] = { "subcase", "node", "ux", "uy", "uz" };
    layout table;

    find_layout(reader->in.line, &table);
    if (table.headed && table.repeated >= 0)
        sp_results_fail(&reader->in, "two columns could be '%s'; rename or remove one",
                        names[table.repeated]);
    else if (!table.headed && table.width > COLUMNS)
        sp_results_fail(&reader->in,
                        "a table of %d columns needs a header that names node, ux, "
                        "uy and uz",
                        table.width);
    else if (!table.headed)
        take_row(reader, &table);
    while (sp_results_next_line(&reader->in))
        take_row(reader, &table);
}

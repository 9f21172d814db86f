/* Displacements as Nastran prints them (f06) and punches them (pch). */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_entry.h"
#include "exchange/deck_text.h"
#include "exchange/results_reader.h"

enum { WORDS_MAX = 9, PUNCH_COLUMNS = 72 };

/* The first WORDS_MAX of the blank-separated words; returns how many. */
static int split(const char *line, sp_entry words[WORDS_MAX])
{
    int count = 0;

    while (count < WORDS_MAX && *(line = sp_skip_blanks(line))) {
        const char *end = line + strcspn(line, " \t");
        words[count++] = sp_entry_parse(line, end, 0);
        line = end;
    }
    return count;
}

static bool is_id(sp_entry field)
{
    return field.kind == SP_ENTRY_INTEGER && field.number >= 0 && field.number < 1e15;
}

static bool is_letter(sp_entry field, const char *letters)
{
    return field.kind == SP_ENTRY_WORD && !field.word[1] && strchr(letters, field.word[0]);
}

/* An id, a G or a system, and `reals` numbers. Rows of scalar, extra and modal points are idle. */
static void take_row(sp_results_reader *reader, long long subcase, const sp_entry *words, int count,
                     int reals)
{
    bool whole =
        count == 2 + reals && is_id(words[0]) && (is_id(words[1]) || is_letter(words[1], "G"));

    if (count > 1 && is_letter(words[1], "SEM"))
        return;
    for (int i = 2; whole && i < count; i++)
        whole = words[i].kind == SP_ENTRY_REAL;
    if (whole)
        sp_results_add(reader, subcase ? subcase : SP_UNNAMED_SUBCASE, (long long)words[0].number,
                       (double[3]){ words[2].number, words[3].number, words[4].number },
                       SP_GRID_SYSTEMS);
    else
        sp_results_fail(&reader->in, "this row of displacements is damaged or cut short; copy the "
                                     "file again");
}

/* The number after a keyword, if only blanks and an equals sign part them and it ends the line. */
static long long number_after(const char *text)
{
    char *end = NULL;

    text += strspn(text, " =");
    long long number = isdigit((unsigned char)*text) ? strtoll(text, &end, 10) : 0;
    return end && !*sp_skip_blanks(end) ? number : 0;
}

/* Nastran names the subcase right of the label, which is the user's text and may name another. */
static void note_subcase(const char *line, sp_results_page *page)
{
    enum { LABEL_END = 100 };
    static const char *const keywords[] = { "SUBCASE", "SUBCOM" };
    static const char mystran[] = " OUTPUT FOR SUBCASE";

    if (strncmp(line, mystran, strlen(mystran)) == 0)
        page->subcase = number_after(line + strlen(mystran));
    for (int i = 0; *line == '0' && strlen(line) > LABEL_END && i < SP_COUNT(keywords); i++) {
        const char *at = strstr(line + LABEL_END, keywords[i]);
        if (at && number_after(at + strlen(keywords[i])))
            page->subcase = number_after(at + strlen(keywords[i]));
    }
}

/* The titles of tables are in spaced capitals. */
static bool is_title(const char *text)
{
    for (int i = 0; i < 4; i++, text += 2)
        if (!isupper((unsigned char)text[0]) || text[1] != ' ')
            return false;
    return true;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void take_title(sp_results_reader *reader, sp_results_page *page, const char *title)
{
    page->listing = starts_with(title, "D I S P L A C E M E N T   V E C T O R") ||
                    starts_with(title, "D I S P L A C E M E N T S");
    if (page->listing && page->stepped)
        reader->passed_over = "nonlinear or transient results; run SOL 101";
    else if (strstr(title, "E I G E N V E C T O R"))
        reader->passed_over = "eigenvectors; run SOL 101";
    else if (starts_with(title, "C O M P L E X   D I S P"))
        reader->passed_over = "complex results; run SOL 101";
    page->listing &= !page->stepped;
}

void sp_results_take_printed_line(sp_results_reader *reader, sp_results_page *page)
{
    const char *line = reader->in.line, *text = sp_skip_blanks(line + (*line != '\0'));
    sp_entry words[WORDS_MAX];

    if (*line == '1' || starts_with(line, " OUTPUT FOR"))
        page->listing = page->stepped = false;
    note_subcase(line, page);
    page->stepped |= starts_with(text, "LOAD STEP =") || starts_with(text, "TIME =") ||
                     starts_with(text, "POINT-ID =");
    if (is_title(text))
        take_title(reader, page, text);
    else if (starts_with(text, "***") || starts_with(text, "---"))
        page->listing = false;
    else if (page->listing && isdigit((unsigned char)*text))
        take_row(reader, page->subcase, words, split(text, words), 6);
}

static void take_punch_heading(sp_results_reader *reader, sp_results_page *block)
{
    const char *line = reader->in.line, *equals = strchr(line, '=');
    const char *other = NULL;

    if (starts_with(line, "$TITLE"))
        *block = (sp_results_page){ 0 };
    else if (starts_with(line, "$DISPLACEMENTS"))
        block->listing = true;
    else if (equals && (starts_with(line, "$SUBCASE") || starts_with(line, "$SUBCOM")))
        block->subcase = number_after(equals);
    else if (starts_with(line, "$EIGENV"))
        other = "eigenvectors; run SOL 101";
    else if (starts_with(line, "$REAL-IMAG") || starts_with(line, "$MAGNITUDE"))
        other = "complex results; run SOL 101";
    else if (starts_with(line, "$TIME") || starts_with(line, "$LOAD FACTOR") ||
             starts_with(line, "$LOAD STEP") || starts_with(line, "$POINT ID"))
        other = "nonlinear, transient or SORT2 results; run SOL 101";
    if (other) {
        block->listing = false;
        reader->passed_over = other;
    }
}

void sp_results_read_punch(sp_results_reader *reader)
{
    char *line = reader->in.line;
    sp_results_page block = { 0 };
    sp_entry words[WORDS_MAX];
    bool open = false; /* the rotations of a grid are yet to come */

    do {
        line[PUNCH_COLUMNS] = '\0';
        int count = block.listing ? split(line, words) : 0;
        if (*line == '$') {
            take_punch_heading(reader, &block);
        } else if (starts_with(line, "-CONT-")) {
            open = false;
        } else if (count > 0 && isdigit((unsigned char)*sp_skip_blanks(line))) {
            take_row(reader, block.subcase, words, count, 3);
            open = count > 1 && is_letter(words[1], "G");
        } else {
            block.listing &= count == 0; /* punched cards follow */
        }
    } while (sp_results_next_line(&reader->in));
    if (open)
        sp_results_fail(&reader->in, "the file is cut short within a grid; copy it again");
}

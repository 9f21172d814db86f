/* Cutting lines into fields: small, large and free field, and tabs. */
#include "exchange/deck_bulk.h"

#include <ctype.h>
#include <string.h>

#include "base/vector.h"

enum { NAME_END = 8, DATA_END = 72, LINE_END = 80 }; /* columns */
enum { SMALL_FIELDS = 8, LARGE_FIELDS = 4, TAB = 8 };

static sp_card *last_card(const sp_bulk *bulk)
{
    return &bulk->cards.at[bulk->cards.count - 1];
}

static void refuse_line(const sp_bulk *bulk, const char *fault)
{
    const sp_card *card = last_card(bulk);

    if (card->kind < SP_CARD_FIRST_UNREAD || !*card->name || *card->name == '=')
        sp_source_fail(bulk->source, bulk->source->place, "%s: %s",
                       *card->name ? card->name : "continuation", fault);
}

/* Blanks are stored only once something follows them. */
static void add_field(sp_bulk *bulk, sp_entry field)
{
    sp_card *card = last_card(bulk);
    sp_error *err = bulk->source->err;
    int at = card->width++;

    for (; field.kind != SP_ENTRY_BLANK && card->count <= at; card->count++)
        if (SP_PUSH(&bulk->fields, err,
                    card->count == at ? field : (sp_entry){ .place = field.place }) != SP_OK)
            return;
}

/* Keep what names a marker: not its blanks, nor its leading + or *. */
static void copy_marker(const char *start, const char *end, char marker[SP_WORD_SIZE])
{
    int length = 0;

    for (; start < end && length < SP_WORD_SIZE - 1; start++)
        if (!isblank((unsigned char)*start) && (length > 0 || (*start != '+' && *start != '*')))
            marker[length++] = sp_fold(*start);
    marker[length] = '\0';
}

static void start_card(sp_bulk *bulk, const char name[SP_WORD_SIZE])
{
    sp_card card = { .place = bulk->source->place, .first = bulk->fields.count };
    bool as_last = bulk->cards.count > 0 && strcmp(last_card(bulk)->name, name) == 0;

    card.kind = as_last ? last_card(bulk)->kind : sp_card_kind_of(name);
    memcpy(card.name, name, sizeof card.name);
    SP_PUSH(&bulk->cards, bulk->source->err, card);
}

static void continue_card(sp_bulk *bulk, const char *start, const char *end, int per_line)
{
    sp_marker head = { .card = bulk->cards.count };

    copy_marker(start, end, head.name);
    if (bulk->cards.count == 0 || (*head.name && strcmp(head.name, last_card(bulk)->tail) != 0)) {
        start_card(bulk, (char[SP_WORD_SIZE]){ "" });
        SP_PUSH(&bulk->heads, bulk->source->err, head);
    } else if (last_card(bulk)->width % per_line != 0 && !bulk->warned_of_half_line) {
        bulk->warned_of_half_line = true;
        sp_source_warn(bulk->source, bulk->source->place,
                       "%s: a small-field line follows half a large-field one, and is read from "
                       "field 6 on; if it starts a new line, put a line with * before it",
                       last_card(bulk)->name);
    }
}

/* Take the first field of a line. Returns the number of data fields that the line holds. */
static int start_line(sp_bulk *bulk, const char *start, const char *end)
{
    char name[SP_WORD_SIZE] = "";

    start = sp_skip_blanks(start);
    if (start >= end || *start == '+' || *start == '*') {
        int per_line = start < end && *start == '*' ? LARGE_FIELDS : SMALL_FIELDS;
        continue_card(bulk, start, end, per_line);
        return per_line;
    }
    bool large = memchr(start, '*', (size_t)(end - start));
    while (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '*')
        end--;
    bool valid = end - start < SP_WORD_SIZE && (isalpha((unsigned char)*start) || *start == '=');
    for (int i = 0; i < end - start && i < SP_WORD_SIZE - 1; i++) {
        name[i] = sp_fold(start[i]);
        valid &= isalnum((unsigned char)name[i]) || *name == '=';
    }
    if (!valid)
        sp_source_fail(bulk->source, bulk->source->place,
                       "'%s' is not the name of a card; fields are 8 columns wide or separated "
                       "by commas, a continuation starts with +, and a comment with $",
                       name);
    start_card(bulk, name);
    return large ? LARGE_FIELDS : SMALL_FIELDS;
}

/* Returns the length of the line in columns. */
static int expand_tabs(const char *line, char columns[LINE_END + 1])
{
    int length = 0;

    memset(columns, ' ', LINE_END);
    for (; *line && length < LINE_END; line++)
        if (*line == '\t')
            length += TAB - length % TAB;
        else
            columns[length++] = *line;
    columns[length] = '\0';
    return length;
}

/* Whether tab stops and tabs as separators give different fields. Programs disagree there. */
static bool tabs_are_ambiguous(const char *line)
{
    for (const char *tab; (tab = strchr(line, '\t')); line = tab + 1)
        if (tab - line >= TAB && !memchr(line, ' ', (size_t)(tab - line)))
            return true;
    return strlen(line) > TAB && !strchr(line, ' ');
}

static void add_fixed_line(sp_bulk *bulk, const char *text)
{
    char columns[LINE_END + 1];
    bool tabbed = strchr(text, '\t');
    const char *line = tabbed ? columns : text;
    int length = tabbed ? expand_tabs(text, columns) : (int)strlen(text);
    int per_line = start_line(bulk, line, line + sp_min(length, NAME_END));
    int width = (DATA_END - NAME_END) / per_line, data_end = sp_min(length, DATA_END);

    if (bulk->source->err->status != SP_OK)
        return;
    if (tabbed && per_line == SMALL_FIELDS && tabs_are_ambiguous(text))
        refuse_line(bulk, "a value of 8 or more characters between tabs is ambiguous; use commas");
    for (int column = NAME_END; column < DATA_END; column += width) {
        int from = sp_min(column, length), to = sp_min(column + width, length);
        sp_entry field = sp_entry_parse(line + from, line + to, bulk->source->place);
        field.crowded = from < to && ((line[from - 1] != ' ' && line[from] != ' ') ||
                                      (to < data_end && line[to - 1] != ' ' && line[to] != ' '));
        add_field(bulk, field);
    }
    sp_card *card = last_card(bulk);
    card->spills =
        card->count == card->width && isdigit((unsigned char)*sp_skip_blanks(line + data_end));
    /* Column 73 is not part of the marker. */
    copy_marker(line + sp_min(length, DATA_END + 1), line + sp_min(length, LINE_END), card->tail);
}

/* Add up to `count` fields, from the comma at `at`. Returns the next comma, or the line's end. */
static const char *add_free_fields(sp_bulk *bulk, const char *at, int count)
{
    for (int i = 0; i < count; i++) {
        const char *start = at + (*at == ',');
        at = start + strcspn(start, ",");
        add_field(bulk, sp_entry_parse(start, at, bulk->source->place));
    }
    return at;
}

static bool has_data(const char *text)
{
    return text[strspn(text, ", \t")] != '\0';
}

static void add_free_line(sp_bulk *bulk, const char *line, const char *comma)
{
    int per_line = start_line(bulk, line, comma);

    if (bulk->source->err->status != SP_OK)
        return;
    last_card(bulk)->spills = false;
    const char *rest = add_free_fields(bulk, comma, per_line);
    const char *marker = sp_skip_blanks(rest + (*rest == ',')),
               *end = marker + strcspn(marker, ",");
    if (isdigit((unsigned char)*marker) || *marker == '.' || *marker == '-') {
        /* A number in the marker's place: the whole card is on one line. */
        while (has_data(rest))
            rest = add_free_fields(bulk, rest, per_line);
        memcpy(last_card(bulk)->tail, ",", 2); /* which no named continuation matches */
        return;
    }
    copy_marker(marker + (marker < end), end, last_card(bulk)->tail);
    if (has_data(end))
        refuse_line(bulk, "data follows the continuation field; start a new line with a comma");
}

/* A comma further along a line of fixed fields is part of a remark, or a mistake. */
static const char *free_field_comma(const char *line)
{
    const char *comma = strchr(line, ','), *name = sp_skip_blanks(line);

    if (!comma || comma - line < 10)
        return comma;
    return *sp_skip_blanks(name + strcspn(name, ", \t")) == ',' && comma - line < DATA_END ? comma
                                                                                           : NULL;
}

void sp_bulk_add_line(sp_bulk *bulk, const char *line)
{
    const char *comma = free_field_comma(line);

    if (comma)
        add_free_line(bulk, line, comma);
    else
        add_fixed_line(bulk, line);
}

void sp_bulk_free(sp_bulk *bulk)
{
    sp_list_clear(&bulk->cards);
    sp_list_clear(&bulk->fields);
    sp_list_clear(&bulk->heads);
}

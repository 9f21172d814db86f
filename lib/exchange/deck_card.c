#include "exchange/deck_card.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Far beyond any unit system, and small enough that products of fields stay finite. */
#define REAL_MAX 1e38

void sp_card_fail(const sp_deck *deck, const sp_card *card, int at, const char *format, ...)
{
    sp_entry id = sp_bulk_field(&deck->bulk, card, 0);
    char text[sizeof deck->err->message];
    va_list arguments;

    if (!sp_deck_ok(deck))
        return;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    sp_source_fail(&deck->source, sp_bulk_field(&deck->bulk, card, at).place, "%s%s%s: %s",
                   card->name, id.kind == SP_ENTRY_BLANK ? "" : " ", sp_entry_show(&id).text, text);
}

static int refuse_field(const sp_deck *deck, const sp_card *card, int at, const char *name,
                        const char *wanted)
{
    sp_entry field = sp_bulk_field(&deck->bulk, card, at);

    if (field.kind == SP_ENTRY_BLANK)
        sp_card_fail(deck, card, at, "%s is blank; give %s", name, wanted);
    else
        sp_card_fail(deck, card, at, "%s reads '%s'; give %s, within the field", name,
                     sp_entry_show(&field).text, wanted);
    return 0;
}

bool sp_card_is_blank(const sp_deck *deck, const sp_card *card, int at)
{
    return sp_bulk_field(&deck->bulk, card, at).kind == SP_ENTRY_BLANK;
}

bool sp_card_has_word(const sp_deck *deck, const sp_card *card, int at, const char *word)
{
    sp_entry field = sp_bulk_field(&deck->bulk, card, at);

    return field.kind == SP_ENTRY_WORD && strncmp(field.word, word, sizeof field.word) == 0;
}

void sp_card_expect_end(const sp_deck *deck, const sp_card *card, int at)
{
    for (int surplus = at; surplus < card->count; surplus++) {
        sp_entry field = sp_bulk_field(&deck->bulk, card, surplus);
        if (field.kind != SP_ENTRY_BLANK && (field.kind == SP_ENTRY_WORD || field.number != 0))
            sp_card_fail(deck, card, surplus,
                         "'%s' follows the %d data fields that are understood; check the "
                         "columns and continuations",
                         sp_entry_show(&field).text, at);
    }
}

static int integer_from(const sp_deck *deck, const sp_card *card, int at, const char *name,
                        int least)
{
    sp_entry field = sp_bulk_field(&deck->bulk, card, at);

    if (field.kind <= SP_ENTRY_INTEGER && field.number >= least && field.number < INT_MAX)
        return (int)field.number;
    return refuse_field(deck, card, at, name, "a positive integer");
}

int sp_card_id(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    return integer_from(deck, card, at, name, 1);
}

int sp_card_optional_id(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    return integer_from(deck, card, at, name, 0);
}

double sp_card_real(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    sp_entry field = sp_bulk_field(&deck->bulk, card, at);

    /* An integer will do, unless it may be digits that have spilled from the next field. */
    if (field.kind != SP_ENTRY_REAL && (field.kind != SP_ENTRY_INTEGER || field.crowded))
        return refuse_field(deck, card, at, name, "a number with a decimal point");
    if (fabs(field.number) > REAL_MAX)
        return refuse_field(deck, card, at, name, "a number below 1e38");
    return field.number;
}

double sp_card_real_or(const sp_deck *deck, const sp_card *card, int at, const char *name,
                       double blank)
{
    return sp_card_is_blank(deck, card, at) ? blank : sp_card_real(deck, card, at, name);
}

void sp_card_vector(const sp_deck *deck, const sp_card *card, int at, char letter, double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = sp_card_real_or(deck, card, at + i, (char[]){ letter, (char)('1' + i), '\0' }, 0);
}

unsigned sp_card_components(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    sp_entry field = sp_bulk_field(&deck->bulk, card, at);
    bool valid = field.kind <= SP_ENTRY_INTEGER && field.number >= 0 && field.number <= 654321;
    unsigned digits = 0;

    for (int rest = valid ? (int)field.number : 0; rest > 0; rest /= 10)
        digits |= 1U << rest % 10;
    if (!valid || (digits & ~0x7eU))
        return (unsigned)refuse_field(deck, card, at, name, "digits from 1 to 6");
    return digits >> 1;
}

int sp_card_node(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    int id = sp_card_id(deck, card, at, name), node = sp_index_find(&deck->grids, id);

    if (node < 0)
        sp_card_fail(deck, card, at, "grid %d is not defined; add its GRID card", id);
    return node;
}

int sp_card_frame(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    int id = sp_card_optional_id(deck, card, at, name);

    if (id == 0)
        return 0;
    int position = sp_index_find(&deck->frames, id);
    if (position >= 0)
        return position + 1;
    sp_card_fail(deck, card, at, "coordinate system %d (%s) is not defined; add its CORD card", id,
                 name);
    return -1;
}

void sp_card_enter(const sp_deck *deck, sp_card *card, int at, sp_index *index)
{
    SP_PUSH(&index->entries, deck->err,
            (sp_index_entry){ sp_card_id(deck, card, at, "the id"), at, card });
}

static bool define_alike(const sp_bulk *bulk, const sp_index_entry *a, const sp_index_entry *b)
{
    bool alike = a->field == b->field && strcmp(a->card->name, b->card->name) == 0;

    for (int at = 0; alike && (at < a->card->count || at < b->card->count); at++) {
        sp_entry x = sp_bulk_field(bulk, a->card, at), y = sp_bulk_field(bulk, b->card, at);
        alike = sp_entry_equals(&x, &y);
    }
    return alike;
}

void sp_deck_check_repeat(const sp_deck *deck, const sp_index_entry *first,
                          const sp_index_entry *again)
{
    if (!define_alike(&deck->bulk, first, again))
        sp_card_fail(deck, again->card, again->field,
                     "the id %d is already used at %s; renumber or remove one",
                     sp_card_optional_id(deck, again->card, again->field, "the id"),
                     sp_source_locate(&deck->source, first->card->place).text);
}

static void drop_repeats(sp_deck *deck, sp_index *index)
{
    sp_index_entry *entries = index->entries.at;
    int kept = 0;

    for (int i = 0; i < index->entries.count && sp_deck_ok(deck); i++)
        if (kept == 0 || entries[kept - 1].id != entries[i].id)
            entries[kept++] = entries[i];
        else
            sp_deck_check_repeat(deck, &entries[kept - 1], &entries[i]);
    if (kept < index->entries.count) {
        index->entries.count = kept;
        sp_index_sort(index, deck->err);
    }
}

void sp_deck_index_kind(sp_deck *deck, sp_card_kind kind, sp_index *index)
{
    for (int i = 0; i < deck->bulk.cards.count && sp_deck_ok(deck); i++)
        if (deck->bulk.cards.at[i].kind == kind)
            sp_card_enter(deck, &deck->bulk.cards.at[i], 0, index);
    sp_index_sort(index, deck->err);
    drop_repeats(deck, index);
}

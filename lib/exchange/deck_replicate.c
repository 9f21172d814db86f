/* Replication: cards written as changes to the card before. */
#include <string.h>

#include "base/vector.h"
#include "exchange/deck_bulk.h"

enum { REPLICATED_FIELDS_MAX = 20000000 };

typedef struct {
    sp_bulk *bulk;
    sp_card previous; /* the last card, written out */
    sp_card pattern;  /* the last card as it was typed, which =(n) repeats */
    double fields;    /* made so far */
} replicator;

/* The position of the first field of one of the kinds from `low` to `high`, or the count. */
static int find_field(const sp_bulk *bulk, const sp_card *card, int low, int high)
{
    int at = 0;

    while (at < card->count &&
           (sp_bulk_field(bulk, card, at).kind < low || sp_bulk_field(bulk, card, at).kind > high))
        at++;
    return at;
}

static sp_entry resolve_field(const replicator *state, sp_entry field, sp_entry before)
{
    if (field.kind < SP_ENTRY_SAME)
        return field;
    before.place = field.place;
    if (field.kind == SP_ENTRY_SAME || field.kind == SP_ENTRY_REST)
        return before;
    if (before.kind != (field.kind == SP_ENTRY_REAL_STEP ? SP_ENTRY_REAL : SP_ENTRY_INTEGER))
        sp_source_fail(state->bulk->source, field.place,
                       "%s: the increment %g does not suit '%s' on the card before; add an "
                       "integer to an integer, and a real to a real",
                       state->previous.name, field.number, sp_entry_show(&before).text);
    before.number += field.number;
    return before;
}

/* The pattern applied to the previous card, which it then replaces. */
static sp_card resolve_card(replicator *state, int place)
{
    sp_bulk *bulk = state->bulk;
    const sp_card *pattern = &state->pattern;
    sp_card card = *pattern->name == '=' ? state->previous : *pattern;
    int rest = strcmp(pattern->name, "==") == 0
                   ? 0
                   : find_field(bulk, pattern, SP_ENTRY_REST, SP_ENTRY_REST);
    bool has_rest = rest < pattern->count || strcmp(pattern->name, "==") == 0;

    if (rest + 1 < pattern->count)
        sp_source_fail(bulk->source, place, "%s: nothing may follow ==; use = for single fields",
                       card.name);
    card.place = place;
    card.first = bulk->fields.count;
    card.count = has_rest ? sp_max(rest, state->previous.count) : pattern->count;
    for (int at = 0; at < card.count; at++) {
        sp_entry field = at < rest ? sp_bulk_field(bulk, pattern, at)
                                   : (sp_entry){ .place = place, .kind = SP_ENTRY_REST };
        field = resolve_field(state, field, sp_bulk_field(bulk, &state->previous, at));
        SP_PUSH(&bulk->fields, bulk->source->err, field);
    }
    return state->previous = card;
}

/* The n of a card named =n or =(n); 0 for any other, and -1 if it is mistyped. */
static int repeat_count(const sp_card *card)
{
    if (*card->name != '=' || sp_word_is_listed(card->name, "= =="))
        return 0;
    const char *start = card->name + 1, *end = start + strlen(start);
    bool bracketed = *start == '(' && end[-1] == ')';
    sp_entry count = sp_entry_parse(start + bracketed, end - bracketed, card->place);
    return count.kind == SP_ENTRY_INTEGER && count.number > 0 && card->count == 0
               ? (int)count.number
               : -1;
}

static bool may_replicate(replicator *state, const sp_card *card, int copies)
{
    const sp_source *source = state->bulk->source;

    state->fields += (double)copies * sp_max(8, sp_max(state->previous.count, card->count));
    if (!*state->previous.name)
        sp_source_fail(source, card->place, "%s: there is no card before it to copy", card->name);
    else if (copies < 0)
        sp_source_fail(source, card->place, "%s: write =(n) alone on its line", card->name);
    else if (state->fields > REPLICATED_FIELDS_MAX)
        sp_source_fail(source, card->place,
                       "%s: replication is past the limit of %d fields; write the cards out",
                       card->name, REPLICATED_FIELDS_MAX);
    return source->err->status == SP_OK;
}

static bool is_pattern(const sp_bulk *bulk, const sp_card *card)
{
    return *card->name == '=' ||
           (card->kind < SP_CARD_HARMLESS &&
            find_field(bulk, card, SP_ENTRY_SAME, SP_ENTRY_REAL_STEP) < card->count);
}

void sp_bulk_replicate(sp_bulk *bulk)
{
    replicator state = { .bulk = bulk };
    sp_error *err = bulk->source->err;

    for (int i = 0, typed = bulk->cards.count; i < typed && err->status == SP_OK; i++) {
        sp_card card = bulk->cards.at[i];
        int repeats = repeat_count(&card);
        if (repeats == 0)
            state.pattern = card;
        if (!is_pattern(bulk, &card))
            state.previous = card;
        else if (may_replicate(&state, &card, repeats ? repeats : 1))
            bulk->cards.at[i] = resolve_card(&state, card.place);
        /* The order of cards means nothing from here on, so the other copies go last. */
        for (int copy = 1; copy < repeats && err->status == SP_OK; copy++)
            SP_PUSH(&bulk->cards, err, resolve_card(&state, card.place));
    }
}

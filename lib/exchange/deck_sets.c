#include "exchange/deck_sets.h"

#include "exchange/deck_card.h"

#define EXPANSION_MAX 2e9

static const struct {
    const char *command, *contents;
} families[SP_SET_FAMILIES] = {
    [SP_SUPPORT_SET] = { "SPC", "support" },
    [SP_EQUATION_SET] = { "MPC", "constraint" },
    [SP_LOAD_SET] = { "LOAD", "load" },
    [SP_TEMPERATURE_SET] = { "TEMPERATURE(LOAD)", "temperature" },
};

/* Nastran ignores such cards in silence, but it is more likely that a command is missing. */
static void warn_if_unselected(const sp_deck *deck, sp_set_family family)
{
    const sp_index_entry *first = deck->sets[family].entries.at;

    if (!first || (family == SP_TEMPERATURE_SET && deck->has_temperatures))
        return;
    for (int i = 0; i < deck->requests.count; i++)
        if (deck->requests.at[i].selected[family].set)
            return;
    sp_source_warn(&deck->source, first->card->place,
                   "%s %d has no effect, as no subcase selects a %s set; add %s = %d to the case "
                   "control",
                   first->card->name, first->id, families[family].contents,
                   families[family].command, first->id);
}

void sp_deck_index_sets(sp_deck *deck)
{
    for (int i = 0; i < deck->bulk.cards.count && sp_deck_ok(deck); i++) {
        sp_card *card = &deck->bulk.cards.at[i];
        sp_set_family family = sp_card_types[card->kind].family;
        if (family != SP_NO_SET)
            sp_card_enter(deck, card, 0, &deck->sets[family]);
        for (int at = 2; card->kind == SP_CARD_TEMPD && at < card->count; at += 2)
            if (!sp_card_is_blank(deck, card, at))
                sp_card_enter(deck, card, at, &deck->sets[family]);
    }
    for (sp_set_family family = SP_SUPPORT_SET; family < SP_SET_FAMILIES; family++) {
        sp_index_sort(&deck->sets[family], deck->err);
        warn_if_unselected(deck, family);
    }
}

bool sp_deck_expand(sp_deck *deck, int place, double bytes)
{
    deck->expanded += bytes;
    if (deck->expanded > EXPANSION_MAX && sp_deck_ok(deck))
        sp_source_fail(&deck->source, place,
                       "supports and loads expand past the limit of 2 GB; use fewer subcases, "
                       "nested sets or THRU ranges");
    return sp_deck_ok(deck);
}

static sp_set find_set(sp_deck *deck, sp_set_family family, sp_selection selection)
{
    const sp_index *index = &deck->sets[family];
    int first = sp_index_find(index, selection.set);

    if (first < 0)
        return (sp_set){ 0 };
    int count = sp_index_from(index, selection.set + 1) - first;
    /* No card makes more than a side load's worth. */
    if (!sp_deck_expand(deck, selection.place, (double)count * sizeof(sp_side_load)))
        return (sp_set){ 0 };
    return (sp_set){ index->entries.at + first, count };
}

sp_set sp_deck_select(sp_deck *deck, sp_set_family family, sp_selection selection)
{
    sp_set set = find_set(deck, family, selection);

    if (selection.set && set.count == 0)
        sp_source_fail(&deck->source, selection.place,
                       "no card belongs to %s set %d; add its cards, or select another set",
                       families[family].contents, selection.set);
    return set;
}

sp_set sp_card_select(sp_deck *deck, const sp_card *card, int at)
{
    sp_set_family family = sp_card_types[card->kind].family;
    int id = sp_card_id(deck, card, at, "a set");
    sp_set set = find_set(deck, family, (sp_selection){ id, card->place });

    if (set.count == 0)
        sp_card_fail(deck, card, at, "no card belongs to %s set %d; add its cards, or remove it",
                     families[family].contents, id);
    return set;
}

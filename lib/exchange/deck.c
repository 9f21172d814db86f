/* The deck reader from top to bottom: text, then cards, then the model. */
#include "exchange/deck.h"

#include <stdlib.h>
#include <string.h>

#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_statement.h"
#include "model/arrange.h"

typedef enum { CARD_LINE, BEGIN_BULK, BEGIN_OTHER, END_OF_DATA } line_role;

static line_role role_of(const char *line)
{
    char first[SP_KEYWORD_SIZE], second[SP_KEYWORD_SIZE];

    if (*line == '+' || *line == '*')
        return CARD_LINE;
    const char *rest = sp_take_keyword(line, first);
    if (strcmp(first, "ENDDATA") == 0)
        return END_OF_DATA;
    if (!sp_abbreviates(first, "BEGIN"))
        return CARD_LINE;
    rest = sp_take_keyword(rest, second);
    return !*rest && (!*second || strcmp(second, "BULK") == 0) ? BEGIN_BULK : BEGIN_OTHER;
}

/* An ENDDATA in an included mesh would silently cut off the cards after the INCLUDE. */
static void check_nothing_is_cut_off(sp_source *source)
{
    int end = source->place;
    const char *line;

    for (sp_source_leave_file(source); (line = sp_source_next(source));)
        if (role_of(line) == END_OF_DATA)
            sp_source_leave_file(source);
        else
            sp_source_fail(source, end,
                           "ENDDATA in an included file would hide the cards from %s on; remove it",
                           sp_source_locate(source, source->place).text);
}

static void collect_cards(sp_deck *deck)
{
    sp_source *source = &deck->source;
    const char *line = sp_deck_read_control(deck);
    line_role role = CARD_LINE;
    bool begun = false;

    for (; line && (role = role_of(line)) <= BEGIN_BULK; line = sp_source_next(source))
        if (role == BEGIN_BULK)
            begun = true;
        else
            sp_bulk_add_line(&deck->bulk, line);
    if (role == BEGIN_OTHER)
        sp_deck_omit(deck, source->place, "BEGIN of a superelement or module");
    else if (role == END_OF_DATA)
        check_nothing_is_cut_off(source);
    else if (begun)
        sp_source_warn(source, source->place, "there is no ENDDATA; check that the deck is whole");
    if (deck->bulk.cards.count == 0)
        sp_fail(deck->err, SP_EINPUT, "%s is empty, or not a Nastran deck: it has no bulk data",
                source->names.at[0]);
}

/* On a card that is a list, a number after column 72 may be an item that missed its line. */
static void warn_of_spill(const sp_deck *deck)
{
    for (int i = 0; i < deck->bulk.cards.count; i++) {
        const sp_card *card = &deck->bulk.cards.at[i];
        if (card->spills && card->kind < SP_CARD_FIRST_UNREAD &&
            !sp_card_types[card->kind].fields) {
            sp_source_warn(&deck->source, card->place,
                           "%s: the number after column 72 is not data; if it should be, move it "
                           "to a continuation line",
                           card->name);
            return;
        }
    }
}

static void complete_cards(sp_deck *deck)
{
    sp_bulk_join(&deck->bulk);
    sp_bulk_replicate(&deck->bulk);
    warn_of_spill(deck);
    for (int i = 0; i < deck->bulk.cards.count && sp_deck_ok(deck); i++) {
        sp_card *card = &deck->bulk.cards.at[i];
        if (sp_card_types[card->kind].fields > 0)
            sp_card_expect_end(deck, card, sp_card_types[card->kind].fields);
        if (card->kind >= SP_CARD_UNSUPPORTED)
            sp_deck_omit_card(deck, card, "");
    }
}

/* Cards that matter only beside certain commands or loads. */
static void omit_conditional_cards(sp_deck *deck)
{
    if (deck->has_body_load)
        sp_deck_omit_kind(deck, SP_CARD_MASS);
    if (deck->has_temperatures)
        sp_deck_omit_kind(deck, SP_CARD_THERMAL_MATERIAL);
}

static void free_deck(sp_deck *deck)
{
    sp_source_free(&deck->source);
    sp_bulk_free(&deck->bulk);
    sp_list_clear(&deck->requests);
    sp_list_clear(&deck->terms);
    sp_index_free(&deck->grids);
    sp_index_free(&deck->elements);
    sp_index_free(&deck->frames);
    sp_index_free(&deck->contacts);
    sp_index_free(&deck->properties);
    sp_index_free(&deck->materials);
    for (int family = 0; family < SP_SET_FAMILIES; family++)
        sp_index_free(&deck->sets[family]);
    free(deck->attached);
    free(deck->turning);
    sp_list_clear(&deck->tie_cards);
    sp_groups_free(&deck->tie_members);
    sp_list_clear(&deck->omitted);
    sp_list_clear(&deck->ignored);
}

sp_status sp_deck_read(const char *path, bool partial, sp_model *model, sp_error *err)
{
    static void (*const stages[])(sp_deck *) = {
        collect_cards,
        complete_cards,
        sp_deck_read_parameters,
        sp_deck_read_grids,
        sp_deck_read_elements,
        sp_deck_read_materials,
        sp_deck_index_sets,
        sp_deck_read_ties,
        sp_deck_read_supports,
        sp_deck_read_loads,
        sp_deck_read_masses,
        sp_deck_list_hubs,
        sp_deck_read_temperatures,
        sp_deck_read_glue,
        omit_conditional_cards,
        sp_deck_report_omissions,
        sp_deck_record_omissions,
    };
    sp_deck deck = { .err = err, .model = model, .partial = partial };

    deck.bulk.source = &deck.source;
    SP_RESIZE(&model->about, 1, err);
    sp_source_open(&deck.source, path, err);
    for (int i = 0; i < SP_COUNT(stages) && sp_deck_ok(&deck); i++)
        stages[i](&deck);
    free_deck(&deck);
    return err->status == SP_OK ? sp_model_arrange(model, err) : err->status;
}

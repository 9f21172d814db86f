/* PARAM. There are hundreds, and nearly all steer output, the solver or another analysis. */
#include <string.h>

#include "exchange/deck_omissions.h"

/* Those that change a linear static solution of solids, unless they have their default. */
static const struct {
    const char *names;
    double neutral;
} influential[] = {
    { "INREL", 0 },                       /* inertia relief */
    { "CK1 CK2 CK3 CM1 CM2 CP1 CP2", 1 }, /* factors on stiffness, mass and load */
};

static bool is_number(sp_entry value)
{
    return value.kind == SP_ENTRY_INTEGER || value.kind == SP_ENTRY_REAL;
}

static void set_mass_factor(sp_deck *deck, sp_entry value, int place)
{
    if (!is_number(value) || value.number <= 0 || value.number > 1e38)
        sp_source_fail(&deck->source, place, "PARAM WTMASS: give a positive number");
    else if (deck->mass_factor != 0 && deck->mass_factor != value.number)
        sp_source_fail(&deck->source, place, "PARAM WTMASS: it is already %g; keep one",
                       deck->mass_factor);
    else
        deck->mass_factor = value.number;
}

static bool changes_answer(const char *name, sp_entry value)
{
    for (int i = 0; i < SP_COUNT(influential); i++)
        if (sp_word_is_listed(name, influential[i].names))
            return is_number(value) ? value.number != influential[i].neutral
                                    : !sp_word_is_listed(sp_entry_show(&value).text, "NO OFF");
    return false;
}

void sp_deck_set_parameter(sp_deck *deck, sp_entry name, sp_entry value)
{
    sp_entry_text shown = sp_entry_show(&name);

    if (name.kind != SP_ENTRY_WORD || strpbrk(shown.text, " ,"))
        sp_source_fail(&deck->source, name.place, "PARAM: '%s' is not a name; check the columns",
                       shown.text);
    else if (strcmp(shown.text, "WTMASS") == 0)
        set_mass_factor(deck, value, name.place);
    else if (changes_answer(shown.text, value))
        sp_deck_omit(deck, name.place, "PARAM %s", shown.text);
    else if (strcmp(shown.text, "LGDISP") == 0 && is_number(value) && value.number > 0)
        sp_source_warn(&deck->source, name.place,
                       "PARAM LGDISP has no effect on a linear static solution");
    else
        sp_deck_ignore(deck, name.place, "PARAM %s", shown.text);
}

void sp_deck_read_parameters(sp_deck *deck)
{
    const sp_bulk *bulk = &deck->bulk;

    for (const sp_card *card = bulk->cards.at; card < bulk->cards.at + bulk->cards.count; card++)
        if (card->kind == SP_CARD_PARAM)
            sp_deck_set_parameter(deck, sp_bulk_field(bulk, card, 0), sp_bulk_field(bulk, card, 1));
    if (deck->mass_factor == 0)
        deck->mass_factor = 1;
}

/* RBE2, RBE3, MPC and MPCADD. */
#include "exchange/deck_ties.h"

#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"
#include "space/spread_cover.h"

enum { LINE_FIELDS = 8 };

static sp_entry_kind kind_at(const sp_deck *deck, const sp_card *card, int at)
{
    return sp_bulk_field(&deck->bulk, card, at).kind;
}

static unsigned read_components(const sp_deck *deck, const sp_card *card, int at, const char *name)
{
    unsigned components = sp_card_components(deck, card, at, name);

    if (!components)
        sp_card_fail(deck, card, at, "%s names no component; give digits from 1 to 6", name);
    return components;
}

/* A grid needs unknowns of its own if it is loose, or if its rotations matter. */
static void use_node(const sp_deck *deck, int node, unsigned components)
{
    if (!deck->attached[node] || (components & SP_ROTATIONS))
        deck->turning[node] = SP_IS_HUB;
}

static void open_tie(sp_deck *deck, sp_card *card, sp_tie tie)
{
    if (!sp_deck_ok(deck))
        return;
    tie.id = sp_card_id(deck, card, 0, "the id");
    use_node(deck, tie.node, tie.kind == SP_RIGID_TIE ? SP_ROTATIONS : (unsigned)tie.components);
    card->tie = deck->model->ties.all.count + 1;
    SP_PUSH(&deck->model->ties.all, deck->err, tie);
    SP_PUSH(&deck->tie_cards, deck->err, (int)(card - deck->bulk.cards.at));
}

static void add_member(sp_deck *deck, int node, unsigned components, double weight)
{
    sp_ties *ties = &deck->model->ties;

    if (!sp_deck_ok(deck))
        return;
    bool follows = ties->all.at[ties->all.count - 1].kind == SP_RIGID_TIE;
    use_node(deck, node, follows ? 0 : components);
    if (follows && (components & SP_ROTATIONS) && deck->turning[node] == SP_CANNOT_TURN)
        deck->turning[node] = SP_COULD_TURN;
    SP_PUSH(&ties->members, deck->err,
            (sp_member){ ties->all.count - 1, node, (int)components, 0, weight });
}

/* The grids from field `at` up to the next real or word; returns that field. */
static int read_grids(sp_deck *deck, const sp_card *card, int at, unsigned components,
                      double weight)
{
    int before = deck->model->ties.members.count;

    for (; at < card->count && kind_at(deck, card, at) <= SP_ENTRY_INTEGER; at++) {
        if (!sp_card_optional_id(deck, card, at, "a grid"))
            continue;
        int node = sp_card_node(deck, card, at, "a grid"), last = node;
        if (sp_card_has_word(deck, card, at + 1, "THRU")) {
            at += 2;
            last = sp_card_node(deck, card, at, "a grid");
        }
        if (last < node)
            sp_card_fail(deck, card, at, "THRU runs backward; give the lower id first");
        sp_deck_expand(deck, card->place, (last - node + 1.0) * sizeof(sp_member));
        for (; node <= last && sp_deck_ok(deck); node++)
            add_member(deck, node, components, weight);
    }
    if (deck->model->ties.members.count == before)
        sp_card_fail(deck, card, at, "a list of grids is empty; add some, or check the columns");
    return at;
}

/* ALPHA and TREF, from field `at`. */
static void read_expansion(sp_deck *deck, sp_card *card, int at)
{
    if (sp_card_real_or(deck, card, at, "ALPHA", 0) != 0 && deck->has_temperatures)
        sp_deck_omit_card(deck, card, " with thermal expansion");
    sp_card_real_or(deck, card, at + 1, "TREF", 0);
    if (kind_at(deck, card, at + 1) == SP_ENTRY_INTEGER)
        sp_card_expect_end(deck, card, at + 1);
    sp_card_expect_end(deck, card, at + 2);
}

/* RBE2 EID GN CM GM1 GM2 ... ALPHA TREF */
static void read_rbe2(sp_deck *deck, sp_card *card)
{
    open_tie(deck, card, (sp_tie){ SP_RIGID_TIE, .node = sp_card_node(deck, card, 1, "GN") });
    unsigned components = read_components(deck, card, 2, "CM");
    read_expansion(deck, card, read_grids(deck, card, 3, components, 1));
}

/* What Nastran makes of the rotations of a solid's grid depends on AUTOSPC, and is never meant. */
static void omit_solid_rotations(sp_deck *deck, sp_card *card, int first_member)
{
    const sp_ties *ties = &deck->model->ties;

    for (int i = first_member; i < ties->members.count; i++)
        if ((ties->members.at[i].components & SP_ROTATIONS) &&
            deck->attached[ties->members.at[i].node])
            sp_deck_omit_card(deck, card, " that weighs rotations of a solid (give C as 123)");
}

/* RBE3 EID _ REFGRID REFC WT1 C1 G1 G2 ... WT2 C2 ... UM ... ALPHA ... */
static void read_rbe3(sp_deck *deck, sp_card *card)
{
    int node = sp_card_node(deck, card, 2, "REFGRID"), at = 4;
    int first_member = deck->model->ties.members.count;

    open_tie(deck, card,
             (sp_tie){ SP_SPREAD_TIE, 0, node, (int)read_components(deck, card, 3, "REFC") });
    do {
        double weight = sp_card_real(deck, card, at, "a weight");
        if (weight < 0)
            sp_deck_omit_card(deck, card, " with a negative weight");
        while (++at < card->count && sp_card_is_blank(deck, card, at))
            continue;
        at = read_grids(deck, card, at + 1, read_components(deck, card, at, "C"), fabs(weight));
    } while (sp_deck_ok(deck) && kind_at(deck, card, at) == SP_ENTRY_REAL);
    omit_solid_rotations(deck, card, first_member);
    if (sp_card_has_word(deck, card, at, "UM"))
        sp_deck_omit_card(deck, card, " with UM");
    else if (sp_card_has_word(deck, card, at, "ALPHA"))
        read_expansion(deck, card, at + 1);
    else
        sp_card_expect_end(deck, card, at);
}

/* G C A from field `at`. The first term opens the tie, and returns its A. */
static double read_mpc_term(sp_deck *deck, sp_card *card, int at, double first_factor)
{
    int node = sp_card_node(deck, card, at, "G");
    unsigned component = read_components(deck, card, at + 1, "C");
    double factor = sp_card_real_or(deck, card, at + 2, "A", 0);

    if (component & (component - 1))
        sp_card_fail(deck, card, at + 1, "C names several components; give one digit");
    if (at == 1 && factor == 0)
        sp_card_fail(deck, card, at + 2, "A1 is 0; start with a term that is not");
    if (at == 1)
        open_tie(deck, card, (sp_tie){ SP_EQUATION, 0, node, (int)component });
    else if (factor != 0)
        add_member(deck, node, component, -factor / first_factor);
    return factor;
}

static bool names_a_scalar_point(const sp_deck *deck, const sp_card *card)
{
    for (int line = 0; line < card->count; line += LINE_FIELDS)
        for (int at = line + 1; at <= line + 4; at += 3) {
            int id = sp_card_optional_id(deck, card, at, "G");
            if (id && !sp_card_components(deck, card, at + 1, "C") &&
                sp_index_find(&deck->grids, id) < 0)
                return true;
        }
    return false;
}

/* MPC SID G1 C1 A1 G2 C2 A2 _ / _ G3 C3 A3 G4 C4 A4 _ / ... */
static void read_mpc(sp_deck *deck, sp_card *card)
{
    if (names_a_scalar_point(deck, card)) {
        sp_deck_omit_card(deck, card, " of a scalar point");
        return;
    }
    double first_factor = read_mpc_term(deck, card, 1, 1);
    for (int at = 4; at < card->count && sp_deck_ok(deck); at++) {
        int column = at % LINE_FIELDS;
        bool blank = sp_card_is_blank(deck, card, at);
        if ((column == 0 || column == 7) && !blank)
            sp_card_fail(deck, card, at, "this field must be blank; give two terms a line");
        if ((column == 1 || column == 4) && (sp_card_optional_id(deck, card, at, "G") ||
                                             sp_card_real_or(deck, card, at + 2, "A", 0) != 0))
            read_mpc_term(deck, card, at, first_factor);
    }
}

/* An MPC becomes a tie when it is first selected. */
static void list_equations(sp_deck *deck, sp_set set, sp_ints *ties)
{
    for (int i = 0; i < set.count && sp_deck_ok(deck); i++) {
        sp_card *card = set.at[i].card;
        if (card->kind == SP_CARD_MPCADD)
            sp_card_fail(deck, card, 0,
                         "it is part of an MPCADD, or shares its id with MPC cards; list all the "
                         "sets on one MPCADD with an id of its own");
        else if (!card->tie)
            read_mpc(deck, card);
        if (card->tie)
            SP_PUSH(ties, deck->err, card->tie - 1);
    }
}

void sp_deck_list_ties(sp_deck *deck, const sp_request *request, sp_ints *ties)
{
    sp_set set = sp_deck_select(deck, SP_EQUATION_SET, request->selected[SP_EQUATION_SET]);
    const sp_ties *all = &deck->model->ties;
    int unions = 0, kept = 0;

    for (int i = 0; i < all->all.count && all->all.at[i].kind != SP_EQUATION; i++)
        SP_PUSH(ties, deck->err, i);
    for (int i = 0; i < set.count; i++)
        unions += set.at[i].card->kind == SP_CARD_MPCADD;
    if (unions < set.count)
        list_equations(deck, set, ties);
    for (int i = 0; i < unions; i++)
        for (int at = 1; at < set.at[i].card->count && sp_deck_ok(deck); at++)
            if (!sp_card_is_blank(deck, set.at[i].card, at))
                list_equations(deck, sp_card_select(deck, set.at[i].card, at), ties);
    sp_sort(ties->at, (size_t)ties->count, sizeof *ties->at, sp_compare_ints);
    for (int i = 0; i < ties->count; i++)
        if (i == 0 || ties->at[i] != ties->at[i - 1])
            ties->at[kept++] = ties->at[i];
    ties->count = kept;
}

static void check_spread(const sp_deck *deck, int tie)
{
    const sp_card *card = &deck->bulk.cards.at[deck->tie_cards.at[tie]];
    int open = sp_spread_undetermined(deck->model, &deck->tie_members, tie, deck->err);

    if (open >= 0 && !card->omitted)
        sp_card_fail(deck, card, 3,
                     "its grids do not determine component %d of the reference grid; add grids "
                     "that are not on one line, or take %d out of REFC",
                     open + 1, open + 1);
}

void sp_deck_read_ties(sp_deck *deck)
{
    sp_ties *ties = &deck->model->ties;
    sp_index elements = { 0 };
    sp_ints selected = { 0 };

    deck->turning = sp_alloc((size_t)deck->model->mesh.nodes.count, 1, deck->err);
    sp_deck_index_kind(deck, SP_CARD_RBE, &elements);
    for (int i = 0; i < elements.entries.count && sp_deck_ok(deck); i++) {
        sp_card *card = elements.entries.at[i].card;
        (card->name[3] == '2' ? read_rbe2 : read_rbe3)(deck, card);
    }
    for (int i = 0; i < deck->requests.count && sp_deck_ok(deck); i++, selected.count = 0)
        if (!deck->requests.at[i].combines)
            sp_deck_list_ties(deck, &deck->requests.at[i], &selected);
    SP_GROUPS_BY(&ties->members, tie, ties->all.count, &deck->tie_members, deck->err);
    for (int i = 0; i < ties->all.count && sp_deck_ok(deck); i++)
        if (ties->all.at[i].kind == SP_SPREAD_TIE)
            check_spread(deck, i);
    if (sp_deck_ok(deck))
        sp_spread_cover(deck->model, deck->err);
    sp_index_free(&elements);
    free(selected.at);
}

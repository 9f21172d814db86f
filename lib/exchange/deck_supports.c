/* SPC, SPC1, SPCADD, SPCD and the PS field of grids. Solids have no rotations, and grids that no
 * element holds have no freedoms at all, so supports of either are dropped, as AUTOSPC would. */
#include <stdlib.h>

#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"

enum { GRID_PS = 6, TRANSLATIONS = 7 };

typedef struct {
    unsigned char held, displaced; /* components that are supported, and that an SPCD has set */
    double value[3];
} node_support;

/* Rows of the model's supports. */
typedef struct {
    int first, count;
    unsigned hash;
} stored_set;

typedef struct {
    sp_deck *deck;
    int nodes;
    node_support *term, *sum; /* of one SUBCASE, and of the weighted sum of them */
    SP_LIST(stored_set) sets;
    bool warned_of_rotation;
} support_reader;

static void hold(support_reader *reader, const sp_card *card, int node, unsigned components,
                 double value)
{
    const sp_deck *deck = reader->deck;
    node_support *support = &reader->term[node];
    bool displaces = card->kind == SP_CARD_SPCD;
    unsigned char *known = displaces ? &support->displaced : &support->held;
    int id = deck->grids.entries.at[node].id;

    if (value != 0 && (components > TRANSLATIONS || !deck->attached[node]) &&
        !reader->warned_of_rotation) {
        reader->warned_of_rotation = true;
        sp_source_warn(&deck->source, card->place,
                       "%s: grid %d: enforcing a rotation, or moving a grid that no solid holds, "
                       "has no effect",
                       card->name, id);
    }
    for (int i = 0; i < 3 && deck->attached[node]; i++) {
        if (!(components >> i & 1))
            continue;
        if (displaces && !(support->held >> i & 1))
            sp_card_fail(deck, card, 0,
                         "component %d of grid %d is not supported; add it to the SPC set", i + 1,
                         id);
        if (*known >> i & 1 && support->value[i] != value)
            sp_card_fail(deck, card, 0, "component %d of grid %d is held at %g and at %g; keep one",
                         i + 1, id, support->value[i], value);
        *known |= 1U << i;
        support->value[i] = value;
    }
}

/* Hold the grid in field `at`. Without components it may be a scalar point. */
static void hold_field(support_reader *reader, const sp_card *card, int at, unsigned components,
                       double value)
{
    const sp_deck *deck = reader->deck;

    if (!components && sp_index_find(&deck->grids, sp_card_id(deck, card, at, "G")) < 0)
        return;
    int node = sp_card_node(deck, card, at, "G");
    if (!components)
        sp_card_fail(deck, card, at, "C names no component; give digits from 1 to 6");
    if (node >= 0)
        hold(reader, card, node, components, value);
}

/* SPC and SPCD: SID G C D G C D */
static void read_triples(support_reader *reader, const sp_card *card)
{
    const sp_deck *deck = reader->deck;

    for (int at = 1; at <= 4; at += 3) {
        unsigned components = sp_card_components(deck, card, at + 1, "C");
        double value = sp_card_real_or(deck, card, at + 2, "D", 0);
        if (at == 1 || components || value != 0 || sp_card_optional_id(deck, card, at, "G"))
            hold_field(reader, card, at, components, value);
    }
}

/* G1 THRU G2, from field `at`. The ids in between need not exist. */
static void hold_range(support_reader *reader, const sp_card *card, int at, unsigned components)
{
    sp_deck *deck = reader->deck;
    int low = sp_card_id(deck, card, at, "G1"), high = sp_card_id(deck, card, at + 2, "G2");
    int first = sp_index_from(&deck->grids, low), end = sp_index_from(&deck->grids, high + 1);

    if (components ? first >= end : first < end)
        sp_card_fail(deck, card, at, "%d THRU %d holds nothing; check C and the range", low, high);
    if (sp_deck_expand(deck, card->place, (double)(end - first) * sizeof(sp_support)))
        for (int node = first; node < end; node++)
            hold(reader, card, node, components, 0);
}

static void read_spc1(support_reader *reader, const sp_card *card)
{
    sp_deck *deck = reader->deck;
    unsigned components = sp_card_components(deck, card, 1, "C");

    if (card->count < 3)
        sp_card_fail(deck, card, 0, "it names no grid; add some, or remove the card");
    sp_deck_expand(deck, card->place, (double)card->count * sizeof(sp_support));
    for (int at = 2; at < card->count && sp_deck_ok(deck); at++) {
        if (sp_card_has_word(deck, card, at + 1, "THRU")) {
            hold_range(reader, card, at, components);
            at += 2;
        } else if (sp_card_optional_id(deck, card, at, "G")) {
            hold_field(reader, card, at, components, 0);
        }
    }
}

static void read_simple_set(support_reader *reader, sp_set set)
{
    for (int i = 0; i < set.count && sp_deck_ok(reader->deck); i++) {
        sp_card *card = set.at[i].card;
        if (card->kind == SP_CARD_SPC)
            read_triples(reader, card);
        else if (card->kind == SP_CARD_SPC1)
            read_spc1(reader, card);
        else if (card->kind == SP_CARD_SPCADD)
            sp_card_fail(reader->deck, card, 0,
                         "it is part of an SPCADD, or shares its id with other cards; list all "
                         "the sets on one SPCADD with an id of its own");
        else
            sp_deck_omit_card(reader->deck, card, "");
    }
}

static void read_set(support_reader *reader, sp_set set)
{
    for (int i = 0; i < set.count; i++)
        if (set.at[i].card->kind != SP_CARD_SPCADD) {
            read_simple_set(reader, set);
            return;
        }
    for (int i = 0; i < set.count; i++)
        for (int at = 1; at < set.at[i].card->count && sp_deck_ok(reader->deck); at++)
            if (!sp_card_is_blank(reader->deck, set.at[i].card, at))
                read_simple_set(reader, sp_card_select(reader->deck, set.at[i].card, at));
}

static void read_term(support_reader *reader, const sp_request *request)
{
    sp_deck *deck = reader->deck;

    if (!sp_deck_expand(deck, request->place, (double)reader->nodes * sizeof(int)))
        return;
    for (int node = 0; node < reader->nodes; node++) {
        const sp_card *card = sp_deck_grid_card(deck, node, GRID_PS);
        unsigned held = sp_card_components(deck, card, GRID_PS, "PS") & TRANSLATIONS;
        reader->term[node] = (node_support){ .held = deck->attached[node] ? held : 0 };
    }
    read_set(reader, sp_deck_select(deck, SP_SUPPORT_SET, request->selected[SP_SUPPORT_SET]));
    sp_set loads = sp_deck_select(deck, SP_LOAD_SET, request->selected[SP_LOAD_SET]);
    for (int i = 0; i < loads.count && sp_deck_ok(deck); i++)
        if (loads.at[i].card->kind == SP_CARD_SPCD)
            read_triples(reader, loads.at[i].card);
}

/* Returns whether the term holds the same components as those before it. */
static bool add_term(support_reader *reader, double weight, bool first)
{
    for (int node = 0; node < reader->nodes; node++) {
        node_support *sum = &reader->sum[node];
        if (first)
            *sum = (node_support){ .held = reader->term[node].held };
        if (sum->held != reader->term[node].held)
            return false;
        for (int i = 0; i < 3; i++)
            sum->value[i] += weight * reader->term[node].value[i];
    }
    return true;
}

static void sum_terms(support_reader *reader, const sp_request *request)
{
    sp_deck *deck = reader->deck;
    const sp_term *terms = &deck->terms.at[request->first_term];
    int added = 0;

    for (int i = 0; i < request->terms && sp_deck_ok(deck); i++) {
        /* A SUBCOM of nothing but zeros still needs supports. */
        if (terms[i].weight == 0 && (added > 0 || i + 1 < request->terms))
            continue;
        read_term(reader, &deck->requests.at[terms[i].request]);
        if (!add_term(reader, terms[i].weight, added++ == 0))
            sp_deck_omit(deck, request->place, "SUBCOM of subcases with different supports");
    }
}

static bool sets_are_equal(const sp_support *rows, const stored_set *a, const stored_set *b)
{
    bool equal = a->hash == b->hash && a->count == b->count;

    for (int i = a->first, j = b->first; equal && i < a->first + a->count; i++, j++)
        equal = rows[i].node == rows[j].node && rows[i].components == rows[j].components;
    return equal;
}

/* Store the sum as a new support set, and take that back if an earlier one is the same. */
static void store(support_reader *reader, int subcase)
{
    sp_error *err = reader->deck->err;
    sp_cases *cases = &reader->deck->model->cases;
    stored_set set = { .first = cases->supports.count };
    int same = 0;

    for (int node = 0; node < reader->nodes; node++) {
        const node_support *sum = &reader->sum[node];
        set.hash = 31 * set.hash + sum->held;
        if (sum->held)
            SP_PUSH(&cases->supports, err, (sp_support){ reader->sets.count, node, sum->held });
        for (int i = 0; i < 3; i++)
            if (sum->value[i] != 0)
                SP_PUSH(&cases->enforced, err, (sp_enforced){ subcase, node, i, sum->value[i] });
    }
    set.count = cases->supports.count - set.first;
    while (same < reader->sets.count &&
           !sets_are_equal(cases->supports.at, &reader->sets.at[same], &set))
        same++;
    cases->subcases.at[subcase].support_set = same;
    if (same < reader->sets.count)
        cases->supports.count = set.first;
    else
        SP_PUSH(&reader->sets, err, set);
}

void sp_deck_read_supports(sp_deck *deck)
{
    support_reader reader = { .deck = deck, .nodes = deck->model->mesh.nodes.count };

    reader.term = sp_alloc((size_t)reader.nodes, sizeof *reader.term, deck->err);
    reader.sum = sp_alloc((size_t)reader.nodes, sizeof *reader.sum, deck->err);
    for (int i = 0; i < deck->requests.count && sp_deck_ok(deck); i++) {
        sum_terms(&reader, &deck->requests.at[i]);
        store(&reader, i);
    }
    free(reader.term);
    free(reader.sum);
    sp_list_clear(&reader.sets);
}

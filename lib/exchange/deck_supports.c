/* SPC, SPC1, SPCADD, SPCD and the PS field of grids. Only hubs have rotations, and other loose
 * grids have no freedoms at all, so supports of either are dropped, as AUTOSPC would. */
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"
#include "exchange/deck_ties.h"

enum { GRID_PS = 6 };

typedef struct {
    unsigned char held, displaced; /* components that are supported, and that an SPCD has set */
    double value[SP_FREEDOMS];
} node_support;

/* A support set, as a run of the reader's `keys`. */
typedef struct {
    int first, count;
    unsigned hash;
} stored_set;

typedef struct {
    sp_deck *deck;
    int nodes;
    node_support *term, *sum; /* of one SUBCASE, and of the weighted sum of them */
    unsigned char *named;     /* for each node: the components held, whether it has them or not */
    sp_ints term_ties, ties;  /* of one SUBCASE, and of the sum */
    sp_ints keys;             /* for each set: its nodes with their components, -1, and its ties */
    SP_LIST(stored_set) sets;
    bool warned_of_rotation;
} support_reader;

static unsigned solid_freedoms(const sp_deck *deck, int node)
{
    return deck->attached[node] ? SP_TRANSLATIONS : 0;
}

static unsigned freedoms(const sp_deck *deck, int node)
{
    return deck->turning[node] == SP_IS_HUB ? SP_TRANSLATIONS | SP_ROTATIONS
                                            : solid_freedoms(deck, node);
}

static void hold(support_reader *reader, const sp_card *card, int node, unsigned components,
                 double value)
{
    const sp_deck *deck = reader->deck;
    node_support *support = &reader->term[node];
    bool displaces = card->kind == SP_CARD_SPCD;
    unsigned char *known = displaces ? &support->displaced : &support->held;
    int id = deck->grids.entries.at[node].id;

    if (value != 0 && (components & ~freedoms(deck, node)) && !reader->warned_of_rotation) {
        reader->warned_of_rotation = true;
        sp_source_warn(&deck->source, card->place,
                       "%s: grid %d: enforcing a rotation, or moving a grid that no solid holds, "
                       "has no effect",
                       card->name, id);
    }
    reader->named[node] |= components;
    for (int i = 0; i < SP_FREEDOMS; i++) {
        if (!((components & freedoms(deck, node)) >> i & 1))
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
        unsigned held = sp_card_components(deck, card, GRID_PS, "PS");
        reader->named[node] = held;
        reader->term[node] = (node_support){ .held = held & freedoms(deck, node) };
    }
    read_set(reader, sp_deck_select(deck, SP_SUPPORT_SET, request->selected[SP_SUPPORT_SET]));
    sp_set loads = sp_deck_select(deck, SP_LOAD_SET, request->selected[SP_LOAD_SET]);
    for (int i = 0; i < loads.count && sp_deck_ok(deck); i++)
        if (loads.at[i].card->kind == SP_CARD_SPCD)
            read_triples(reader, loads.at[i].card);
    reader->term_ties.count = 0;
    sp_deck_list_ties(deck, request, &reader->term_ties);
    sp_deck_order_ties(deck, reader->named, &reader->term_ties);
}

static bool are_equal(const int *a, const int *b, int count)
{
    return count == 0 || memcmp(a, b, (size_t)count * sizeof *a) == 0;
}

/* Returns whether the term holds the same components, with the same ties, as those before it. */
static bool add_term(support_reader *reader, double weight, bool first)
{
    for (int node = 0; node < reader->nodes; node++) {
        node_support *sum = &reader->sum[node];
        if (first)
            *sum = (node_support){ .held = reader->term[node].held };
        if (sum->held != reader->term[node].held)
            return false;
        for (int i = 0; i < SP_FREEDOMS; i++)
            sum->value[i] += weight * reader->term[node].value[i];
    }
    if (!first)
        return reader->ties.count == reader->term_ties.count &&
               are_equal(reader->ties.at, reader->term_ties.at, reader->ties.count);
    sp_ints spare = reader->ties;
    reader->ties = reader->term_ties;
    reader->term_ties = spare;
    return true;
}

static void sum_terms(support_reader *reader, const sp_request *request)
{
    sp_deck *deck = reader->deck;
    const sp_summand *terms = &deck->terms.at[request->first_term];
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

/* The earlier set that is the same as the sum; failing that, the sum is added as a new one. */
static int find_set(support_reader *reader)
{
    sp_error *err = reader->deck->err;
    sp_ints *keys = &reader->keys;
    stored_set set = { .first = keys->count };

    for (int node = 0; node < reader->nodes; node++)
        if (reader->sum[node].held && SP_PUSH(keys, err, node) == SP_OK)
            SP_PUSH(keys, err, reader->sum[node].held);
    SP_PUSH(keys, err, -1);
    for (int i = 0; i < reader->ties.count; i++)
        SP_PUSH(keys, err, reader->ties.at[i]);
    set.count = keys->count - set.first;
    for (int i = set.first; i < keys->count; i++)
        set.hash = 31 * set.hash + (unsigned)keys->at[i];
    for (int i = 0; i < reader->sets.count; i++) {
        const stored_set *other = &reader->sets.at[i];
        if (other->hash == set.hash && other->count == set.count &&
            are_equal(keys->at + other->first, keys->at + set.first, set.count)) {
            keys->count = set.first;
            return i;
        }
    }
    SP_PUSH(&reader->sets, err, set);
    return reader->sets.count - 1;
}

static void store_set(const support_reader *reader, int set)
{
    sp_error *err = reader->deck->err;
    sp_model *model = reader->deck->model;

    for (int node = 0; node < reader->nodes; node++) {
        int held = reader->sum[node].held, solid = held & (int)solid_freedoms(reader->deck, node);
        if (solid)
            SP_PUSH(&model->cases.supports, err, (sp_support){ set, node, solid });
        if (held != solid)
            SP_PUSH(&model->ties.supports, err, (sp_support){ set, node, held - solid });
    }
    for (int i = 0; i < reader->ties.count; i++)
        SP_PUSH(&model->ties.uses, err, (sp_tie_use){ set, reader->ties.at[i] });
}

static void store(support_reader *reader, int subcase)
{
    sp_error *err = reader->deck->err;
    sp_model *model = reader->deck->model;
    int known = reader->sets.count, set = find_set(reader);

    model->cases.subcases.at[subcase].support_set = set;
    if (set == known)
        store_set(reader, set);
    for (int node = 0; node < reader->nodes; node++)
        for (int i = 0; reader->sum[node].held && i < SP_FREEDOMS; i++) {
            sp_enforced row = { subcase, node, i, reader->sum[node].value[i] };
            if (row.value != 0 && solid_freedoms(reader->deck, node) >> i & 1)
                SP_PUSH(&model->cases.enforced, err, row);
            else if (row.value != 0)
                SP_PUSH(&model->ties.enforced, err, row);
        }
}

static bool selects_spcd(sp_deck *deck, const sp_request *request)
{
    sp_set loads = sp_deck_select(deck, SP_LOAD_SET, request->selected[SP_LOAD_SET]);

    for (int i = 0; i < loads.count; i++)
        if (loads.at[i].card->kind == SP_CARD_SPCD)
            return true;
    return false;
}

/* Most subcases differ from the one before in loads alone, and need no pass over the nodes. */
static bool is_held_as_before(sp_deck *deck, int subcase)
{
    const sp_model *model = deck->model;
    const sp_request *now = &deck->requests.at[subcase], *before = now - 1;

    return !now->combines && !before->combines &&
           now->selected[SP_SUPPORT_SET].set == before->selected[SP_SUPPORT_SET].set &&
           now->selected[SP_EQUATION_SET].set == before->selected[SP_EQUATION_SET].set &&
           model->cases.enforced.count + model->ties.enforced.count == 0 &&
           !selects_spcd(deck, now);
}

void sp_deck_read_supports(sp_deck *deck)
{
    support_reader reader = { .deck = deck, .nodes = deck->model->mesh.nodes.count };

    reader.term = sp_alloc((size_t)reader.nodes, sizeof *reader.term, deck->err);
    reader.sum = sp_alloc((size_t)reader.nodes, sizeof *reader.sum, deck->err);
    reader.named = sp_alloc((size_t)reader.nodes, 1, deck->err);
    for (int i = 0; i < deck->requests.count && sp_deck_ok(deck); i++) {
        sp_subcase *subcase = &deck->model->cases.subcases.at[i];
        if (i > 0 && is_held_as_before(deck, i)) {
            subcase->support_set = subcase[-1].support_set;
            continue;
        }
        sum_terms(&reader, &deck->requests.at[i]);
        store(&reader, i);
    }
    free(reader.term);
    free(reader.sum);
    free(reader.named);
    sp_list_clear(&reader.term_ties);
    sp_list_clear(&reader.ties);
    sp_list_clear(&reader.keys);
    sp_list_clear(&reader.sets);
}

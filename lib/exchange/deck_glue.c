/* Glue: BGSET and BGADD over BSURFS, and MSC's BCTABL1 and BCONECT over BCSURF or BCBODY1. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"
#include "exchange/deck_text.h"
#include "model/pairs.h"

enum { LINE = 8 }; /* fields */

typedef struct {
    sp_deck *deck;
    sp_glued_sides *sides;
    sp_ints places; /* of the card of each pair */
} gluing;

static bool is_named(const sp_card *card, const char *name)
{
    return strcmp(card->name, name) == 0;
}

/* The card with this id and one of these blank-separated names, or NULL. */
static const sp_card *find_card(const sp_deck *deck, const char *names, int id)
{
    for (int i = id < INT_MAX ? sp_index_from(&deck->contacts, id + 1) : INT_MAX;
         i < deck->contacts.entries.count && deck->contacts.entries.at[i].id == id + 1; i++)
        if (sp_word_is_listed(deck->contacts.entries.at[i].card->name, names))
            return deck->contacts.entries.at[i].card;
    return NULL;
}

static const sp_card *named_card(const sp_deck *deck, const sp_card *card, int at,
                                 const char *names)
{
    int id = sp_card_id(deck, card, at, "id");
    const sp_card *found = find_card(deck, names, id);

    if (!found)
        sp_card_fail(deck, card, at, "%d is none of %s; add that card", id, names);
    return found;
}

/* Add the sides of an element that have all of these corners. */
static int add_sides(gluing *g, int element, unsigned corners, sp_glued_side row)
{
    const sp_shape *shape = sp_mesh_shape(&g->deck->model->mesh, element);
    int before = g->sides->count;

    row.element = element;
    for (row.side = 0; row.side < shape->sides; row.side++)
        if ((sp_shape_corner_set(shape, shape->first_side + row.side) & corners) == corners)
            SP_PUSH(g->sides, g->deck->err, row);
    return g->sides->count - before;
}

/* The solid that field `at` names; -1 if there is none. */
static int read_element(gluing *g, const sp_card *card, int at)
{
    int id = sp_card_id(g->deck, card, at, "EID"), element = sp_index_find(&g->deck->elements, id);

    if (element < 0 && !sp_deck_forgives(g->deck))
        sp_card_fail(g->deck, card, at, "element %d is not defined; add it, or remove it here", id);
    if (element < 0)
        sp_deck_omit_contact(g->deck, card->place, "glue on an element that is not a solid");
    return sp_deck_ok(g->deck) ? element : -1;
}

/* 0 if the node is no corner of the element. */
static unsigned corner_bit(const sp_mesh *mesh, int element, int node)
{
    for (int i = 0; i < sp_mesh_shape(mesh, element)->corners; i++)
        if (mesh->elements.at[element].node[i] == node)
            return 1U << i;
    return 0;
}

/* BSURFS ID _ _ _ EID G1 G2 G3 ... */
static void read_faces(gluing *g, const sp_card *card, sp_glued_side row)
{
    for (int at = 4; at < card->count && sp_deck_ok(g->deck); at += 4) {
        int element = sp_card_is_blank(g->deck, card, at) ? -1 : read_element(g, card, at);
        unsigned corners = 0;
        int named = 0;
        for (int i = 1; element >= 0 && i <= 3; i++) {
            unsigned corner = corner_bit(&g->deck->model->mesh, element,
                                         sp_card_node(g->deck, card, at + i, "G"));
            named += (corner & ~corners) != 0;
            corners |= corner;
        }
        if (element >= 0 && (named != 3 || add_sides(g, element, corners, row) != 1))
            sp_card_fail(g->deck, card, at,
                         "G1 to G3 must be three corners of a face of element %d",
                         g->deck->model->mesh.elements.at[element].id);
    }
}

/* Every face of the listed elements; those that touch nothing are dropped later. */
static void read_element_list(gluing *g, const sp_card *card, int first, int step,
                              sp_glued_side row)
{
    const sp_index *elements = &g->deck->elements;

    for (int at = first, last = 0; at < card->count && sp_deck_ok(g->deck); at += step) {
        if (sp_card_is_blank(g->deck, card, at))
            continue;
        if (sp_card_has_word(g->deck, card, at, "THRU")) {
            int end = sp_card_id(g->deck, card, ++at, "EID"), before = g->sides->count;
            for (int e = sp_index_from(elements, last + 1);
                 e < elements->entries.count && elements->entries.at[e].id <= end; e++)
                add_sides(g, e, 0, row);
            sp_deck_expand(g->deck, card->place, (double)(g->sides->count - before) * sizeof row);
            continue;
        }
        int element = read_element(g, card, at);
        if (element >= 0)
            add_sides(g, element, 0, row);
        last = element >= 0 ? elements->entries.at[element].id : last;
    }
}

/* BCSURF ID _ DIM _ FORM / EID FACE IDTYPE ..., and BCBODY1 ID BPID DIM BEHAV BSID. */
static void read_region(gluing *g, const sp_card *card, sp_glued_side row)
{
    if (is_named(card, "BSURFS")) {
        read_faces(g, card, row);
    } else if (is_named(card, "BCSURF") && sp_card_has_word(g->deck, card, 4, "FACE")) {
        read_element_list(g, card, LINE, 4, row);
    } else if (is_named(card, "BCBODY1") && (sp_card_is_blank(g->deck, card, 3) ||
                                             sp_card_has_word(g->deck, card, 3, "DEFORM"))) {
        const sp_card *list = named_card(g->deck, card, 4, "BSURF");
        if (list)
            read_element_list(g, list, 1, 1, row);
    } else {
        sp_deck_omit(g->deck, card->place, "glue on a %s that is rigid, or not given by elements",
                     card->name);
    }
}

/* Fields `at` and `at` + 1 name the regions. */
static void read_pair(gluing *g, const sp_card *card, int at, const char *names, double reach)
{
    int before = g->sides->count;

    for (int i = 0; i < 2 && sp_deck_forgives(g->deck); i++)
        if (!find_card(g->deck, names, sp_card_id(g->deck, card, at + i, "id"))) {
            sp_deck_omit_contact(g->deck, card->place, "glue on a region that is not of solids");
            return;
        }
    for (int i = 0; i < 2; i++) {
        const sp_card *region = named_card(g->deck, card, at + i, names);
        if (region)
            read_region(g, region,
                        (sp_glued_side){ g->places.count, i == 0, .reach = fmax(reach, 0) });
    }
    sp_deck_expand(g->deck, card->place,
                   (double)(g->sides->count - before) * sizeof(sp_glued_side));
    SP_PUSH(&g->places, g->deck->err, card->place);
}

static void warn_of_idle_pairs(const gluing *g)
{
    for (int pair = 0, k = 0; pair < g->places.count; pair++) {
        if (k == g->sides->count || g->sides->at[k].pair != pair)
            sp_source_warn(&g->deck->source, g->places.at[pair],
                           "a pair glues nothing: its regions are further apart than its search "
                           "distance, or than a quarter of an element");
        while (k < g->sides->count && g->sides->at[k].pair == pair)
            k++;
    }
}

/* BGSET ID SID TID SDIST ..., a pair to a line. */
static void read_bgset(gluing *g, const sp_card *card)
{
    for (int at = 1; at < card->count && sp_deck_ok(g->deck); at += LINE)
        read_pair(g, card, at, "BSURFS", sp_card_real_or(g->deck, card, at + 2, "SDIST", 10));
}

/* The number after a keyword, or 0. */
static double parameter(const sp_deck *deck, const sp_card *card, const char *keyword)
{
    for (int at = 1; card && at + 1 < card->count; at++) {
        sp_entry value = sp_bulk_field(&deck->bulk, card, at + 1);
        if (sp_card_has_word(deck, card, at, keyword) &&
            (value.kind == SP_ENTRY_INTEGER || value.kind == SP_ENTRY_REAL))
            return value.number;
    }
    return 0;
}

/* BCONECT ID BCGPID BCPPID SECONDARY PRIMARY */
static void read_bconect(gluing *g, const sp_card *card)
{
    const sp_card *geometric =
        find_card(g->deck, "BCONPRG", sp_card_optional_id(g->deck, card, 1, "BCGPID"));
    double kind = parameter(g->deck, geometric, "IGLUE");

    if (kind < 1 || kind > 4 || parameter(g->deck, geometric, "JGLUE") != 0 ||
        parameter(g->deck, find_card(g->deck, "BCPARA", 0), "NLGLUE") != 0)
        sp_deck_omit_contact(g->deck, card->place, "BCONECT that is not permanent glue");
    else if (card->count > 5)
        sp_deck_omit_contact(g->deck, card->place, "BCONECT with lists of bodies");
    else
        read_pair(g, card, 3, "BCSURF BCBODY1", parameter(g->deck, geometric, "ERROR"));
}

static void read_selected(gluing *g, const sp_card *card)
{
    bool msc = is_named(card, "BCTABL1");

    if (is_named(card, "BGSET")) {
        read_bgset(g, card);
        return;
    }
    for (int at = 1; at < card->count && sp_deck_ok(g->deck); at++) {
        const sp_card *member = sp_card_is_blank(g->deck, card, at)
                                    ? NULL
                                    : named_card(g->deck, card, at, msc ? "BCONECT" : "BGSET");
        if (member)
            (msc ? read_bconect : read_bgset)(g, member);
    }
}

/* A few of these cards may have the id 0, so each is indexed by its id plus one. */
static void index_contact_cards(sp_deck *deck)
{
    for (int i = 0; i < deck->bulk.cards.count; i++) {
        sp_card *card = &deck->bulk.cards.at[i];
        if (card->kind == SP_CARD_CONTACT)
            SP_PUSH(
                &deck->contacts.entries, deck->err,
                (sp_index_entry){ sp_min(sp_card_optional_id(deck, card, 0, "ID"), INT_MAX - 2) + 1,
                                  0, card });
    }
    sp_index_sort(&deck->contacts, deck->err);
}

/* Each name has ids of its own. Of two cards with one, the second would be passed over. */
static void check_ids(const sp_deck *deck)
{
    const sp_index_entry *entries = deck->contacts.entries.at;

    for (int i = 1; i < deck->contacts.entries.count && sp_deck_ok(deck); i++)
        for (int k = i - 1; k >= 0 && entries[k].id == entries[i].id; k--)
            if (is_named(entries[k].card, entries[i].card->name)) {
                sp_deck_check_repeat(deck, &entries[k], &entries[i]);
                break;
            }
}

void sp_deck_read_glue(sp_deck *deck)
{
    gluing g = { deck, &deck->model->cases.glue, { 0 } };

    index_contact_cards(deck);
    if (!sp_deck_ok(deck) || (deck->glue.place == 0 && !find_card(deck, "BCTABL1", 0)))
        return;
    check_ids(deck);
    const sp_card *card = find_card(deck, "BGSET BGADD BCTABL1", deck->glue.set);
    if (!card && !sp_deck_forgives(deck))
        sp_source_fail(
            &deck->source, deck->glue.place,
            "no BGSET, BGADD or BCTABL1 card has the id %d; add one, or remove the command",
            deck->glue.set);
    else if (!card)
        sp_deck_omit_contact(deck, deck->glue.place, "contact that is not glue");
    else
        read_selected(&g, card);
    if (sp_deck_ok(deck) && g.sides->count > 0 &&
        sp_model_settle_glue(deck->model, deck->err) == SP_OK)
        warn_of_idle_pairs(&g);
    free(g.places.at);
}

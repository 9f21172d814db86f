/* Where the cards that a partial model lacks act on its solids. In doubt a grid is attached, and
 * a card that cannot be made out may act anywhere. */
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_card.h"
#include "exchange/deck_sets.h"
#include "exchange/deck_text.h"
#include "mesh/topology.h"

enum { TO_THE_END = -1 };

/* The data fields that hold grids. Unless they are `strict`, other things may stand there too. */
typedef struct {
    const char *names;
    int first, last, step;
    bool strict;
} layout;

static const layout layouts[] = {
    { "CTRIA3 CTRIAR CTRAX3 CPLSTN3 CPLSTS3", 2, 4, 1, true },
    { "CQUAD4 CQUADR CSHEAR CQUADX4 CPLSTN4 CPLSTS4 PLOAD", 2, 5, 1, true },
    { "CTRIA6 CTRIAX CTRIAX6 CTRAX6 CPLSTN6 CPLSTS6", 2, 7, 1, true },
    { "CQUAD8 CQUADX8 CPLSTN8 CPLSTS8", 2, 9, 1, true },
    { "CQUAD CQUADX", 2, 10, 1, true },
    { "CBAR CBEAM CBEND CROD CTUBE CBUSH CBUSH1D CGAP", 2, 3, 1, true },
    { "CONROD RBAR RBAR1 RROD", 1, 2, 1, true },
    { "RTRPLT", 1, 3, 1, true },
    { "CONM1 CONM2 FORCE FORCE1 FORCE2 MOMENT MOMENT1 MOMENT2", 1, 1, 1, true },
    { "CELAS1 CELAS2 CMASS1 CMASS2", 2, 4, 2, false },
    { "CELAS3 CELAS4 CMASS3 CMASS4", 2, 3, 1, false },
    { "RBE1 RSPLINE GENEL MPC SLOAD SPCR", 1, TO_THE_END, 1, false },
    /* These act through elements that are left out themselves. */
    { "PLOAD1 PLOAD2 PLOAD4 PLOADE1 PLOADX1 TEMPP1 TEMPRB", 1, 0, 1, false },
};

static const layout shell_to_solid = { "RSSCON", 2, TO_THE_END, 1, false };
static const char contact_cards[] = "BCTADD BCTSET BCTPARA BCTPARM BCRPARA BCBODY BCTABLE";

/* The position of the id in a field, or -1. */
static int find(const sp_index *index, sp_entry field)
{
    bool is_id = field.kind == SP_ENTRY_INTEGER && field.number >= 1 && field.number < 2147483647.;

    return is_id ? sp_index_find(index, (int)field.number) : -1;
}

static sp_reach mark_fields(const sp_deck *deck, const sp_card *card, const layout *grids,
                            bool *marked)
{
    int last = grids->last == TO_THE_END ? card->count - 1 : grids->last;
    bool understood = true;

    for (int at = grids->first; at <= last; at += grids->step) {
        sp_entry field = sp_bulk_field(&deck->bulk, card, at);
        int node = find(&deck->grids, field);
        bool absent =
            field.kind == SP_ENTRY_BLANK || (field.kind == SP_ENTRY_INTEGER && field.number == 0);
        if (node >= 0)
            marked[node] = true;
        else if (grids->strict)
            understood &= absent && at > grids->first;
        else
            understood &= !sp_card_has_word(deck, card, at, "THRU");
    }
    return understood ? SP_AT_ITS_GRIDS : SP_ANYWHERE;
}

static sp_reach mark_card(const sp_deck *deck, const sp_card *card, bool *marked)
{
    const sp_ties *ties = &deck->model->ties;

    if (card->tie) {
        marked[ties->all.at[card->tie - 1].node] = true;
        for (int k = 0; k < sp_groups_size(&deck->tie_members, card->tie - 1); k++)
            marked[ties->members.at[sp_groups_items(&deck->tie_members, card->tie - 1)[k]].node] =
                true;
        return SP_AT_ITS_GRIDS;
    }
    for (int i = 0; i < SP_COUNT(layouts); i++)
        if (sp_word_is_listed(card->name, layouts[i].names))
            return mark_fields(deck, card, &layouts[i], marked);
    if (strcmp(card->name, shell_to_solid.names) == 0 && sp_card_has_word(deck, card, 1, "GRID"))
        return mark_fields(deck, card, &shell_to_solid, marked);
    return sp_word_is_listed(card->name, contact_cards) ? SP_ON_CONTACT_REGIONS : SP_ANYWHERE;
}

/* Mark the nodes of those free sides of an element that have all of some nodes. */
static void mark_sides(const sp_topology *topology, int element, const int *wanted, int count,
                       bool *marked)
{
    for (int s = 0; s < sp_mesh_shape(topology->mesh, element)->sides; s++) {
        int side = sp_topology_side(topology, element, s), nodes[SP_NODES_MAX], found = 0;
        sp_piece piece = sp_entity_piece(topology, side);
        int own = sp_piece_nodes(topology, &piece, nodes);
        for (int i = 0; i < own * count; i++)
            found += wanted[i / own] >= 0 && nodes[i % own] == wanted[i / own];
        for (int i = 0; found >= count && sp_topology_is_boundary(topology, side) && i < own; i++)
            if (nodes[i] >= 0)
                marked[nodes[i]] = true;
    }
}

/* BSURFS ID _ _ _ EID G1 G2 G3 ... */
static void mark_faces(const sp_deck *deck, const sp_topology *topology, const sp_card *card,
                       bool *marked)
{
    for (int at = 4; at < card->count; at += 4) {
        int element = find(&deck->elements, sp_bulk_field(&deck->bulk, card, at));
        int nodes[3], count = 0;
        for (int i = 1; i <= 3; i++) {
            nodes[count] = find(&deck->grids, sp_bulk_field(&deck->bulk, card, at + i));
            count += nodes[count] >= 0;
        }
        if (element >= 0)
            mark_sides(topology, element, nodes, count, marked);
    }
}

/* Every free side of the solids that are listed from field `first` on, with or without THRU. */
static void mark_elements(sp_deck *deck, const sp_topology *topology, const sp_card *card,
                          int first, int step, bool *marked)
{
    const sp_index *elements = &deck->elements;
    int before = 0;
    bool through = false;

    for (int at = first; at < card->count && sp_deck_ok(deck); at += step) {
        sp_entry field = sp_bulk_field(&deck->bulk, card, at);
        through |= sp_card_has_word(deck, card, at, "THRU");
        if (field.kind != SP_ENTRY_INTEGER || field.number < 1 || field.number >= 2147483647.)
            continue;
        int id = (int)field.number, end = sp_index_from(elements, id + 1);
        int e = sp_index_from(elements, through && before < id ? before : id);
        if (sp_deck_expand(deck, card->place, (double)(end - e) * sizeof(sp_element)))
            for (; e < end; e++)
                mark_sides(topology, e, NULL, 0, marked);
        before = id;
        through = false;
    }
}

/* All regions count, whichever pairs name them. Returns whether they are all understood. */
static bool mark_regions(sp_deck *deck, bool *marked)
{
    sp_topology topology;
    bool any = false, all = true;

    sp_topology_number(&deck->model->mesh, &topology, deck->err);
    for (int i = 0; i < deck->contacts.entries.count && sp_deck_ok(deck); i++) {
        const sp_card *card = deck->contacts.entries.at[i].card;
        if (!sp_word_is_listed(card->name, "BSURFS BSURF BCSURF"))
            continue;
        any = true;
        if (strcmp(card->name, "BSURFS") == 0)
            mark_faces(deck, &topology, card, marked);
        else if (strcmp(card->name, "BSURF") == 0)
            mark_elements(deck, &topology, card, 1, 1, marked);
        else if (sp_card_has_word(deck, card, 4, "FACE"))
            mark_elements(deck, &topology, card, 8, 4, marked);
        else
            all = false;
    }
    sp_topology_free(&topology);
    return any && all;
}

static void list_kinds(sp_deck *deck, bool *marked)
{
    bool in_contact = false;

    for (int i = 0; i < deck->omitted.count; i++)
        in_contact |= deck->omitted.at[i].reach == SP_ON_CONTACT_REGIONS;
    sp_reach unknown =
        in_contact && mark_regions(deck, marked) ? SP_ANYWHERE : SP_ON_CONTACT_REGIONS;
    for (int i = 0; i < deck->omitted.count; i++) {
        const sp_omission *kind = &deck->omitted.at[i];
        sp_omitted row = { kind->count, kind->reach >= unknown, "" };
        memcpy(row.name, kind->name, strlen(kind->name));
        SP_PUSH(&deck->model->cut.omitted, deck->err, row);
    }
}

void sp_deck_record_omissions(sp_deck *deck)
{
    sp_model *model = deck->model;
    bool *marked = model->about.at->partial
                       ? sp_alloc((size_t)model->mesh.nodes.count, sizeof *marked, deck->err)
                       : NULL;

    if (!marked)
        return;
    for (int i = 0; i < deck->bulk.cards.count; i++) {
        const sp_card *card = &deck->bulk.cards.at[i];
        sp_reach reach = card->omitted ? mark_card(deck, card, marked) : SP_AT_ITS_GRIDS;
        if (reach > deck->omitted.at[card->omission].reach)
            deck->omitted.at[card->omission].reach = reach;
    }
    list_kinds(deck, marked);
    for (int node = 0; node < model->mesh.nodes.count; node++)
        if (marked[node] && (deck->attached[node] || deck->turning[node] != SP_CANNOT_TURN))
            SP_PUSH(&model->cut.attached, deck->err, node);
    free(marked);
}

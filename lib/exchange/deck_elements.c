/* Solid elements. */
#include <string.h>

#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "mesh/handedness.h"

enum { FIRST_GRID = 2 };

static sp_shape_kind shape_of(const sp_card *card)
{
    if (strcmp(card->name, "CTETRA") == 0)
        return SP_TET;
    if (strcmp(card->name, "CHEXA") == 0)
        return SP_BRICK;
    return strcmp(card->name, "CPENTA") == 0 ? SP_WEDGE : SP_PYRAMID;
}

static void read_nodes(const sp_deck *deck, const sp_card *card, sp_element *element)
{
    const sp_shape *shape = &sp_shapes[element->shape];
    int nodes = shape->corners + shape->edges;

    for (int i = 0; i < SP_NODES_MAX; i++) {
        int at = FIRST_GRID + i;
        bool given = i < shape->corners ||
                     (i < nodes && sp_card_optional_id(deck, card, at, "a midside grid") > 0);
        element->node[i] = given ? sp_card_node(deck, card, at, "a corner grid") : -1;
        for (int j = 0; element->node[i] >= 0 && j < i; j++)
            if (element->node[j] == element->node[i])
                sp_card_fail(deck, card, at,
                             "grid %d is named twice; write a collapsed element as the CPENTA, "
                             "CPYRAM or CTETRA that it is",
                             deck->grids.entries.at[element->node[i]].id);
    }
    sp_card_expect_end(deck, card, FIRST_GRID + nodes);
}

static void read_element(sp_deck *deck, const sp_index_entry *entry, sp_element *element)
{
    element->id = entry->id;
    element->shape = shape_of(entry->card);
    element->property = sp_card_optional_id(deck, entry->card, 1, "PID");
    read_nodes(deck, entry->card, element);
    if (!sp_deck_ok(deck))
        return;
    if (sp_element_is_flat(&deck->model->mesh, element))
        sp_card_fail(deck, entry->card, 0,
                     "its corners enclose no volume; check their order and positions");
    for (int i = 0; i < SP_NODES_MAX; i++)
        if (element->node[i] >= 0)
            deck->attached[element->node[i]] = true;
}

void sp_deck_read_elements(sp_deck *deck)
{
    sp_mesh *mesh = &deck->model->mesh;

    sp_deck_index_kind(deck, SP_CARD_SOLID, &deck->elements);
    SP_RESIZE(&mesh->elements, (size_t)deck->elements.entries.count, deck->err);
    deck->attached = sp_alloc((size_t)mesh->nodes.count, sizeof *deck->attached, deck->err);
    for (int i = 0; i < mesh->elements.count && sp_deck_ok(deck); i++)
        read_element(deck, &deck->elements.entries.at[i], &mesh->elements.at[i]);
    if (mesh->elements.count > 0 && sp_deck_ok(deck))
        sp_mesh_make_right_handed(mesh, deck->err);
    if (mesh->elements.count > 0 || !sp_deck_ok(deck))
        return;
    sp_deck_report_omissions(deck);
    sp_fail(deck->err, SP_EINPUT,
            "%s has no solid elements; export the mesh as CTETRA, CPYRAM, CPENTA or CHEXA",
            deck->source.names.at[0]);
}

/* Solid elements. */
#include <string.h>

#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"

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

/* The volume between the corners, over the cube of their extent; negative if left-handed. */
static double relative_volume(const sp_mesh *mesh, const sp_element *element)
{
    const sp_shape *shape = &sp_shapes[element->shape];
    double arm[SP_CORNERS_MAX][3], extent = 0, volume = 0;

    for (int i = 0; i < shape->corners; i++) {
        sp_subtract(mesh->nodes.at[element->node[i]].x, mesh->nodes.at[element->node[0]].x, arm[i]);
        extent = fmax(extent, sp_norm(arm[i]));
    }
    /* A third of the sum over the sides of centre . area, which is exact for bilinear sides. */
    for (int side = 0; side < shape->sides; side++) {
        const sp_entity *face = &shape->entity[shape->first_side + side];
        int corners = sp_shapes[face->kind].corners;
        for (int i = 0; i < corners; i++) {
            double area[3];
            sp_cross(arm[face->corner[i]], arm[face->corner[(i + 1) % corners]], area);
            for (int j = 0; j < corners; j++)
                volume += sp_dot(arm[face->corner[j]], area) / (6 * corners);
        }
    }
    return extent > 0 ? volume / (extent * extent * extent) : 0;
}

/* Every reference shape is symmetric in its first two coordinates. */
static int mirrored_corner(const sp_shape *shape, int corner)
{
    const double *xi = shape->xi[corner];
    int image = 0;

    while (shape->xi[image][0] != xi[1] || shape->xi[image][1] != xi[0] ||
           shape->xi[image][2] != xi[2])
        image++;
    return image;
}

static void mirror(sp_element *element)
{
    const sp_shape *shape = &sp_shapes[element->shape];
    const sp_element original = *element;

    for (int i = 0; i < shape->corners + shape->edges; i++) {
        const sp_entity *entity = &shape->entity[i];
        unsigned image = 0;
        for (int j = 0; j < sp_shapes[entity->kind].corners; j++)
            image |= 1U << mirrored_corner(shape, entity->corner[j]);
        element->node[i] = original.node[sp_shape_find(shape, image)];
    }
}

static void read_element(sp_deck *deck, const sp_index_entry *entry, sp_element *element)
{
    const double flat = 1e-14;

    element->id = entry->id;
    element->shape = shape_of(entry->card);
    element->property = sp_card_optional_id(deck, entry->card, 1, "PID");
    read_nodes(deck, entry->card, element);
    if (!sp_deck_ok(deck))
        return;
    double volume = relative_volume(&deck->model->mesh, element);
    if (!(fabs(volume) > flat))
        sp_card_fail(deck, entry->card, 0,
                     "its corners enclose no volume; check their order and positions");
    if (volume < 0)
        mirror(element);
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
    if (mesh->elements.count > 0 || !sp_deck_ok(deck))
        return;
    sp_deck_report_omissions(deck);
    sp_fail(deck->err, SP_EINPUT,
            "%s has no solid elements; export the mesh as CTETRA, CPYRAM, CPENTA or CHEXA",
            deck->source.names.at[0]);
}

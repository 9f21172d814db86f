/* PLOAD4 SID EID P1 P2 P3 P4 G1 G3 / CID N1 N2 N3 SORL. The face is found from its grids, so it
 * does not matter whether the element has been reoriented. */
#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_loads.h"
#include "exchange/deck_omissions.h"

enum { EID = 1, P1, G1 = 6, G3, CID, N1, SORL = 12 };
enum { NO_CORNER = -1, PYRAMID_APEX = 4 };

/* The corner of the element that field `at` names; NO_CORNER if the field is blank. */
static int read_corner(const sp_deck *deck, const sp_card *card, int at, const sp_element *element)
{
    int id = sp_card_optional_id(deck, card, at, at == G1 ? "G1" : "G3");

    for (int i = 0; i < sp_shapes[element->shape].corners; i++)
        if (deck->model->mesh.nodes.at[element->node[i]].id == id)
            return i;
    if (id != 0)
        sp_card_fail(deck, card, at, "grid %d is not a corner of element %d; name two that are", id,
                     element->id);
    return NO_CORNER;
}

/* Where a corner comes in a face, or -1. */
static int position_in(const sp_entity *face, int corner)
{
    for (int i = 0; i < sp_shapes[face->kind].corners; i++)
        if (face->corner[i] == corner)
            return i;
    return -1;
}

static bool names_face(const sp_shape *shape, const sp_entity *face, int first, int second)
{
    int start = position_in(face, first), other = position_in(face, second);

    if (start < 0 || first == second)
        return false;
    if (face->kind == SP_QUAD)
        return other == (start + 2) % 4;
    if (shape->kind == SP_TET)
        return second != NO_CORNER && other < 0;
    if (shape->kind == SP_WEDGE)
        return second == NO_CORNER;
    return other >= 0 && first != PYRAMID_APEX && second != PYRAMID_APEX;
}

static const char *const face_rule[SP_SHAPE_COUNT] = {
    [SP_TET] = "a corner of the face, then the corner that is not on it",
    [SP_PYRAMID] = "two corners of the base: opposite for the base, adjacent for a triangle",
    [SP_WEDGE] = "opposite corners of a quadrilateral, or one corner alone for a triangle",
    [SP_BRICK] = "two diagonally opposite corners of the face",
};

/* The side that the card names, or -1, and the position of G1 among its corners. */
static int find_side(const sp_deck *deck, const sp_card *card, const sp_element *element,
                     int *start)
{
    const sp_shape *shape = &sp_shapes[element->shape];
    int first = read_corner(deck, card, G1, element), second = read_corner(deck, card, G3, element);

    for (int side = 0; side < shape->sides; side++) {
        const sp_entity *face = &shape->entity[shape->first_side + side];
        *start = position_in(face, first);
        if (names_face(shape, face, first, second))
            return side;
    }
    sp_card_fail(deck, card, G1, "G1 and G3 name no face of element %d; give %s", element->id,
                 face_rule[shape->kind]);
    return -1;
}

/* P1 acts at G1 and the others follow counter-clockwise from outside, as the side's corners do. */
static void read_intensity(const sp_deck *deck, const sp_load *load, int corners, int start,
                           sp_side_load *row)
{
    static const char *const names[] = { "P1", "P2", "P3", "P4" };
    double first = sp_card_real_or(deck, load->card, P1, "P1", 0), direction[3];

    sp_card_vector(deck, load->card, N1, 'N', direction);
    bool directed = sp_normalise(direction) > 0;
    if (directed)
        row->frame = sp_card_frame(deck, load->card, CID, "CID");
    for (int i = 0; i < corners; i++) {
        double value = load->scale * sp_card_real_or(deck, load->card, P1 + i, names[i], first);
        if (directed)
            sp_add_scaled(value, direction, row->traction[(start + i) % corners]);
        else
            row->pressure[(start + i) % corners] = value;
    }
}

void sp_deck_apply_pload4(sp_deck *deck, const sp_load *load)
{
    sp_card *card = load->card;
    int id = sp_card_id(deck, card, EID, "EID"), start = 0;
    sp_side_load row = { .subcase = load->subcase, .element = sp_index_find(&deck->elements, id) };

    if (row.element < 0) {
        if (!sp_deck_forgives(deck))
            sp_card_fail(deck, card, EID, "element %d is not defined; add it, or remove the load",
                         id);
        sp_deck_omit_card(deck, card, " on an element that is not a solid");
        return;
    }
    if (sp_card_has_word(deck, card, G1, "THRU") ||
        (!sp_card_is_blank(deck, card, SORL) && !sp_card_has_word(deck, card, SORL, "SURF")))
        sp_card_fail(deck, card, G1, "THRU and LINE are for shells; give each solid face a card");
    const sp_shape *shape = sp_mesh_shape(&deck->model->mesh, row.element);
    row.side = find_side(deck, card, &deck->model->mesh.elements.at[row.element], &start);
    if (!sp_deck_ok(deck))
        return;
    const sp_entity *face = &shape->entity[shape->first_side + row.side];
    read_intensity(deck, load, sp_shapes[face->kind].corners, start, &row);
    SP_PUSH(&deck->model->cases.side_loads, deck->err, row);
}

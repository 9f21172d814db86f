/* PSOLID and the material cards. Only the materials that solids use are read. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"

enum { MAT1_E = 1, MAT1_G, MAT1_NU, MAT1_RHO, MAT1_A, MAT1_TREF, MAT1_ST = 8, MAT1_END = 12 };
enum { PSOLID_MID = 1, PSOLID_CORDM, PSOLID_FCTN = 6 };

/* Any two of E, G and NU give the third, by E = 2 G (1 + NU). */
static void read_elasticity(const sp_deck *deck, const sp_card *card, sp_material *material)
{
    double young = sp_card_real_or(deck, card, MAT1_E, "E", NAN);
    double shear = sp_card_real_or(deck, card, MAT1_G, "G", NAN);
    double poisson = sp_card_real_or(deck, card, MAT1_NU, "NU", NAN);

    if (isnan(young) + isnan(shear) + isnan(poisson) > 1)
        sp_card_fail(deck, card, MAT1_E, "a solid needs two of E, G and Poisson's ratio NU");
    material->young = isnan(young) ? 2 * shear * (1 + poisson) : young;
    material->poisson = isnan(poisson) ? young / (2 * shear) - 1 : poisson;
    if (!(material->poisson > -1 && material->poisson < 0.5))
        sp_card_fail(deck, card, MAT1_NU,
                     "Poisson's ratio NU is %g; it must be above -1 and below 0.5",
                     material->poisson);
    if (!(material->young > 0))
        sp_card_fail(deck, card, MAT1_E, "Young's modulus E is %g; it must be positive",
                     material->young);
    if (fabs(2 * shear * (1 + poisson) - young) > 0.01 * young)
        sp_source_warn(&deck->source, card->place,
                       "MAT1 %d: G is %g, but E and NU give %g, which is used", material->id, shear,
                       young / (2 * (1 + poisson)));
}

static sp_material read_material(const sp_deck *deck, const sp_index_entry *entry)
{
    const sp_card *card = entry->card;
    sp_material material = { .id = entry->id };

    if (strcmp(card->name, "MAT1") != 0) {
        sp_deck_read_anisotropic(deck, card, &material);
        material.frame = sp_basic_frame;
        return material;
    }
    sp_card_expect_end(deck, card, MAT1_END);
    read_elasticity(deck, card, &material);
    material.density = deck->mass_factor * sp_card_real_or(deck, card, MAT1_RHO, "RHO", 0);
    material.expansion = sp_card_real_or(deck, card, MAT1_A, "A", 0);
    material.reference_temperature = sp_card_real_or(deck, card, MAT1_TREF, "TREF", 0);
    material.limit = sp_card_real_or(deck, card, MAT1_ST, "ST", 0);
    return material;
}

/* The position of an element's MAT1 in the index, or -1 if it has none. */
static int find_material(sp_deck *deck, int element)
{
    int id = deck->model->mesh.elements.at[element].property;
    int property = sp_index_find(&deck->properties, id);

    if (property < 0) {
        if (!sp_deck_forgives(deck))
            sp_card_fail(deck, deck->elements.entries.at[element].card, 1,
                         "property %d is not defined; add its PSOLID card and a MAT1, or use "
                         "--partial for the mesh alone",
                         id);
        return -1;
    }
    sp_card *card = deck->properties.entries.at[property].card;
    if (!sp_card_is_blank(deck, card, PSOLID_FCTN) &&
        !sp_card_has_word(deck, card, PSOLID_FCTN, "SMECH"))
        sp_deck_omit_card(deck, card, " whose FCTN is not SMECH");
    id = sp_card_id(deck, card, PSOLID_MID, "MID");
    int material = sp_index_find(&deck->materials, id);
    if (material < 0 && !sp_deck_forgives(deck))
        sp_card_fail(deck, card, PSOLID_MID, "material %d is not defined; add its MAT1 card", id);
    return material;
}

/* Turn the elements' materials from positions in the index, plus 1, into rows of the model.
 * `row` is 1 for each such number that is in use. */
static void keep_used(sp_deck *deck, int *row)
{
    const sp_material placeholder = { .id = 0, .young = 1 };
    sp_model *model = deck->model;

    for (int i = 0; i <= deck->materials.entries.count && sp_deck_ok(deck); i++) {
        if (!row[i])
            continue;
        row[i] = model->cases.materials.count;
        SP_PUSH(&model->cases.materials, deck->err,
                i == 0 ? placeholder : read_material(deck, &deck->materials.entries.at[i - 1]));
    }
    for (int i = 0; i < model->mesh.elements.count; i++)
        model->mesh.elements.at[i].material = row[model->mesh.elements.at[i].material];
}

/* An element of an anisotropic material, and the directions that its PSOLID gives it. */
typedef struct {
    int material, frame, element;
} directed;

static int by_material_and_frame(const void *a, const void *b)
{
    const directed *p = a, *q = b;

    return p->material != q->material ? p->material - q->material : p->frame - q->frame;
}

static int material_frame(const sp_deck *deck, const sp_element *element)
{
    const sp_card *property =
        deck->properties.entries.at[sp_index_find(&deck->properties, element->property)].card;

    if (sp_card_real_or(deck, property, PSOLID_CORDM, "CORDM", 0) < 0)
        sp_card_fail(deck, property, PSOLID_CORDM,
                     "material directions that follow each element are not supported; name a "
                     "coordinate system");
    return sp_card_frame(deck, property, PSOLID_CORDM, "CORDM");
}

/* An anisotropic material has a row for each of its frames. Each element may have its own. */
static void turn_materials(sp_deck *deck)
{
    sp_model *model = deck->model;
    SP_LIST(directed) uses = { 0 };

    for (int i = 0; i < model->mesh.elements.count && sp_deck_ok(deck); i++) {
        const sp_element *element = &model->mesh.elements.at[i];
        int frame = model->cases.materials.at[element->material].anisotropic
                        ? material_frame(deck, element)
                        : 0;
        if (frame > 0)
            SP_PUSH(&uses, deck->err, (directed){ element->material, frame, i });
    }
    sp_sort(uses.at, (size_t)uses.count, sizeof *uses.at, by_material_and_frame);
    for (int i = 0; i < uses.count && sp_deck_ok(deck); i++) {
        const directed *use = &uses.at[i];
        if (i == 0 || by_material_and_frame(use - 1, use) != 0) {
            sp_material turned = model->cases.materials.at[use->material];
            turned.frame = model->frames.at[use->frame];
            SP_PUSH(&model->cases.materials, deck->err, turned);
        }
        model->mesh.elements.at[use->element].material = model->cases.materials.count - 1;
    }
    free(uses.at);
}

void sp_deck_read_materials(sp_deck *deck)
{
    sp_mesh *mesh = &deck->model->mesh;

    sp_deck_index_kind(deck, SP_CARD_PSOLID, &deck->properties);
    sp_deck_index_kind(deck, SP_CARD_MATERIAL, &deck->materials);
    int *row = sp_alloc_ints((size_t)deck->materials.entries.count + 1, 0, deck->err);
    for (int i = 0; i < mesh->elements.count && sp_deck_ok(deck); i++) {
        int material = mesh->elements.at[i].material = find_material(deck, i) + 1;
        row[material] = 1;
        if (material == 0)
            sp_deck_omit(deck, deck->elements.entries.at[i].card->place,
                         "the material of a solid without PSOLID and MAT1");
    }
    if (sp_deck_ok(deck))
        keep_used(deck, row);
    if (sp_deck_ok(deck))
        turn_materials(deck);
    free(row);
}

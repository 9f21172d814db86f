#include "geometry/repair_flatten.h"

#include "base/vector.h"
#include "geometry/quality.h"
#include "geometry/untangle_freedom.h"

/* A bulge below this share of an entity's size is the rounding of the deck. */
static const double straight = 1e-4;

static void set_share(const sp_flattening *f, int entity, double share)
{
    const sp_field *original = f->original;
    sp_field *mapping = &f->tangle->mapping;

    for (int k = 0; k < original->first[entity + 1] - original->first[entity]; k++)
        for (int i = 0; i < 3; i++)
            sp_field_coefficients(mapping, 0, mapping->first[entity] + k)[i] =
                (1 - share) * sp_field_coefficients(original, 0, original->first[entity] + k)[i];
}

static double next_share(double share)
{
    return fmin(share + fmax(0.01, share / 5), 1);
}

static bool has_curvature_to_give(const sp_flattening *f, int entity)
{
    const sp_field *mapping = &f->tangle->mapping;
    sp_piece piece = sp_entity_piece(mapping->topology, entity);
    double bulge = 0;

    for (int k = mapping->first[entity]; k < mapping->first[entity + 1]; k++)
        bulge += sp_norm(sp_field_coefficients(mapping, 0, k));
    return f->share[entity] < 1 && bulge > straight * sp_piece_size(mapping->topology, &piece) &&
           sp_restraint_of(mapping, f->tangle->anchored, entity).count == 3;
}

/* How fast the element's quality rises as one entity is flattened. */
static double benefit(const sp_flattening *f, int element, int entity, sp_error *err)
{
    double share = f->share[entity], next = next_share(share);

    set_share(f, entity, next);
    double quality = sp_element_quality(&f->tangle->mapping, element, err);
    set_share(f, entity, share);
    return (quality - f->tangle->quality[element]) / (next - share);
}

static void flatten_further(const sp_flattening *f, int entity, sp_error *err)
{
    const sp_groups *around = &f->original->topology->elements;

    f->share[entity] = next_share(f->share[entity]);
    set_share(f, entity, f->share[entity]);
    for (int k = around->start[entity]; k < around->start[entity + 1]; k++)
        f->tangle->quality[around->item[k]] =
            sp_element_quality(&f->tangle->mapping, around->item[k], err);
}

/* One step for the entities that help most, or for all if none helps on its own. False if there
 * is nothing left to flatten. */
static bool take_step(const sp_flattening *f, int element, sp_error *err)
{
    sp_piece piece = sp_element_piece(f->original->topology, element);
    double gain[SP_ENTITIES_MAX], best = 0;
    int curved[SP_ENTITIES_MAX], count = 0;

    for (int i = piece.shape->corners; i < piece.shape->entities; i++)
        if (has_curvature_to_give(f, piece.entity[i])) {
            curved[count] = piece.entity[i];
            gain[count] = benefit(f, element, piece.entity[i], err);
            best = fmax(best, gain[count++]);
        }
    for (int i = 0; i < count; i++)
        if (best < 1e-3 || !(gain[i] < best / 2))
            flatten_further(f, curved[i], err);
    return count > 0;
}

sp_status sp_flatten(sp_flattening *flattening, int element, double quality, sp_error *err)
{
    const sp_effort nearby = { .rings = 0, .order = 2, .density = 5 };
    sp_tangle *tangle = flattening->tangle;

    /* After each step the interior makes the most of the room that it was given. */
    while (err->status == SP_OK && tangle->quality[element] < quality &&
           take_step(flattening, element, err))
        sp_untangle(tangle, element, nearby, err);
    return err->status;
}

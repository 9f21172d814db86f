#include "geometry/untangle.h"

#include <stdlib.h>

#include "base/vector.h"
#include "geometry/untangle_energy.h"

/* Raising the quality past this is no gain. */
static const double ample = 0.5;

/* The gain that is worth a change, in the units of `shortfall`. */
static const double least_gain = 0.1;

static void sort_unique(sp_ints *list)
{
    int kept = 0;

    sp_sort(list->at, (size_t)list->count, sizeof *list->at, sp_compare_ints);
    for (int i = 0; i < list->count; i++)
        if (kept == 0 || list->at[i] != list->at[kept - 1])
            list->at[kept++] = list->at[i];
    list->count = kept;
}

/* Replace a list of groups by the union of their items, in rising order. */
static void expand(const sp_groups *groups, sp_ints *list, sp_error *err)
{
    sp_ints items = { 0 };

    for (int i = 0; i < list->count; i++)
        for (int k = 0; k < sp_groups_size(groups, list->at[i]); k++)
            SP_PUSH(&items, err, sp_groups_items(groups, list->at[i])[k]);
    sort_unique(&items);
    sp_list_clear(list);
    *list = items;
}

static double smallest_size_around(const sp_topology *topology, int entity)
{
    double size = INFINITY;

    for (int k = 0; k < sp_groups_size(&topology->elements, entity); k++) {
        sp_piece piece =
            sp_element_piece(topology, sp_groups_items(&topology->elements, entity)[k]);
        size = fmin(size, sp_piece_size(topology, &piece));
    }
    return size;
}

/* Keep only the entities that can move, and list their functions up to `order`. */
static void find_movers(const sp_tangle *tangle, int order, sp_ints *entities, sp_movers *movers,
                        sp_error *err)
{
    const sp_field *mapping = &tangle->mapping;
    int kept = 0;

    for (int i = 0; i < entities->count; i++) {
        int entity = entities->at[i];
        int count = sp_function_count(mapping->topology->kind[entity], order);
        if (count == 0)
            continue;
        sp_restraint restraint = sp_restraint_of(mapping, tangle->anchored, entity);
        if (restraint.count == 3)
            continue;
        double size = smallest_size_around(mapping->topology, entity);
        for (int k = 0; k < count; k++)
            SP_PUSH(movers, err, (sp_mover){ mapping->first[entity] + k, size, restraint });
        entities->at[kept++] = entity;
    }
    entities->count = kept;
}

/* Like 1 / quality, by which errors in stress are magnified, but continued into the folds. */
static double shortfall(double quality)
{
    const double knee = 0.01;

    return quality >= knee ? 1 / fmin(quality, ample) : (2 - quality / knee) / knee;
}

static bool is_better(const sp_tangle *tangle, const sp_ints *elements, const double *quality)
{
    double gain = 0;

    for (int i = 0; i < elements->count; i++)
        gain += shortfall(tangle->quality[elements->at[i]]) - shortfall(quality[i]);
    return gain > least_gain;
}

static void try_moving(sp_tangle *tangle, const sp_movers *movers, const sp_ints *elements,
                       int density, sp_error *err)
{
    sp_field *mapping = &tangle->mapping;
    double(*before)[3] = sp_alloc((size_t)movers->count, sizeof *before, err);
    double *quality = sp_alloc((size_t)elements->count, sizeof *quality, err);

    if (before && quality) {
        for (int m = 0; m < movers->count; m++)
            sp_copy(sp_field_coefficients(mapping, 0, movers->at[m].function), before[m]);
        sp_distortion_lower(mapping, movers, elements, density, err);
        for (int i = 0; i < elements->count; i++)
            quality[i] = sp_element_quality(mapping, elements->at[i], err);
        if (is_better(tangle, elements, quality))
            for (int i = 0; i < elements->count; i++)
                tangle->quality[elements->at[i]] = quality[i];
        else
            for (int m = 0; m < movers->count; m++)
                sp_copy(before[m], sp_field_coefficients(mapping, 0, movers->at[m].function));
    }
    free(before);
    free(quality);
}

sp_status sp_untangle(sp_tangle *tangle, int element, sp_effort effort, sp_error *err)
{
    const sp_topology *topology = tangle->mapping.topology;
    sp_ints region = { 0 }; /* by turns elements and their entities */
    sp_movers movers = { 0 };

    SP_PUSH(&region, err, element);
    expand(&topology->entities, &region, err);
    for (int ring = 0; ring < effort.rings; ring++) {
        expand(&topology->elements, &region, err);
        expand(&topology->entities, &region, err);
    }
    find_movers(tangle, effort.order, &region, &movers, err);
    expand(&topology->elements, &region, err);
    if (err->status == SP_OK && movers.count > 0)
        try_moving(tangle, &movers, &region, effort.density, err);
    sp_list_clear(&region);
    sp_list_clear(&movers);
    return err->status;
}

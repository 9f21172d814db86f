#include "geometry/repair.h"

#include <stdlib.h>

#include "base/vector.h"
#include "geometry/quality.h"
#include "geometry/repair_flatten.h"
#include "geometry/repair_temperatures.h"
#include "geometry/untangle.h"
#include "geometry/untangle_freedom.h"

/* Qualities. Below GOOD an element is worth improving, below FAIR it is a flaw, below SOUND it is
 * worth changing the boundary for, and below FOLDED it is not a flat corner but an error. */
#define GOOD 0.25
#define FAIR 0.1
#define SOUND 0.02
#define FOLDED (-1e-9)

/* What is tried, in turn, on each element whose quality is still below a bar. */
static const struct {
    double bar;
    sp_effort effort;
} stages[] = {
    { GOOD, { .rings = 0, .order = 2, .density = 5 } },
    { FAIR, { .rings = 1, .order = 2, .density = 5 } },
    { FAIR, { .rings = 0, .order = 3, .density = 9 } },
    { SOUND, { .rings = 2, .order = 2, .density = 5 } },
    { SOUND, { .rings = 1, .order = 3, .density = 5 } },
};

enum { ROUNDS_MAX = 4 };

static int count_below(const sp_tangle *tangle, int elements, double bar)
{
    int count = 0;

    for (int e = 0; e < elements; e++)
        count += !(tangle->quality[e] >= bar);
    return count;
}

/* A wide tangle comes undone from its rim, so go round again while that helps. */
static void untangle_all(sp_tangle *tangle, sp_error *err)
{
    int elements = tangle->mapping.topology->mesh->elements.count;
    int unsound = count_below(tangle, elements, SOUND), before;

    do {
        for (int s = 0; s < SP_COUNT(stages); s++)
            for (int e = 0; err->status == SP_OK && e < elements; e++)
                if (tangle->quality[e] < stages[s].bar)
                    sp_untangle(tangle, e, stages[s].effort, err);
        before = unsound;
        unsound = count_below(tangle, elements, SOUND);
    } while (unsound > 0 && unsound <= before / 2);
}

/* Nothing is gained where a corner is flat even with straight edges. */
static bool needs_flattening(const sp_tangle *tangle, int element, sp_error *err)
{
    double quality = tangle->quality[element];

    return quality < SOUND && (quality <= FOLDED || sp_element_straight_quality(
                                                        &tangle->mapping, element, err) >= SOUND);
}

/* An edge that one element flattens may be what another needed curved; hence the rounds. */
static void flatten_all(sp_flattening *flattening, sp_error *err)
{
    sp_tangle *tangle = flattening->tangle;
    int elements = flattening->original->topology->mesh->elements.count;

    for (int round = 0; round < ROUNDS_MAX; round++) {
        for (int e = 0; e < elements; e++)
            if (needs_flattening(tangle, e, err))
                sp_flatten(flattening, e, SOUND, err);
        if (count_below(tangle, elements, FOLDED) > 0)
            untangle_all(tangle, err);
    }
}

static sp_status list_flaws(const sp_flattening *flattening, sp_model *model, sp_error *err)
{
    const sp_groups *entities = &flattening->original->topology->entities;
    const double *quality = flattening->tangle->quality;

    for (int e = 0; err->status == SP_OK && e < entities->count; e++) {
        sp_flaw flaw = { e, fmax(quality[e], 0), 0 };
        if (!(quality[e] > FOLDED))
            return sp_fail(err, SP_EINPUT,
                           "element %d is folded or flat, and neither moving the nodes around it "
                           "nor flattening its sides repairs it; check its nodes, or remesh there",
                           model->mesh.elements.at[e].id);
        for (int k = entities->start[e]; k < entities->start[e + 1]; k++)
            flaw.flattened = fmax(flaw.flattened, flattening->share[entities->item[k]]);
        if (flaw.quality < FAIR || flaw.flattened > 0)
            SP_PUSH(&model->boundary.flaws, err, flaw);
    }
    return err->status;
}

/* A copy of a mapping, with room to bend every edge and face. */
static sp_status make_room(const sp_field *mapping, sp_field *roomy, sp_error *err)
{
    const sp_topology *topology = mapping->topology;
    int *order = sp_alloc((size_t)sp_topology_count(topology), sizeof *order, err);

    for (int e = 0; order && e < sp_topology_count(topology); e++)
        order[e] = sp_max(mapping->order[e], e < topology->first[1] ? 0 : SP_BENDING_ORDER);
    if (sp_field_new(topology, order, 3, 1, roomy, err) == SP_OK)
        sp_field_copy(mapping, roomy);
    free(order);
    return err->status;
}

/* Replace the mapping by `roomy`, without the room that was not used. */
static sp_status adopt(const sp_field *roomy, sp_field *mapping, sp_error *err)
{
    const sp_topology *topology = mapping->topology;
    int *order = sp_alloc((size_t)sp_topology_count(topology), sizeof *order, err);
    sp_field tight = { 0 };

    for (int e = 0; order && e < sp_topology_count(topology); e++) {
        int first = roomy->first[e], used = roomy->first[e + 1] - first;
        while (used > 0 && sp_norm(sp_field_coefficients(roomy, 0, first + used - 1)) == 0)
            used--;
        order[e] =
            sp_max(mapping->order[e], used ? sp_function_degree(topology->kind[e], used - 1) : 0);
    }
    if (order && sp_mapping_limited(roomy, order, &tight, err) == SP_OK) {
        sp_field_free(mapping);
        *mapping = tight;
    } else {
        sp_field_free(&tight);
    }
    free(order);
    return err->status;
}

static void repair(sp_tangle *tangle, sp_model *model, sp_field *mapping, sp_error *err)
{
    size_t entities = (size_t)sp_topology_count(mapping->topology);
    sp_flattening flattening = { tangle, mapping, sp_alloc(entities, sizeof(double), err) };
    int elements = model->mesh.elements.count;
    int invalid = count_below(tangle, elements, 0), distorted = count_below(tangle, elements, GOOD);

    tangle->anchored = sp_anchors_find(model, mapping->topology, err);
    if (make_room(mapping, &tangle->mapping, err) == SP_OK && flattening.share) {
        untangle_all(tangle, err);
        flatten_all(&flattening, err);
        if (list_flaws(&flattening, model, err) == SP_OK &&
            sp_temperatures_follow(model, mapping, &tangle->mapping, err) == SP_OK &&
            adopt(&tangle->mapping, mapping, err) == SP_OK)
            sp_say(err, SP_DETAIL, "elements: %d invalid and %d distorted; %d flawed after repair",
                   invalid, distorted - invalid, model->boundary.flaws.count);
    }
    sp_field_free(&tangle->mapping);
    free(tangle->anchored);
    free(flattening.share);
}

sp_status sp_mapping_repair(sp_model *model, sp_field *mapping, sp_error *err)
{
    int elements = model->mesh.elements.count;
    double *quality = sp_alloc((size_t)elements, sizeof *quality, err);
    sp_tangle tangle = { .quality = quality };

    if (!quality)
        return SP_ENOMEM;
#pragma omp parallel for schedule(dynamic, 256)
    for (int e = 0; e < elements; e++)
        quality[e] = sp_element_quality(mapping, e, err);
    bool needed = count_below(&tangle, elements, GOOD) > 0;
    if (needed || model->boundary.flaws.count > 0)
        sp_model_touch(model, SP_PART_GEOMETRY);
    sp_list_clear(&model->boundary.flaws);
    if (needed && err->status == SP_OK)
        repair(&tangle, model, mapping, err);
    free(quality);
    return err->status;
}

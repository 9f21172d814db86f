#include "geometry/repair_temperatures.h"

#include <stdlib.h>

#include "base/vector.h"
#include "mesh/locate.h"

/* One load for each subcase. */
static sp_status make_field(const sp_cases *cases, const sp_topology *topology, sp_field *field,
                            sp_error *err)
{
    size_t subcases = (size_t)cases->subcases.count;
    int *order = sp_entity_orders(topology, NULL, err);
    double *nodal = sp_alloc((size_t)topology->first[1] * subcases, sizeof *nodal, err);

    if (sp_field_new(topology, order, 1, (int)subcases, field, err) == SP_OK && nodal) {
        for (int i = 0; i < cases->temperatures.count; i++) {
            const sp_temperature *given = &cases->temperatures.at[i];
            nodal[(size_t)given->node * subcases + (size_t)given->subcase] = given->value;
        }
        for (size_t s = 0; s < subcases; s++)
            sp_field_set_nodal(field, (int)s, nodal + s, subcases);
    }
    free(nodal);
    free(order);
    return err->status;
}

static void search_around(const sp_field *mapping, int entity, const double x[3], sp_location *best)
{
    const sp_groups *around = &mapping->topology->elements;

    for (int k = 0; k < sp_groups_size(around, entity); k++) {
        sp_location here = { .element = sp_groups_items(around, entity)[k] };
        sp_piece piece = sp_element_piece(mapping->topology, here.element);
        sp_shape_centre(piece.shape, here.xi);
        here.distance = sp_mapping_invert(mapping, &piece, x, here.xi);
        if (here.distance < best->distance)
            *best = here;
    }
}

/* Walk from the node's own elements toward x, which cannot jump a crack. */
static sp_location walk(const sp_field *mapping, int node, const double x[3])
{
    const sp_topology *topology = mapping->topology;
    sp_location best = { .element = -1, .distance = INFINITY };

    search_around(mapping, topology->site[node], x, &best);
    for (int last = -1; best.element != last;) {
        sp_piece piece = sp_element_piece(topology, last = best.element);
        double arrived = 1e-10 * sp_piece_size(topology, &piece);
        for (int c = 0; c < piece.shape->corners && best.distance > arrived; c++)
            search_around(mapping, piece.entity[c], x, &best);
    }
    return best;
}

/* A flattened side may leave the body as it was, so the gradient bridges what gap remains. */
static double temperature_at(const sp_field *temperature, int subcase, const sp_field *mapping,
                             const sp_location *at, const double x[3])
{
    sp_piece piece = sp_element_piece(mapping->topology, at->element);
    sp_place place = sp_mapping_at(mapping, &piece, at->xi);
    double gradient[3], gap[3];
    sp_dual value;

    sp_field_at(temperature, subcase, &piece, at->xi, &value);
    sp_place_gradient(&place, &value, gradient);
    sp_subtract(x, place.x, gap);
    double rise = sp_dot(gradient, gap);
    return value.value + (isfinite(rise) ? rise : 0);
}

sp_status sp_temperatures_follow(sp_model *model, const sp_field *before, const sp_field *after,
                                 sp_error *err)
{
    sp_cases *cases = &model->cases;
    sp_field temperature = { 0 };

    if (cases->temperatures.count == 0)
        return err->status;
    sp_model_touch(model, SP_PART_CASES);
    make_field(cases, before->topology, &temperature, err);
    for (int i = 0; err->status == SP_OK && i < cases->temperatures.count; i++) {
        sp_temperature *given = &cases->temperatures.at[i];
        double from[3], to[3];
        if (before->topology->site[given->node] < 0)
            continue;
        sp_field_at_node(before, 0, given->node, from);
        sp_field_at_node(after, 0, given->node, to);
        if (sp_distance(from, to) == 0)
            continue;
        sp_location at = walk(before, given->node, to);
        if (at.element >= 0)
            given->value = temperature_at(&temperature, given->subcase, before, &at, to);
    }
    sp_field_free(&temperature);
    return err->status;
}

/* Fields on the fine mesh; declared in bisect.h. A fragment is an affine image of its shape in
 * the parent's, and the functions of an order stay within that order under such a map. So a fit
 * at the highest order on the carrier reproduces the field. */
#include "mesh/bisect.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "mesh/interpolate.h"

int sp_bisection_weights(const sp_bisection *bisection, const sp_origin *origin,
                         int nodes[SP_NODES_MAX], double weights[SP_NODES_MAX])
{
    sp_piece piece = sp_element_piece(bisection->coarse, origin->element);
    const sp_shape *shape = piece.shape;
    int all[SP_NODES_MAX], count = 0;

    for (int i = 0, places = sp_piece_nodes(bisection->coarse, &piece, all); i < places; i++) {
        sp_dual function;
        if (all[i] < 0)
            continue;
        sp_functions_at(shape, i, 0, 2, origin->xi, &function);
        nodes[count] = all[i];
        weights[count++] = function.value;
        for (int end = 0; i >= shape->corners && end < 2; end++)
            weights[shape->entity[i].corner[end]] -= function.value / 2;
    }
    return count;
}

typedef struct {
    const sp_bisection *bisection;
    const sp_topology *fine;
    const sp_field *from;
    int load;
} restriction;

static void sample_parent(void *context, const sp_piece *piece, const sp_tabulation *table,
                          double *out, sp_error *err)
{
    const restriction *r = context;
    int element = sp_groups_items(&r->fine->elements, sp_piece_self(piece))[0];
    const sp_fragment *fragment = &r->bisection->fragments.at[element];
    sp_piece parent = sp_element_piece(r->bisection->coarse, fragment->parent);
    double corner[SP_CORNERS_MAX][3];

    (void)err;
    for (int i = 0; i < piece->shape->corners; i++) {
        int local = sp_topology_local(r->fine, element, piece->entity[i]);
        sp_shape_entity_centre(parent.shape, fragment->part.corner[local], corner[i]);
    }
    for (int q = 0; q < table->count; q++) {
        sp_dual value[SP_INTERPOLATED_COMPONENTS_MAX];
        double xi[3] = { 0 };
        for (int i = 0; i < piece->shape->corners; i++)
            sp_add_scaled(sp_tabulated(table, i, 0)[q].value, corner[i], xi);
        sp_field_at(r->from, r->load, &parent, xi, value);
        for (int c = 0; c < r->from->components; c++)
            out[c * table->count + q] = value[c].value;
    }
}

static int inherited_order(const sp_bisection *bisection, const sp_field *from,
                           const sp_topology *fine, int entity)
{
    bool kept;

    if (entity < fine->first[1])
        return fine->site[entity] == entity;
    int carrier = sp_bisection_carrier(bisection, fine, entity, &kept);
    if (kept)
        return from->order[carrier];
    sp_piece piece = sp_entity_piece(bisection->coarse, carrier);
    return sp_field_order(from, &piece);
}

/* An entity that is kept has the same vertices, and so the same orientation and coefficients. */
static void fill_entity(const sp_bisection *bisection, const sp_field *from, int entity,
                        sp_field *to, sp_error *err)
{
    size_t own = (size_t)(to->first[entity + 1] - to->first[entity]);
    restriction r = { bisection, to->topology, from, 0 };
    bool kept;

    if (own == 0)
        return;
    int carrier = sp_bisection_carrier(bisection, to->topology, entity, &kept);
    for (; r.load < to->loads; r.load++)
        if (kept)
            memcpy(sp_field_coefficients(to, r.load, to->first[entity]),
                   sp_field_coefficients(from, r.load, from->first[carrier]),
                   own * (size_t)to->components * sizeof(double));
        else
            sp_field_reproduce(to, r.load, entity, sample_parent, &r, err);
}

sp_status sp_bisection_transfer(const sp_bisection *bisection, const sp_field *from,
                                const sp_topology *fine, sp_field *to, sp_error *err)
{
    int *order = sp_alloc((size_t)sp_topology_count(fine), sizeof *order, err);

    for (int entity = 0; order && entity < sp_topology_count(fine); entity++)
        order[entity] = inherited_order(bisection, from, fine, entity);
    sp_field_new(fine, order, from->components, from->loads, to, err);
    free(order);
    for (int dim = 0; err->status == SP_OK && dim <= fine->dim; dim++) {
#pragma omp parallel for schedule(dynamic, 64)
        for (int entity = fine->first[dim]; entity < fine->first[dim + 1]; entity++)
            fill_entity(bisection, from, entity, to, err);
    }
    return err->status;
}

/* The order of an entity without the last functions, if they hold only the rounding of the fit. */
static int needed_order(const sp_bisection *bisection, const sp_field *mapping, int entity)
{
    const sp_topology *fine = mapping->topology;
    int first = mapping->first[entity], last = mapping->first[entity + 1] - 1;
    bool kept;

    if (entity < fine->first[1] || mapping->order[entity] == 1)
        return mapping->order[entity];
    sp_bisection_carrier(bisection, fine, entity, &kept);
    if (kept)
        return mapping->order[entity];
    sp_piece piece = sp_entity_piece(fine, entity);
    const double *a = sp_field_coefficients(mapping, 0, mapping->first[piece.entity[0]]);
    const double *b = sp_field_coefficients(mapping, 0, mapping->first[piece.entity[1]]);
    double rounding = 2e-14 * sp_norm(a) + 1e-12 * sp_distance(a, b);
    while (last >= first && sp_norm(sp_field_coefficients(mapping, 0, last)) <= rounding)
        last--;
    return last < first ? 1 : sp_function_degree(fine->kind[entity], last - first);
}

static void place_nodes(const sp_topology *coarse, const sp_field *mapping, sp_node *nodes)
{
    const sp_topology *fine = mapping->topology;

    for (int n = 0; n < fine->first[1]; n++)
        if (n >= coarse->first[1] || (fine->site[n] == n && coarse->site[n] != n))
            sp_field_at_node(mapping, 0, n, nodes[n].x);
}

sp_status sp_bisection_map(const sp_bisection *bisection, const sp_field *from,
                           const sp_topology *fine, sp_field *to, sp_node *nodes, sp_error *err)
{
    int *order = sp_alloc((size_t)sp_topology_count(fine), sizeof *order, err);
    sp_field fitted = { 0 };

    *to = fitted;
    if (order && sp_bisection_transfer(bisection, from, fine, &fitted, err) == SP_OK) {
        for (int entity = 0; entity < sp_topology_count(fine); entity++)
            order[entity] = needed_order(bisection, &fitted, entity);
        if (sp_mapping_limited(&fitted, order, to, err) == SP_OK)
            place_nodes(bisection->coarse, to, nodes);
    }
    sp_field_free(&fitted);
    free(order);
    return err->status;
}

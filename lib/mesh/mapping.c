#include "mesh/mapping.h"

#include <stdlib.h>

#include "base/vector.h"

/* A midside node counts as midway when it is so to the rounding of its coordinates in memory. */
static bool is_straight(const sp_field *mapping, int edge)
{
    const sp_topology *topology = mapping->topology;
    const double *bulge = sp_field_coefficients(mapping, 0, mapping->first[edge]);

    return sp_norm(bulge) <= 1e-14 * sp_norm(topology->mesh->nodes.at[topology->node_on[edge]].x);
}

sp_status sp_mapping_from_nodes(const sp_topology *topology, sp_field *mapping, sp_error *err)
{
    int *order = sp_entity_orders(topology, NULL, err);
    sp_field nodal = { 0 };

    if (order && sp_field_new(topology, order, 3, 1, &nodal, err) == SP_OK) {
        sp_field_set_nodal(&nodal, 0, topology->mesh->nodes.at->x,
                           sizeof(sp_node) / sizeof(double));
        for (int edge = topology->first[1]; edge < topology->first[2]; edge++)
            if (order[edge] == 2 && is_straight(&nodal, edge))
                order[edge] = 1;
        sp_mapping_limited(&nodal, order, mapping, err);
    }
    sp_field_free(&nodal);
    free(order);
    return err->status;
}

sp_status sp_mapping_limited(const sp_field *mapping, const int *limit, sp_field *limited,
                             sp_error *err)
{
    int count = sp_topology_count(mapping->topology);
    int *order = sp_alloc((size_t)count, sizeof *order, err);

    for (int e = 0; order && e < count; e++)
        order[e] = sp_min(mapping->order[e], limit[e]);
    if (order && sp_field_new(mapping->topology, order, 3, 1, limited, err) == SP_OK)
        sp_field_copy(mapping, limited);
    free(order);
    return err->status;
}

/* From the coordinates x[0], x[stride] and x[2 * stride]. */
static void make_place(int dim, const sp_dual *x, size_t stride, sp_place *place)
{
    double(*tangent)[3] = place->tangent;

    for (size_t i = 0; i < 3; i++) {
        place->x[i] = x[i * stride].value;
        for (int j = 0; j < 3; j++)
            tangent[j][i] = x[i * stride].slope[j];
    }
    if (dim < 1)
        tangent[0][0] = 1;
    if (dim < 2)
        sp_perpendicular(tangent[0], tangent[1]);
    if (dim < 3) {
        sp_cross(tangent[0], tangent[1], tangent[2]);
        sp_normalise(tangent[2]);
    }
    place->measure = sp_dual_basis(tangent, place->gradient);
}

void sp_mapping_sample(const sp_field *mapping, const sp_piece *piece, const sp_tabulation *table,
                       sp_place *places)
{
    sp_dual x[3 * SP_POINTS_MAX];

    sp_field_sample(mapping, 0, piece, table, x);
    for (int q = 0; q < table->count; q++)
        make_place(piece->shape->dim, x + q, (size_t)table->count, &places[q]);
}

sp_place sp_mapping_at(const sp_field *mapping, const sp_piece *piece, const double xi[3])
{
    sp_dual x[3];
    sp_place place;

    sp_field_at(mapping, 0, piece, xi, x);
    make_place(piece->shape->dim, x, 1, &place);
    return place;
}

sp_place sp_mapping_at_centre(const sp_field *mapping, const sp_piece *piece)
{
    double xi[3];

    sp_shape_centre(piece->shape, xi);
    return sp_mapping_at(mapping, piece, xi);
}

double sp_place_normal(const sp_place *place, const sp_shape *shape, int side, double normal[3])
{
    const sp_entity *part = &shape->entity[shape->first_side + side];
    const int tip[2] = { 1, sp_shapes[part->kind].corners - 1 };
    double axes[2][3] = { { 0 } };

    for (int a = 0; a < 2; a++)
        for (int i = 0; i < 3; i++)
            sp_add_scaled(shape->xi[part->corner[tip[a]]][i] - shape->xi[part->corner[0]][i],
                          place->tangent[i], axes[a]);
    sp_cross(axes[0], shape->dim == 3 ? axes[1] : place->tangent[2], normal);
    return sp_normalise(normal);
}

double sp_piece_size(const sp_topology *topology, const sp_piece *piece)
{
    const sp_node *nodes = topology->mesh->nodes.at;
    double size = 0;

    for (int i = 0; i < piece->shape->corners; i++)
        for (int j = 0; j < i; j++)
            size = fmax(size, sp_distance(nodes[piece->entity[i]].x, nodes[piece->entity[j]].x));
    return size;
}

double sp_piece_measure(const sp_field *mapping, const sp_piece *piece, sp_error *err)
{
    int order = sp_field_order(mapping, piece);
    sp_tabulation_key key = { piece->shape->kind, order, SP_GAUSS, order + 1, 0, 0 };
    const sp_tabulation *table = sp_tabulate(mapping->topology->tabulations, key, err);
    sp_place places[SP_POINTS_MAX];
    double measure = 0;

    if (!table)
        return 0;
    sp_mapping_sample(mapping, piece, table, places);
    for (int q = 0; q < table->count; q++)
        measure += table->point[q].weight * places[q].measure;
    return measure;
}

/* The map from reference shapes to space: a field of three components, with orders of its own. */
#ifndef SP_MESH_MAPPING_H
#define SP_MESH_MAPPING_H

#include "mesh/field.h"

/* The mapping at a point. On a piece of fewer than three dimensions unit normals complete the
 * tangents, so that tangent[2] of a face is its normal. */
typedef struct {
    double x[3];
    double tangent[3][3];  /* dx / dxi[i] */
    double gradient[3][3]; /* of xi[i] */
    double measure;        /* volume, area or length for a unit of the reference shape */
} sp_place;

/* The isoparametric mapping through the nodes; straight edges get order 1. */
sp_status sp_mapping_from_nodes(const sp_topology *topology, sp_field *mapping, sp_error *err);

/* A copy of a mapping without the functions past `limit`, an order for each entity. A field of
 * those orders then contains the rigid motions exactly. */
sp_status sp_mapping_limited(const sp_field *mapping, const int *limit, sp_field *limited,
                             sp_error *err);

void sp_mapping_sample(const sp_field *mapping, const sp_piece *piece, const sp_tabulation *table,
                       sp_place *places);

sp_place sp_mapping_at(const sp_field *mapping, const sp_piece *piece, const double xi[3]);

sp_place sp_mapping_at_centre(const sp_field *mapping, const sp_piece *piece);

/* The outward unit normal of side `side` of an element, at a place of the element on that side.
 * Returns the area for a unit of the side's own reference shape. */
double sp_place_normal(const sp_place *place, const sp_shape *shape, int side, double normal[3]);

/* The gradient in space of something known with its slopes in xi. */
static inline void sp_place_gradient(const sp_place *place, const sp_dual *f, double gradient[3])
{
    for (int i = 0; i < 3; i++)
        gradient[i] = f->slope[0] * place->gradient[0][i] + f->slope[1] * place->gradient[1][i] +
                      f->slope[2] * place->gradient[2][i];
}

/* The greatest distance between the corners of a piece. */
double sp_piece_size(const sp_topology *topology, const sp_piece *piece);

/* The volume, area or length of a piece; 0 after a failure. */
double sp_piece_measure(const sp_field *mapping, const sp_piece *piece, sp_error *err);

#endif

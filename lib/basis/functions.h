/* The hierarchical shape functions. formats/spm.md states them as formulas.
 *
 * Each function belongs to one entity, and vanishes on every entity that does not contain that
 * one. An entity's functions come in rising degree, so a lower order is a prefix of a higher. */
#ifndef SP_BASIS_FUNCTIONS_H
#define SP_BASIS_FUNCTIONS_H

#include "basis/dual.h"
#include "basis/shape.h"

/* Of one entity at SP_DEGREE_MAX, and of one element at SP_ORDER_MAX; both are a pyramid's. */
enum { SP_OWN_FUNCTIONS_MAX = 204, SP_FUNCTIONS_MAX = 300, SP_ORIENTATIONS_MAX = 8 };

/* How many functions an entity of this kind has to itself at `order`; none at order 0. */
int sp_function_count(sp_shape_kind kind, int order);

/* The lowest order that has an entity's function `index`. */
int sp_function_degree(sp_shape_kind kind, int index);

int sp_orientation_count(sp_shape_kind kind);

/* How an entity is to be turned so that all its elements see it alike: it starts at the corner
 * with the lowest `vertex` number, and runs toward the lower of that corner's neighbours. */
int sp_orientation(const sp_entity *entity, const int vertex[]);

sp_entity sp_oriented(const sp_entity *entity, int orientation);

/* The functions of one entity of a shape at the point xi; returns how many. */
int sp_functions_at(const sp_shape *shape, int entity, int orientation, int order,
                    const double xi[3], sp_dual *out);

#endif

/* Sets of points on the reference shapes: quadrature rules, and places to sample. */
#ifndef SP_BASIS_POINTS_H
#define SP_BASIS_POINTS_H

#include "basis/shape.h"

enum { SP_DENSITY_MAX = 10, SP_POINTS_MAX = 1000 };

typedef enum {
    /* `density` points along each axis, collapsed onto the shape: exact to degree 2 density - 1 */
    SP_GAUSS,
    /* `density` evenly spaced points along each edge, corners included; at least 2 */
    SP_LATTICE,
    /* the centre of each entity, in their order; `density` is not used */
    SP_CENTRES,
    /* where to fit the interior functions of order `density` - 1; on a line there are as many
     * points as functions, so that order 2 passes through the midside node */
    SP_FITTING,
    SP_POINT_KINDS
} sp_points_kind;

typedef struct {
    double xi[3];
    double weight; /* 1 where the set is not a quadrature rule */
} sp_point;

/* Fill `points`, which has room for SP_POINTS_MAX, and return how many there are. */
int sp_points_make(const sp_shape *shape, sp_points_kind kind, int density, sp_point *points);

#endif

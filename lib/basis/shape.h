/* Reference shapes. These tables are all that the rest of the code knows about a shape. */
#ifndef SP_BASIS_SHAPE_H
#define SP_BASIS_SHAPE_H

#include <stdbool.h>

/* The numbers are those of the model file. */
typedef enum {
    SP_POINT,
    SP_LINE,
    SP_TRIANGLE,
    SP_QUAD,
    SP_TET,
    SP_PYRAMID,
    SP_WEDGE,
    SP_BRICK,
    SP_SHAPE_COUNT
} sp_shape_kind;

enum { SP_CORNERS_MAX = 8, SP_EDGES_MAX = 12, SP_NODES_MAX = 20, SP_ENTITIES_MAX = 27 };
/* Fields go up to SP_ORDER_MAX. The basis goes further, so that their errors can be estimated. */
enum { SP_ORDER_MAX = 8, SP_DEGREE_MAX = 10 };

/* A corner, edge or face of a shape, or the shape itself. */
typedef struct {
    sp_shape_kind kind;
    int corner[SP_CORNERS_MAX];
} sp_entity;

/* Corners and edges are in Nastran's order, so node i of an element sits on entity i. The corners
 * of a face run counter-clockwise as seen from outside, when the element is right-handed. */
typedef struct {
    const char *name;
    sp_shape_kind kind;
    int dim;
    double volume; /* or area, or length */
    int corners, edges, entities;
    int first_side, sides; /* the entities of dimension dim - 1 */
    double xi[SP_CORNERS_MAX][3];
    /* The shape is where its `coordinates` affine functions c[0..2] . xi + c[3] are not
     * negative; each vanishes on one side. */
    int coordinates;
    double coordinate[6][4];
    /* Bit i: coordinate i does not vanish at this corner. */
    unsigned factors[SP_CORNERS_MAX];
    /* collapse[i], bit j: on the unit cube of the quadrature, xi[i] shrinks by 1 - t[j]. */
    unsigned collapse[3];
    sp_entity entity[SP_ENTITIES_MAX]; /* corners, edges, faces, and last the interior */
} sp_shape;

extern const sp_shape sp_shapes[SP_SHAPE_COUNT];

/* The corners of an entity, as a bit for each. */
unsigned sp_shape_corner_set(const sp_shape *shape, int entity);

/* The entity with exactly this set of corners, or -1. */
int sp_shape_find(const sp_shape *shape, unsigned corner_set);

/* The mean of the corners of one entity, or of all. */
void sp_shape_entity_centre(const sp_shape *shape, int entity, double xi[3]);
void sp_shape_centre(const sp_shape *shape, double xi[3]);

/* The point of `shape` that is the point `at` of its part `part`, whose corners may be listed in
 * any orientation. The part is a point, line, triangle or quadrilateral. */
void sp_shape_embed(const sp_shape *shape, const sp_entity *part, const double at[3], double xi[3]);

/* Move xi to a nearby point of the shape, if it is outside. Returns whether it was. */
bool sp_shape_clamp(const sp_shape *shape, double xi[3]);

#endif

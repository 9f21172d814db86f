/* Nodes and elements, as the user gave them. */
#ifndef SP_MESH_MESH_H
#define SP_MESH_MESH_H

#include "base/memory.h"
#include "basis/shape.h"

typedef struct {
    int id;      /* the user's */
    int frame;   /* the frame in which its supports are given */
    double x[3]; /* in the basic system */
} sp_node;

typedef struct {
    int id;       /* the user's; the pieces of a subdivided element share it */
    int shape;    /* sp_shape_kind */
    int material; /* index */
    int property; /* the user's id */
    /* Indices of the corners, right-handed, then of the midside nodes in the shape's order of
     * edges. -1 where an edge has none, and in the unused places. */
    int node[SP_NODES_MAX];
} sp_element;

/* Nodes that belong to no element are allowed. All elements have the same dimension. */
typedef struct {
    SP_LIST(sp_node) nodes;
    SP_LIST(sp_element) elements;
} sp_mesh;

/* A boundary side of one of the two regions that a pair glues. */
typedef struct {
    int pair;
    int follows; /* 1 in the region whose displacement is tied to the other's */
    int element, side;
    double reach; /* the widest gap that the pair bridges */
} sp_glued_side;

typedef SP_LIST(sp_glued_side) sp_glued_sides;

static inline const sp_shape *sp_mesh_shape(const sp_mesh *mesh, int element)
{
    return &sp_shapes[mesh->elements.at[element].shape];
}

/* The box around the nodes of the elements. */
void sp_mesh_bounds(const sp_mesh *mesh, double low[3], double high[3]);

/* Whether a light loop over the elements is worth waking threads for. */
static inline bool sp_mesh_is_large(const sp_mesh *mesh)
{
    return mesh->elements.count > 10000;
}

#endif

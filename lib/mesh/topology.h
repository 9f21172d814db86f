/* The vertices, edges, faces and cells of a mesh, numbered together as its entities. */
#ifndef SP_MESH_TOPOLOGY_H
#define SP_MESH_TOPOLOGY_H

#include "base/groups.h"
#include "basis/tabulation.h"
#include "mesh/mesh.h"

/* The nodes come first, whether they are corners or not. Then come the edges, the faces and the
 * cells, each in the order in which the elements first name them. */
typedef struct {
    const sp_mesh *mesh;
    int dim;
    int first[5];        /* of each dimension; the last is the count */
    unsigned char *kind; /* sp_shape_kind, for each entity */
    sp_groups entities;  /* of each element, in its shape's order */
    sp_groups elements;  /* around each entity */
    int *node_on;        /* for each vertex and edge: the node on it, or -1 */
    int *site;           /* for each node: the entity it is on, or -1 if it is loose */
    sp_tabulations *tabulations;
} sp_topology;

/* An element, or a side, edge or corner of one, as a shape in its own right. */
typedef struct {
    const sp_shape *shape;
    int entity[SP_ENTITIES_MAX]; /* in the shape's order, so the vertices first */
    int orientation[SP_ENTITIES_MAX];
} sp_piece;

/* Borrows the mesh. Fails if elements disagree about a node. Free it in either case. */
sp_status sp_topology_build(const sp_mesh *mesh, sp_topology *topology, sp_error *err);
void sp_topology_free(sp_topology *topology);

/* The same, but without asking that every side be sound. */
sp_status sp_topology_number(const sp_mesh *mesh, sp_topology *topology, sp_error *err);

/* False if more than two elements share a side, or two lie on the same side of it. */
bool sp_topology_side_is_sound(const sp_topology *topology, int side);

static inline int sp_topology_count(const sp_topology *topology)
{
    return topology->first[4];
}

static inline bool sp_topology_is_side(const sp_topology *topology, int entity)
{
    return entity >= topology->first[topology->dim - 1] && entity < topology->first[topology->dim];
}

static inline bool sp_topology_is_boundary(const sp_topology *topology, int entity)
{
    return sp_topology_is_side(topology, entity) &&
           sp_groups_size(&topology->elements, entity) == 1;
}

/* The entity that is side `side` of an element. */
int sp_topology_side(const sp_topology *topology, int element, int side);

/* Where an element has `entity` in its shape's order, or -1. */
int sp_topology_local(const sp_topology *topology, int element, int entity);

/* The vertices at the ends of an edge. */
void sp_topology_edge_ends(const sp_topology *topology, int edge, int ends[2]);

/* Neighbours share a vertex, and an element is its own. */
bool sp_topology_are_neighbours(const sp_topology *topology, int a, int b);
void sp_topology_mark_neighbours(const sp_topology *topology, int element, bool *marked);

/* Mark the elements around an entity. */
void sp_topology_mark_around(const sp_topology *topology, int entity, bool *marked);

sp_piece sp_element_piece(const sp_topology *topology, int element);

/* The part of a piece with these of its corners, in this order. */
sp_piece sp_piece_part(const sp_piece *whole, const sp_entity *part);

/* An entity with its corners as the first element around it lists them: a boundary side then
 * faces outward. A vertex must be the corner of some element. */
sp_piece sp_entity_piece(const sp_topology *topology, int entity);

/* The same piece with its corners turned so that its interior has orientation 0. */
sp_piece sp_piece_upright(const sp_piece *piece);

/* The entity that the piece is. */
static inline int sp_piece_self(const sp_piece *piece)
{
    return piece->entity[piece->shape->entities - 1];
}

bool sp_piece_has(const sp_piece *piece, int entity);

/* The key, but for its order, of Gauss's points on an edge or side of an element. Every element
 * around that entity gets the same points in the same sequence. */
sp_tabulation_key sp_key_on_entity(const sp_topology *topology, int element, int entity,
                                   int density);

/* The nodes on a piece's corners and edges, -1 for an edge without one; returns how many. */
int sp_piece_nodes(const sp_topology *topology, const sp_piece *piece, int nodes[SP_NODES_MAX]);

#endif

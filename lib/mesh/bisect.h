/* Conforming bisection of elements of every shape, and the fields that live on them. */
#ifndef SP_MESH_BISECT_H
#define SP_MESH_BISECT_H

#include "mesh/mapping.h"

/* An element of the fine mesh. Each of its corners is the centre of an entity of its parent, and
 * part.corner holds the place of that entity in the parent's shape. */
typedef struct {
    int parent;
    sp_entity part;
} sp_fragment;

typedef SP_LIST(sp_fragment) sp_fragments;

/* Where a new node is in the coarse mesh. */
typedef struct {
    int element;
    int carrier; /* the entity that has it inside */
    double xi[3];
} sp_origin;

typedef struct {
    const sp_topology *coarse;
    sp_fragments fragments;     /* for each fine element */
    int *first;                 /* each coarse element's first fragment; one more gives the end */
    SP_LIST(sp_origin) origins; /* for each new node; they follow the old ones */
} sp_bisection;

/* Halve the edges that `split_edge` marks among the entities of the mapping's mesh, and as many
 * more as keep the mesh conforming and its elements in shape. `fine` starts empty. Old nodes keep
 * their indices, and the node of a split edge becomes a vertex. Every new edge gets a midside
 * node. New nodes have no place until sp_bisection_map gives them one.
 * Free the bisection and the lists of `fine` whether or not this succeeds. */
sp_status sp_bisect(const sp_field *mapping, const bool *split_edge, sp_mesh *fine,
                    sp_bisection *bisection, sp_error *err);
void sp_bisection_free(sp_bisection *bisection);

/* The entity of the parent's shape that has entity `local` of a fragment inside. */
int sp_fragment_carrier(const sp_shape *parent, const sp_entity *part, int local);

/* Whether entity `local` of a fragment is the whole of its carrier. */
bool sp_fragment_keeps(const sp_shape *parent, const sp_entity *part, int local);

/* The coarse entity that has an entity of the fine mesh inside. `kept` tells if they are one. */
int sp_bisection_carrier(const sp_bisection *bisection, const sp_topology *fine, int entity,
                         bool *kept);

/* The nodes of the coarse mesh, and their weights, by which the isoparametric elements
 * interpolate at a new node. Returns how many. */
int sp_bisection_weights(const sp_bisection *bisection, const sp_origin *origin,
                         int nodes[SP_NODES_MAX], double weights[SP_NODES_MAX]);

/* The same field on the fine mesh. It is exact but inside a pyramid that is cut through a slanted
 * edge, whose rational functions its pieces can only fit. Free `to` in either case. */
sp_status sp_bisection_transfer(const sp_bisection *bisection, const sp_field *from,
                                const sp_topology *fine, sp_field *to, sp_error *err);

/* The same for the mapping, with no higher orders than it needs. `nodes` are those of the fine
 * mesh: the new ones, and those that became vertices, are put where the mapping has them. */
sp_status sp_bisection_map(const sp_bisection *bisection, const sp_field *from,
                           const sp_topology *fine, sp_field *to, sp_node *nodes, sp_error *err);

#endif

/* The fine mesh: its elements are the fragments, and its nodes the old ones and then the new. */
#include "mesh/bisect.h"

#include <limits.h>
#include <stdlib.h>

#include "base/vector.h"
#include "mesh/bisect_cuts.h"
#include "mesh/bisect_marks.h"

/* A new edge, in the chain of those that start at the centre of one coarse entity. */
typedef struct {
    int other_end, node, next;
} new_edge;

typedef struct {
    sp_bisection *bisection;
    sp_mesh *fine;
    int last_id;
    int *centre; /* for each coarse entity: the node at its centre, or -1 */
    int *chain;  /* for each coarse entity: its first new edge, or -1 */
    SP_LIST(new_edge) edges;
} builder;

int sp_fragment_carrier(const sp_shape *parent, const sp_entity *part, int local)
{
    const sp_entity *own = &sp_shapes[part->kind].entity[local];
    unsigned corners = 0;
    int carrier = 0;

    for (int i = 0; i < sp_shapes[own->kind].corners; i++)
        corners |= sp_shape_corner_set(parent, part->corner[own->corner[i]]);
    while (corners & ~sp_shape_corner_set(parent, carrier))
        carrier++;
    return carrier;
}

bool sp_fragment_keeps(const sp_shape *parent, const sp_entity *part, int local)
{
    const sp_entity *own = &sp_shapes[part->kind].entity[local];

    for (int i = 0; i < sp_shapes[own->kind].corners; i++)
        if (part->corner[own->corner[i]] >= parent->corners)
            return false;
    return true;
}

int sp_bisection_carrier(const sp_bisection *bisection, const sp_topology *fine, int entity,
                         bool *kept)
{
    int element = sp_groups_items(&fine->elements, entity)[0];
    int local = sp_topology_local(fine, element, entity);
    const sp_fragment *fragment = &bisection->fragments.at[element];
    const sp_shape *parent = sp_mesh_shape(bisection->coarse->mesh, fragment->parent);
    const int *entities = sp_groups_items(&bisection->coarse->entities, fragment->parent);

    *kept = sp_fragment_keeps(parent, &fragment->part, local);
    if (bisection->first[fragment->parent + 1] - bisection->first[fragment->parent] == 1)
        return entities[local];
    return entities[sp_fragment_carrier(parent, &fragment->part, local)];
}

/* A node at the centre of a corner or edge of a fragment; -1 after a failure. */
static int add_node(builder *b, const sp_fragment *fragment, int local, sp_error *err)
{
    const sp_topology *coarse = b->bisection->coarse;
    const sp_shape *parent = sp_mesh_shape(coarse->mesh, fragment->parent);
    const sp_entity *own = &sp_shapes[fragment->part.kind].entity[local];
    int carrier = sp_fragment_carrier(parent, &fragment->part, local);
    sp_origin origin = { .element = fragment->parent,
                         .carrier = sp_groups_items(&coarse->entities, fragment->parent)[carrier] };

    for (int i = 0, ends = sp_shapes[own->kind].corners; i < ends; i++) {
        double end[3];
        sp_shape_entity_centre(parent, fragment->part.corner[own->corner[i]], end);
        sp_add_scaled(1.0 / ends, end, origin.xi);
    }
    if (b->last_id == INT_MAX)
        sp_fail(err, SP_ENOMEM, "no ids are left above node %d; renumber the nodes", INT_MAX);
    else if (SP_PUSH(&b->bisection->origins, err, origin) == SP_OK)
        SP_PUSH(&b->fine->nodes, err, (sp_node){ .id = ++b->last_id });
    return err->status == SP_OK ? b->fine->nodes.count - 1 : -1;
}

/* The node on a corner or edge of a fragment, made if no earlier fragment had it. */
static int find_node(builder *b, const sp_fragment *fragment, int local, sp_error *err)
{
    const sp_topology *coarse = b->bisection->coarse;
    const sp_shape *parent = sp_mesh_shape(coarse->mesh, fragment->parent);
    const int *entity = sp_groups_items(&coarse->entities, fragment->parent);
    const sp_entity *part = &fragment->part, *own = &sp_shapes[part->kind].entity[local];
    int from = entity[part->corner[own->corner[0]]], to = entity[part->corner[own->corner[1]]];

    if (own->kind == SP_POINT) {
        if (b->centre[from] < 0)
            b->centre[from] = add_node(b, fragment, local, err);
        return b->centre[from];
    }
    if (sp_fragment_keeps(parent, part, local))
        return coarse->node_on[entity[sp_fragment_carrier(parent, part, local)]];
    int *chain = &b->chain[sp_max(from, to)], other_end = sp_min(from, to);
    for (int k = *chain; b->edges.at && k >= 0; k = b->edges.at[k].next)
        if (b->edges.at[k].other_end == other_end)
            return b->edges.at[k].node;
    int node = add_node(b, fragment, local, err);
    if (SP_PUSH(&b->edges, err, (new_edge){ other_end, node, *chain }) == SP_OK)
        *chain = b->edges.count - 1;
    return node;
}

static sp_status add_elements(builder *b, int parent, sp_error *err)
{
    const sp_bisection *bisection = b->bisection;
    sp_element element = bisection->coarse->mesh->elements.at[parent];
    int first = bisection->first[parent], end = bisection->first[parent + 1];

    if (end - first == 1)
        return SP_PUSH(&b->fine->elements, err, element);
    for (int k = first; k < end; k++) {
        const sp_fragment *fragment = &bisection->fragments.at[k];
        const sp_shape *shape = &sp_shapes[fragment->part.kind];
        element.shape = (int)shape->kind;
        for (int i = 0; i < SP_NODES_MAX; i++)
            element.node[i] =
                i < shape->corners + shape->edges ? find_node(b, fragment, i, err) : -1;
        SP_PUSH(&b->fine->elements, err, element);
    }
    return err->status;
}

static sp_status build_mesh(sp_bisection *bisection, sp_mesh *fine, sp_error *err)
{
    const sp_topology *coarse = bisection->coarse;
    size_t entities = (size_t)sp_topology_count(coarse);
    builder b = { .bisection = bisection,
                  .fine = fine,
                  .centre = sp_alloc_ints(entities, -1, err),
                  .chain = sp_alloc_ints(entities, -1, err) };

    for (int n = 0; n < coarse->mesh->nodes.count; n++) {
        SP_PUSH(&fine->nodes, err, coarse->mesh->nodes.at[n]);
        b.last_id = sp_max(b.last_id, coarse->mesh->nodes.at[n].id);
    }
    for (int entity = 0; b.centre && entity < coarse->first[2]; entity++)
        b.centre[entity] = coarse->node_on[entity];
    for (int e = 0; b.centre && b.chain && !err->status && e < coarse->mesh->elements.count; e++)
        add_elements(&b, e, err);
    free(b.centre);
    free(b.chain);
    free(b.edges.at);
    return err->status;
}

sp_status sp_bisect(const sp_field *mapping, const bool *split_edge, sp_mesh *fine,
                    sp_bisection *bisection, sp_error *err)
{
    const sp_topology *coarse = mapping->topology;
    int elements = coarse->mesh->elements.count, *rank = sp_rank_edges(mapping, split_edge, err);

    *bisection = (sp_bisection){ .coarse = coarse };
    bisection->first = sp_alloc((size_t)elements + 1, sizeof *bisection->first, err);
    for (int e = 0; err->status == SP_OK && e < elements; e++) {
        sp_cut_element(coarse, e, rank, &bisection->fragments, err);
        bisection->first[e + 1] = bisection->fragments.count;
    }
    free(rank);
    return err->status == SP_OK ? build_mesh(bisection, fine, err) : err->status;
}

void sp_bisection_free(sp_bisection *bisection)
{
    free(bisection->fragments.at);
    free(bisection->first);
    free(bisection->origins.at);
    *bisection = (sp_bisection){ 0 };
}

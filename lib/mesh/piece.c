/* Elements and their parts as shapes in their own right; declared in topology.h. */
#include "mesh/topology.h"

#include <string.h>

static void orient(sp_piece *piece)
{
    const sp_shape *shape = piece->shape;

    for (int i = shape->corners; i < shape->entities; i++)
        piece->orientation[i] = sp_orientation(&shape->entity[i], piece->entity);
}

sp_piece sp_element_piece(const sp_topology *topology, int element)
{
    sp_piece piece = { .shape = sp_mesh_shape(topology->mesh, element) };

    memcpy(piece.entity, sp_groups_items(&topology->entities, element),
           (size_t)piece.shape->entities * sizeof(int));
    orient(&piece);
    return piece;
}

sp_piece sp_piece_part(const sp_piece *whole, const sp_entity *part)
{
    sp_piece piece = { .shape = &sp_shapes[part->kind] };

    for (int i = 0; i < piece.shape->entities; i++) {
        const sp_entity *own = &piece.shape->entity[i];
        unsigned corners = 0;
        for (int c = 0; c < sp_shapes[own->kind].corners; c++)
            corners |= 1U << part->corner[own->corner[c]];
        piece.entity[i] = whole->entity[sp_shape_find(whole->shape, corners)];
    }
    orient(&piece);
    return piece;
}

sp_piece sp_entity_piece(const sp_topology *topology, int entity)
{
    int element = sp_groups_items(&topology->elements, entity)[0];
    sp_piece whole = sp_element_piece(topology, element);

    return sp_piece_part(&whole,
                         &whole.shape->entity[sp_topology_local(topology, element, entity)]);
}

sp_piece sp_piece_upright(const sp_piece *piece)
{
    int self = piece->shape->entities - 1;
    sp_entity turned = sp_oriented(&piece->shape->entity[self], piece->orientation[self]);

    return sp_piece_part(piece, &turned);
}

bool sp_piece_has(const sp_piece *piece, int entity)
{
    for (int i = 0; i < piece->shape->entities; i++)
        if (piece->entity[i] == entity)
            return true;
    return false;
}

int sp_piece_nodes(const sp_topology *topology, const sp_piece *piece, int nodes[SP_NODES_MAX])
{
    int count = piece->shape->corners + piece->shape->edges;

    for (int i = 0; i < count; i++)
        nodes[i] = topology->node_on[piece->entity[i]];
    return count;
}

sp_tabulation_key sp_key_on_entity(const sp_topology *topology, int element, int entity,
                                   int density)
{
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    int local = sp_topology_local(topology, element, entity);
    int orientation =
        sp_orientation(&shape->entity[local], topology->mesh->elements.at[element].node);

    return (sp_tabulation_key){ shape->kind, 0, SP_GAUSS, density, local, orientation };
}

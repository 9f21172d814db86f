#include "model/driven.h"

#include <stdlib.h>

#include "model/check.h"

void sp_mark_with_rim(const sp_topology *topology, int entity, bool *marked)
{
    sp_piece piece = sp_entity_piece(topology, entity);

    for (int i = 0; i < piece.shape->entities; i++)
        marked[piece.entity[i]] = true;
}

static void mark_if_covered(const sp_topology *topology, int entity, const bool *nodes,
                            bool *marked)
{
    sp_piece piece = sp_entity_piece(topology, entity);
    int own[SP_NODES_MAX];

    for (int i = sp_piece_nodes(topology, &piece, own); i-- > 0;)
        if (own[i] >= 0 && !nodes[own[i]])
            return;
    sp_mark_with_rim(topology, entity, marked);
}

void sp_mark_on_nodes(const sp_topology *topology, const bool *nodes, bool *marked)
{
    for (int node = 0; node < topology->first[1]; node++)
        if (nodes[node] && topology->site[node] >= 0)
            sp_mark_with_rim(topology, topology->site[node], marked);
    for (int side = topology->first[topology->dim - 1]; side < topology->first[topology->dim];
         side++) {
        if (!sp_topology_is_boundary(topology, side))
            continue;
        sp_piece piece = sp_entity_piece(topology, side);
        for (int i = piece.shape->corners; i < piece.shape->entities; i++)
            mark_if_covered(topology, piece.entity[i], nodes, marked);
    }
}

static void mark_attached(const sp_cut *cut, const sp_topology *topology, bool *driven,
                          sp_error *err)
{
    bool *nodes = sp_alloc((size_t)topology->first[1], sizeof *nodes, err);

    if (!nodes)
        return;
    for (int i = 0; i < cut->attached.count; i++)
        nodes[cut->attached.at[i]] = true;
    sp_mark_on_nodes(topology, nodes, driven);
    free(nodes);
}

bool *sp_driven_find(const sp_model *model, const sp_topology *topology, sp_error *err)
{
    const sp_cut *cut = &model->cut;

    if (cut->entities.count + cut->attached.count == 0)
        return NULL;
    bool *driven = sp_alloc((size_t)sp_topology_count(topology), sizeof *driven, err);
    for (int i = 0; driven && i < cut->entities.count; i++) {
        const sp_cut_entity *row = &cut->entities.at[i];
        if (row->entity < sp_groups_size(&topology->entities, row->element) - 1)
            sp_mark_with_rim(
                topology, sp_groups_items(&topology->entities, row->element)[row->entity], driven);
        else
            sp_model_damaged("cut", "names an entity that its element lacks", err);
    }
    if (driven && cut->attached.count > 0)
        mark_attached(cut, topology, driven, err);
    return driven;
}

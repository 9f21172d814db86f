#include "mesh/topology.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* An edge or face, in the chain of those that share their lowest vertex. */
typedef struct {
    int others[3]; /* its other vertices in rising order, padded with INT_MAX */
    int next;
} chain_link;

typedef struct {
    int *head; /* for each node */
    SP_LIST(chain_link) links;
} registry;

/* The number of this edge or face among those registered so far; -1 when out of memory. */
static int find_or_register(registry *seen, const sp_entity *entity, const int node[],
                            sp_error *err)
{
    int key[4] = { INT_MAX, INT_MAX, INT_MAX, INT_MAX };

    for (int i = 0; i < sp_shapes[entity->kind].corners; i++) {
        int j = i, vertex = node[entity->corner[i]];
        for (; j > 0 && key[j - 1] > vertex; j--)
            key[j] = key[j - 1];
        key[j] = vertex;
    }
    for (int k = seen->head[key[0]]; k >= 0 && k < seen->links.count; k = seen->links.at[k].next)
        if (memcmp(seen->links.at[k].others, key + 1, 3 * sizeof *key) == 0)
            return k;
    if (SP_PUSH(&seen->links, err, (chain_link){ { key[1], key[2], key[3] }, seen->head[key[0]] }))
        return -1;
    seen->head[key[0]] = seen->links.count - 1;
    return seen->head[key[0]];
}

/* From 0. Returns how many there are. */
static int number_dimension(sp_topology *topology, int dim, sp_error *err)
{
    const sp_mesh *mesh = topology->mesh;
    registry seen = { .head = sp_alloc_ints((size_t)mesh->nodes.count, -1, err) };

    for (int e = 0; err->status == SP_OK && e < mesh->elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(mesh, e);
        int *entity = sp_groups_items(&topology->entities, e);
        for (int i = shape->corners; i < shape->entities; i++)
            if (sp_shapes[shape->entity[i].kind].dim == dim)
                entity[i] =
                    find_or_register(&seen, &shape->entity[i], mesh->elements.at[e].node, err);
    }
    free(seen.head);
    free(seen.links.at);
    return seen.links.count;
}

/* Turn the numbers within each dimension into those of entities. */
static void complete_entities(sp_topology *topology, int element)
{
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    int *entity = sp_groups_items(&topology->entities, element);

    memcpy(entity, topology->mesh->elements.at[element].node, (size_t)shape->corners * sizeof(int));
    entity[shape->entities - 1] = element;
    for (int i = shape->corners; i < shape->entities; i++)
        entity[i] += topology->first[sp_shapes[shape->entity[i].kind].dim];
}

static sp_status number_entities(sp_topology *topology, sp_error *err)
{
    const sp_mesh *mesh = topology->mesh;
    sp_groups *entities = &topology->entities;
    int count = mesh->elements.count, dim = topology->dim;

    if (count > (INT_MAX - mesh->nodes.count) / SP_ENTITIES_MAX)
        return sp_fail(err, SP_ENOMEM, "%d elements are more than can be numbered", count);
    entities->count = count;
    entities->start = sp_alloc((size_t)count + 1, sizeof(int), err);
    if (!entities->start)
        return SP_ENOMEM;
    for (int e = 0; e < count; e++)
        entities->start[e + 1] = entities->start[e] + sp_mesh_shape(mesh, e)->entities;
    entities->item = sp_alloc((size_t)entities->start[count], sizeof(int), err);
    if (!entities->item)
        return SP_ENOMEM;
    int counts[4] = { mesh->nodes.count };
    counts[dim] = count;
#pragma omp parallel for if (sp_mesh_is_large(mesh))
    for (int d = 1; d < dim; d++)
        counts[d] = number_dimension(topology, d, err);
    for (int d = 0; d < 4; d++)
        topology->first[d + 1] = topology->first[d] + counts[d];
#pragma omp parallel for if (sp_mesh_is_large(mesh))
    for (int e = 0; e < count; e++)
        complete_entities(topology, e);
    return err->status;
}

static sp_status place_node(sp_topology *topology, int element, int node, int entity, sp_error *err)
{
    const sp_mesh *mesh = topology->mesh;
    int rival = topology->node_on[entity], id = mesh->elements.at[element].id;

    if (topology->site[node] >= 0 && topology->site[node] != entity)
        return sp_fail(err, SP_EINPUT,
                       "node %d lies on different corners or edges in element %d and a neighbour; "
                       "remesh so that neighbours share whole edges",
                       mesh->nodes.at[node].id, id);
    if (rival >= 0 && rival != node)
        return sp_fail(err, SP_EINPUT,
                       "nodes %d and %d are both the middle of one edge of element %d; merge them",
                       mesh->nodes.at[rival].id, mesh->nodes.at[node].id, id);
    topology->site[node] = entity;
    topology->node_on[entity] = node;
    return SP_OK;
}

static sp_status describe_entities(sp_topology *topology, sp_error *err)
{
    const sp_mesh *mesh = topology->mesh;

    topology->kind = sp_alloc((size_t)sp_topology_count(topology), 1, err);
    topology->node_on = sp_alloc_ints((size_t)topology->first[2], -1, err);
    topology->site = sp_alloc_ints((size_t)mesh->nodes.count, -1, err);
    for (int e = 0; err->status == SP_OK && e < mesh->elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(mesh, e);
        const int *entity = sp_groups_items(&topology->entities, e);
        const int *node = mesh->elements.at[e].node;
        for (int i = 0; i < shape->entities; i++)
            topology->kind[entity[i]] = (unsigned char)shape->entity[i].kind;
        for (int i = 0; i < shape->corners + shape->edges; i++)
            if (node[i] >= 0)
                place_node(topology, e, node[i], entity[i], err);
    }
    return err->status;
}

bool sp_topology_side_is_sound(const sp_topology *topology, int side)
{
    const sp_mesh *mesh = topology->mesh;
    const int *around = sp_groups_items(&topology->elements, side);
    int count = sp_groups_size(&topology->elements, side), backward = 0;

    for (int i = 0; count == 2 && i < count; i++) {
        const sp_entity *part =
            &sp_mesh_shape(mesh, around[i])->entity[sp_topology_local(topology, around[i], side)];
        backward += 2 * sp_orientation(part, mesh->elements.at[around[i]].node) >=
                    sp_orientation_count(part->kind);
    }
    return count == 1 || backward == 1;
}

sp_status sp_topology_number(const sp_mesh *mesh, sp_topology *topology, sp_error *err)
{
    *topology = (sp_topology){ .mesh = mesh, .dim = sp_mesh_shape(mesh, 0)->dim };
    topology->tabulations = sp_alloc(1, sizeof *topology->tabulations, err);
    if (number_entities(topology, err) == SP_OK && describe_entities(topology, err) == SP_OK)
        sp_groups_invert(&topology->entities, sp_topology_count(topology), &topology->elements,
                         err);
    return err->status;
}

sp_status sp_topology_build(const sp_mesh *mesh, sp_topology *topology, sp_error *err)
{
    int unsound = INT_MAX;

    if (sp_topology_number(mesh, topology, err) != SP_OK)
        return err->status;
#pragma omp parallel for reduction(min : unsound) if (sp_mesh_is_large(mesh))
    for (int side = topology->first[topology->dim - 1]; side < topology->first[topology->dim];
         side++)
        if (side < unsound && !sp_topology_side_is_sound(topology, side))
            unsound = side;
    if (unsound == INT_MAX)
        return SP_OK;
    const int *around = sp_groups_items(&topology->elements, unsound);
    return sp_fail(err, SP_EINPUT,
                   "elements %d and %d, or a third on their common face, overlap; delete "
                   "the duplicate or remesh there",
                   mesh->elements.at[around[0]].id, mesh->elements.at[around[1]].id);
}

void sp_topology_free(sp_topology *topology)
{
    if (topology->tabulations)
        sp_tabulations_free(topology->tabulations);
    free(topology->tabulations);
    free(topology->kind);
    free(topology->node_on);
    free(topology->site);
    sp_groups_free(&topology->entities);
    sp_groups_free(&topology->elements);
    *topology = (sp_topology){ 0 };
}

int sp_topology_side(const sp_topology *topology, int element, int side)
{
    int local = sp_mesh_shape(topology->mesh, element)->first_side + side;

    return sp_groups_items(&topology->entities, element)[local];
}

int sp_topology_local(const sp_topology *topology, int element, int entity)
{
    const int *own = sp_groups_items(&topology->entities, element);
    int local = sp_groups_size(&topology->entities, element) - 1;

    while (local >= 0 && own[local] != entity)
        local--;
    return local;
}

void sp_topology_edge_ends(const sp_topology *topology, int edge, int ends[2])
{
    int element = sp_groups_items(&topology->elements, edge)[0];
    const sp_entity *local =
        &sp_mesh_shape(topology->mesh, element)->entity[sp_topology_local(topology, element, edge)];

    for (int i = 0; i < 2; i++)
        ends[i] = topology->mesh->elements.at[element].node[local->corner[i]];
}

bool sp_topology_are_neighbours(const sp_topology *topology, int a, int b)
{
    for (int i = 0; i < sp_mesh_shape(topology->mesh, a)->corners; i++)
        if (sp_topology_local(topology, b, topology->mesh->elements.at[a].node[i]) >= 0)
            return true;
    return false;
}

void sp_topology_mark_neighbours(const sp_topology *topology, int element, bool *marked)
{
    for (int i = 0; i < sp_mesh_shape(topology->mesh, element)->corners; i++)
        sp_topology_mark_around(topology, topology->mesh->elements.at[element].node[i], marked);
}

void sp_topology_mark_around(const sp_topology *topology, int entity, bool *marked)
{
    for (int k = topology->elements.start[entity]; k < topology->elements.start[entity + 1]; k++)
        marked[topology->elements.item[k]] = true;
}

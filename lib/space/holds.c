#include "space/holds.h"

#include <stdlib.h>

#include "base/vector.h"
#include "space/joins.h"

bool sp_direction_at(const sp_model *model, sp_direction direction, const double x[3],
                     double unit[3])
{
    double triad[3][3];
    const sp_frame *frame = &model->frames.at[direction.frame];
    bool off_axis = sp_frame_directions(frame, x, triad);

    sp_copy(triad[direction.component], unit);
    return off_axis || direction.component == (frame->kind == SP_CYLINDRICAL ? 2 : 0);
}

/* Gram and Schmidt. */
double sp_hold_release(const sp_model *model, const sp_hold *hold, const double x[3],
                       double vector[3])
{
    double basis[3][3];

    for (int i = 0; i < hold->count; i++) {
        sp_direction_at(model, hold->direction[i], x, basis[i]);
        for (int j = 0; j < i; j++)
            sp_add_scaled(-sp_dot(basis[i], basis[j]), basis[j], basis[i]);
        sp_normalise(basis[i]);
        sp_add_scaled(-sp_dot(vector, basis[i]), basis[i], vector);
    }
    return sp_norm(vector);
}

bool sp_hold_extend(const sp_model *model, sp_hold *hold, sp_direction direction, const double x[3])
{
    double unit[3];

    sp_direction_at(model, direction, x, unit);
    if (hold->count == 3 || sp_hold_release(model, hold, x, unit) <= SP_SAME_DIRECTION)
        return false;
    hold->direction[hold->count++] = direction;
    return true;
}

sp_hold sp_holds_at(const sp_holds *holds, int entity)
{
    int row = holds->hold_of[entity];

    return row < 0 || !holds->holds.at ? (sp_hold){ 0 } : holds->holds.at[row];
}

sp_hold sp_holds_at_node(const sp_holds *holds, int node)
{
    sp_hold hold = { 0 };

    for (int c = 0; c < 3; c++)
        if (holds->components[node] >> c & 1)
            hold.direction[hold.count++] =
                (sp_direction){ holds->domain->model->mesh.nodes.at[node].frame, c };
    return hold;
}

/* On a frame's axis a node stands in for the direction that the piece has at its centre. */
static bool node_is_held(const sp_holds *holds, int node, sp_direction direction,
                         const double centre[3])
{
    const sp_model *model = holds->domain->model;
    const sp_node *at = &model->mesh.nodes.at[node];
    sp_hold hold = sp_holds_at_node(holds, node);
    double unit[3];

    if (at->frame == direction.frame && (holds->components[node] >> direction.component & 1))
        return true;
    if (!sp_direction_at(model, direction, at->x, unit))
        sp_direction_at(model, direction, centre, unit);
    return sp_hold_release(model, &hold, at->x, unit) <= SP_SAME_DIRECTION;
}

typedef struct {
    sp_direction direction;
    int entity;
} candidate;

typedef SP_LIST(candidate) candidates;

static int by_direction(const void *a, const void *b)
{
    const candidate *p = a, *q = b;

    if (p->direction.frame != q->direction.frame)
        return sp_compare_ints(&p->direction.frame, &q->direction.frame);
    if (p->direction.component != q->direction.component)
        return sp_compare_ints(&p->direction.component, &q->direction.component);
    return sp_compare_ints(&p->entity, &q->entity);
}

/* List the directions, of those that its nodes name, in which all nodes of an entity are held. */
static void propose(const sp_holds *holds, int entity, candidates *found, sp_error *err)
{
    const sp_topology *topology = &holds->domain->topology;
    sp_piece piece = sp_entity_piece(topology, entity);
    sp_place centre = sp_mapping_at_centre(&holds->domain->geometry, &piece);
    int nodes[SP_NODES_MAX], count = sp_piece_nodes(topology, &piece, nodes), first = found->count;

    for (int i = 1; holds->leader && i < count; i++)
        if (nodes[i] >= 0 && holds->leader[nodes[i]] != holds->leader[nodes[0]])
            return;
    for (int i = 0; i < count; i++) {
        sp_hold own = nodes[i] < 0 ? (sp_hold){ 0 } : sp_holds_at_node(holds, nodes[i]);
        for (int d = 0; d < own.count; d++) {
            candidate next = { own.direction[d], entity };
            bool fits = true;
            for (int k = first; k < found->count; k++)
                fits &= by_direction(&found->at[k], &next) != 0;
            for (int j = 0; fits && j < count; j++)
                fits = nodes[j] < 0 || node_is_held(holds, nodes[j], next.direction, centre.x);
            if (fits)
                SP_PUSH(found, err, next);
        }
    }
}

static bool corners_are_supported(const sp_holds *holds, const sp_entity *part, const int *node)
{
    for (int i = 0; i < sp_shapes[part->kind].corners; i++)
        if (!holds->components[node[part->corner[i]]])
            return false;
    return true;
}

static sp_status find_candidates(const sp_holds *holds, candidates *found, sp_error *err)
{
    const sp_topology *topology = &holds->domain->topology;

    for (int e = 0; err->status == SP_OK && e < topology->mesh->elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(topology->mesh, e);
        const int *entity = sp_groups_items(&topology->entities, e);
        for (int i = shape->corners; i < shape->entities - 1; i++)
            if (corners_are_supported(holds, &shape->entity[i], entity) &&
                !(i >= shape->first_side && sp_domain_drives(holds->domain, entity[i])) &&
                sp_groups_items(&topology->elements, entity[i])[0] == e)
                propose(holds, entity[i], found, err);
    }
    sp_sort(found->at, (size_t)found->count, sizeof *found->at, by_direction);
    return err->status;
}

static void hold_entity(sp_holds *holds, int entity, sp_direction direction, sp_error *err)
{
    sp_piece piece = sp_entity_piece(&holds->domain->topology, entity);
    sp_place centre = sp_mapping_at_centre(&holds->domain->geometry, &piece);

    if (holds->hold_of[entity] < 0) {
        if (SP_PUSH(&holds->holds, err, (sp_hold){ 0 }) != SP_OK)
            return;
        holds->hold_of[entity] = holds->holds.count - 1;
    }
    sp_hold_extend(holds->domain->model, &holds->holds.at[holds->hold_of[entity]], direction,
                   centre.x);
}

static sp_status hold_candidates(sp_holds *holds, const candidates *found, sp_error *err)
{
    sp_ints entities = { 0 };

    for (int k = 0; err->status == SP_OK && k < found->count; k++) {
        sp_direction direction = found->at[k].direction;
        SP_PUSH(&entities, err, found->at[k].entity);
        if (k + 1 < found->count && found->at[k + 1].direction.frame == direction.frame &&
            found->at[k + 1].direction.component == direction.component)
            continue;
        sp_drop_joins(holds, direction, &entities, err);
        for (int i = 0; err->status == SP_OK && i < entities.count; i++)
            hold_entity(holds, entities.at[i], direction, err);
        entities.count = 0;
    }
    free(entities.at);
    return err->status;
}

void sp_holds_find_leaders(const sp_domain *domain, int *leader, int *components)
{
    const sp_ties *ties = &domain->model->ties;

    /* In the second round a leader follows itself, so that a face may have it as a node. */
    for (int i = 0; i < 2 * ties->members.count; i++) {
        const sp_member *member = &ties->members.at[i % ties->members.count];
        const sp_tie *tie = &ties->all.at[member->tie];
        int node = i < ties->members.count ? member->node : tie->node;
        int bits = member->components & SP_TRANSLATIONS;
        if (tie->kind != SP_RIGID_TIE || domain->topology.site[node] < 0 ||
            (node == tie->node ? bits != SP_TRANSLATIONS : bits == 0) ||
            (leader[node] >= 0 && leader[node] != tie->node))
            continue;
        leader[node] = tie->node;
        components[node] |= bits;
    }
}

sp_status sp_holds_find(const sp_domain *domain, int set, sp_holds *holds, sp_error *err)
{
    const sp_topology *topology = &domain->topology;
    const sp_cases *cases = &domain->model->cases;
    candidates found = { 0 };

    *holds = (sp_holds){ .domain = domain };
    holds->components = sp_alloc((size_t)topology->first[1], sizeof(int), err);
    holds->hold_of = sp_alloc_ints((size_t)sp_topology_count(topology), -1, err);
    if (set == SP_RIGID_TIES)
        holds->leader = sp_alloc_ints((size_t)topology->first[1], -1, err);
    if (err->status != SP_OK)
        return err->status;
    if (holds->leader)
        sp_holds_find_leaders(domain, holds->leader, holds->components);
    for (int i = 0; i < cases->supports.count; i++)
        if (cases->supports.at[i].set == set)
            holds->components[cases->supports.at[i].node] |= cases->supports.at[i].components;
    for (int node = 0; node < topology->first[1]; node++)
        if (holds->components[node] && topology->site[node] == node &&
            !SP_PUSH(&holds->holds, err, sp_holds_at_node(holds, node)))
            holds->hold_of[node] = holds->holds.count - 1;
    if (err->status == SP_OK && find_candidates(holds, &found, err) == SP_OK)
        hold_candidates(holds, &found, err);
    free(found.at);
    return err->status;
}

sp_status sp_holds_add_rigid(sp_holds *holds, sp_error *err)
{
    const sp_topology *topology = &holds->domain->topology;
    sp_holds rigid;

    if (holds->domain->model->ties.all.count == 0)
        return err->status;
    sp_holds_find(holds->domain, SP_RIGID_TIES, &rigid, err);
    for (int entity = 0; err->status == SP_OK && entity < sp_topology_count(topology); entity++) {
        sp_hold hold = sp_holds_at(&rigid, entity);
        for (int d = 0; d < hold.count; d++)
            hold_entity(holds, entity, hold.direction[d], err);
        if (entity < topology->first[1])
            holds->components[entity] |= rigid.components[entity];
    }
    sp_holds_free(&rigid);
    return err->status;
}

sp_status sp_holds_add_cut(sp_holds *holds, sp_error *err)
{
    const sp_domain *domain = holds->domain;

    if (!domain->driven ||
        SP_PUSH(&holds->holds, err, (sp_hold){ 3, { { 0, 0 }, { 0, 1 }, { 0, 2 } } }) != SP_OK)
        return err->status;
    for (int entity = 0; entity < sp_topology_count(&domain->topology); entity++)
        if (domain->driven[entity])
            holds->hold_of[entity] = holds->holds.count - 1;
    for (int node = 0; node < domain->topology.first[1]; node++)
        if (sp_domain_drives_node(domain, node))
            holds->components[node] = SP_TRANSLATIONS;
    return SP_OK;
}

void sp_holds_free(sp_holds *holds)
{
    free(holds->leader);
    free(holds->components);
    free(holds->hold_of);
    free(holds->holds.at);
    *holds = (sp_holds){ 0 };
}

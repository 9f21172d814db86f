/* The candidate sides of the boundary are grouped into smooth patches. A patch is surely meant
 * if it has a node that no other patch has; failing that, if it is a roller support, which holds
 * the direction of its normal. Whatever has all its nodes on sure patches is only a join. */
#include "space/joins.h"

#include <stdlib.h>

#include "base/sets.h"
#include "base/vector.h"

static const double smooth_cosine = 0.75, roller_cosine = 0.9;

enum { NO_PATCH = -1, SEVERAL_PATCHES = -2 };

typedef enum { DOUBTFUL, HELD, JOIN } verdict;

typedef struct {
    sp_piece piece;
    sp_place centre;
    int nodes[SP_NODES_MAX], node_count;
    bool on_boundary; /* as a side */
    verdict verdict;
} candidate;

typedef struct {
    const sp_holds *holds;
    const sp_ints *entities;
    candidate *all;
    int *patch;    /* disjoint sets of candidates */
    bool *sure;    /* for each patch */
    int *claimant; /* for each node: the patch that has it */
    bool *covered; /* for each node: it is on a sure patch */
} survey;

static candidate *find_candidate(const survey *s, int entity)
{
    const int *found = bsearch(&entity, s->entities->at, (size_t)s->entities->count, sizeof entity,
                               sp_compare_ints);

    return found ? &s->all[found - s->entities->at] : NULL;
}

/* Join a side to the candidate sides that continue it smoothly across its rim. */
static void join_neighbours(survey *s, int index)
{
    const sp_topology *topology = &s->holds->domain->topology;
    const candidate *own = &s->all[index];
    const sp_shape *shape = own->piece.shape;

    for (int i = shape->first_side; i < shape->first_side + shape->sides; i++) {
        int rim = own->piece.entity[i];
        for (int k = topology->elements.start[rim]; k < topology->elements.start[rim + 1]; k++) {
            int element = topology->elements.item[k];
            for (int side = 0; side < sp_mesh_shape(topology->mesh, element)->sides; side++) {
                const candidate *other =
                    find_candidate(s, sp_topology_side(topology, element, side));
                if (other && other->on_boundary && sp_piece_has(&other->piece, rim) &&
                    sp_dot(own->centre.tangent[2], other->centre.tangent[2]) > smooth_cosine)
                    sp_sets_join(s->patch, index, (int)(other - s->all));
            }
        }
    }
}

static void find_patches_with_own_nodes(survey *s)
{
    for (int k = 0; k < s->entities->count; k++)
        if (s->all[k].on_boundary)
            join_neighbours(s, k);
    for (int k = 0; k < s->entities->count; k++)
        for (int i = 0; s->all[k].on_boundary && i < s->all[k].node_count; i++) {
            int *claimant = &s->claimant[s->all[k].nodes[i]], patch = sp_sets_find(s->patch, k);
            *claimant = *claimant == NO_PATCH || *claimant == patch ? patch : SEVERAL_PATCHES;
        }
    for (int k = 0; k < s->entities->count; k++)
        for (int i = 0; s->all[k].on_boundary && i < s->all[k].node_count; i++)
            if (s->claimant[s->all[k].nodes[i]] >= 0)
                s->sure[s->claimant[s->all[k].nodes[i]]] = true;
}

static bool is_roller(const survey *s, const candidate *side, sp_direction direction)
{
    bool clamped = true;
    double unit[3];

    for (int i = 0; i < side->node_count; i++)
        clamped &= s->holds->components[side->nodes[i]] == 7;
    sp_direction_at(s->holds->domain->model, direction, side->centre.x, unit);
    return !clamped && fabs(sp_dot(unit, side->centre.tangent[2])) > roller_cosine;
}

static bool is_covered(const survey *s, const candidate *c)
{
    for (int i = 0; i < c->node_count; i++)
        if (!s->covered[c->nodes[i]])
            return false;
    return true;
}

/* Hold the sides of the sure patches, and then dismiss the sides that those cover. */
static void judge_sides(survey *s)
{
    for (int k = 0; k < s->entities->count; k++) {
        candidate *c = &s->all[k];
        if (!c->on_boundary || c->verdict == JOIN || !s->sure[sp_sets_find(s->patch, k)])
            continue;
        c->verdict = HELD;
        for (int i = 0; i < c->node_count; i++)
            s->covered[c->nodes[i]] = true;
        for (int i = c->piece.shape->corners; i < c->piece.shape->entities - 1; i++)
            if (find_candidate(s, c->piece.entity[i]))
                find_candidate(s, c->piece.entity[i])->verdict = HELD;
    }
    for (int k = 0; k < s->entities->count; k++)
        if (s->all[k].on_boundary && s->all[k].verdict == DOUBTFUL && is_covered(s, &s->all[k]))
            s->all[k].verdict = JOIN;
}

/* Edges and inner faces. Edges come first, and a face is held only if all its edges are. */
static void judge_the_rest(survey *s)
{
    for (int k = 0; k < s->entities->count; k++) {
        candidate *c = &s->all[k];
        if (c->verdict != DOUBTFUL)
            continue;
        c->verdict = is_covered(s, c) ? JOIN : HELD;
        for (int i = c->piece.shape->corners; i < c->piece.shape->entities - 1; i++) {
            const candidate *edge = find_candidate(s, c->piece.entity[i]);
            if (!edge || edge->verdict == JOIN)
                c->verdict = JOIN;
        }
    }
}

static void describe(const sp_domain *domain, int entity, candidate *c)
{
    int nodes[SP_NODES_MAX];

    c->piece = sp_entity_piece(&domain->topology, entity);
    c->centre = sp_mapping_at_centre(&domain->geometry, &c->piece);
    c->on_boundary = sp_topology_is_boundary(&domain->topology, entity);
    for (int i = 0, count = sp_piece_nodes(&domain->topology, &c->piece, nodes); i < count; i++)
        if (nodes[i] >= 0)
            c->nodes[c->node_count++] = nodes[i];
}

static void judge(survey *s, sp_direction direction)
{
    int count = s->entities->count;

    for (int k = 0; k < count; k++)
        describe(s->holds->domain, s->entities->at[k], &s->all[k]);
    find_patches_with_own_nodes(s);
    judge_sides(s);
    for (int k = 0; k < count; k++)
        if (s->all[k].on_boundary && is_roller(s, &s->all[k], direction))
            s->sure[sp_sets_find(s->patch, k)] = true;
    judge_sides(s);
    for (int k = 0; k < count; k++) /* nothing speaks against what is left */
        s->sure[k] = true;
    judge_sides(s);
    judge_the_rest(s);
}

sp_status sp_drop_joins(const sp_holds *holds, sp_direction direction, sp_ints *entities,
                        sp_error *err)
{
    size_t count = (size_t)entities->count, nodes = (size_t)holds->domain->topology.first[1];
    survey s = { .holds = holds,
                 .entities = entities,
                 .all = sp_alloc(count, sizeof *s.all, err),
                 .patch = sp_sets_new(entities->count, err),
                 .sure = sp_alloc(count, sizeof *s.sure, err),
                 .claimant = sp_alloc_ints(nodes, NO_PATCH, err),
                 .covered = sp_alloc(nodes, sizeof *s.covered, err) };

    if (err->status == SP_OK) {
        judge(&s, direction);
        entities->count = 0;
        for (size_t k = 0; k < count; k++)
            if (s.all[k].verdict == HELD)
                entities->at[entities->count++] = entities->at[k];
    }
    free(s.all);
    free(s.patch);
    free(s.sure);
    free(s.claimant);
    free(s.covered);
    return err->status;
}

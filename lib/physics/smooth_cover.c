#include "physics/smooth_cover.h"

#include <stdlib.h>

#include "base/sets.h"
#include "base/vector.h"

/* Sides whose normals have a smaller product than this meet at a sharp edge: 50 degrees. */
static const double sharp = 0.64;

typedef struct {
    const sp_nodal_loads *loads;
    const sp_topology *topology;
    bool crossings;
    sp_error *err;
} survey;

/* The nodes of a side that any load of one sign pushes the same way. With all midside nodes those
 * are the ones, since the corners of a triangle get nothing and those of a quadrilateral less. */
typedef struct {
    int count;
    int node[SP_NODES_MAX];
} witnesses;

static witnesses witnesses_of(const sp_topology *topology, const sp_piece *side)
{
    int nodes[SP_NODES_MAX], places = sp_piece_nodes(topology, side, nodes);
    int first = side->shape->corners;
    witnesses found = { 0 };

    for (int i = side->shape->corners; i < places; i++)
        if (nodes[i] < 0)
            first = 0;
    for (int i = first; i < places; i++)
        if (nodes[i] >= 0)
            found.node[found.count++] = nodes[i];
    return found;
}

/* Append the boundary sides that contain an entity. */
static void list_sides_at(const sp_topology *topology, int entity, sp_ints *sides, sp_error *err)
{
    for (int k = 0; entity >= 0 && k < sp_groups_size(&topology->elements, entity); k++) {
        int element = sp_groups_items(&topology->elements, entity)[k];
        const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
        unsigned own = sp_shape_corner_set(shape, sp_topology_local(topology, element, entity));
        for (int s = 0; s < shape->sides; s++) {
            int side = sp_topology_side(topology, element, s);
            if (sp_topology_is_boundary(topology, side) &&
                (own & ~sp_shape_corner_set(shape, shape->first_side + s)) == 0)
                SP_PUSH(sides, err, side);
        }
    }
}

static bool meet_smoothly(const sp_field *mapping, int a, int b)
{
    double normal[2][3];

    for (int i = 0; i < 2; i++) {
        sp_piece side = sp_entity_piece(mapping->topology, i ? a : b);
        sp_place centre = sp_mapping_at_centre(mapping, &side);
        sp_side_normal(&side, &centre, normal[i]);
    }
    return sp_dot(normal[0], normal[1]) > sharp;
}

static bool is_fully_loaded(const survey *s, int entity)
{
    sp_piece side = sp_entity_piece(s->topology, entity);
    witnesses w = witnesses_of(s->topology, &side);

    for (int k = 0; k < w.count; k++)
        if (!sp_is_force(s->loads->force[w.node[k]]))
            return false;
    return true;
}

/* Equal shares are often given to the corners alone. */
static bool has_equal_corners_only(const survey *s, const sp_piece *side)
{
    int nodes[SP_NODES_MAX], places = sp_piece_nodes(s->topology, side, nodes);
    const double *first = s->loads->force[nodes[0]];

    for (int i = 1; i < places; i++)
        if (i < side->shape->corners ? sp_distance(s->loads->force[nodes[i]], first) > 0
                                     : nodes[i] >= 0 && sp_is_force(s->loads->force[nodes[i]]))
            return false;
    return sp_is_force(first);
}

/* Whether some witness of the sides around a node has a force against `force`. */
static bool is_crossing(const survey *s, int node, const double force[3])
{
    sp_ints sides = { 0 };
    bool opposed = false;

    list_sides_at(s->topology, s->topology->site[node], &sides, s->err);
    for (int i = 0; i < sides.count; i++) {
        sp_piece side = sp_entity_piece(s->topology, sides.at[i]);
        witnesses w = witnesses_of(s->topology, &side);
        for (int k = 0; k < w.count; k++)
            opposed |= sp_dot(s->loads->force[w.node[k]], force) < 0;
    }
    sp_list_clear(&sides);
    return opposed;
}

/* Whether a node without a force is held in the direction of `force`. */
static bool would_be_omitted(const survey *s, int node, const double force[3])
{
    double stated[3][3], felt[3];

    sp_stated_directions(s->loads, node, (double[3]){ 0 }, stated);
    for (int i = 0; i < 3; i++)
        felt[i] = sp_dot(stated[i], force);
    return sp_norm(felt) < 0.01 * sp_norm(force);
}

/* Whether the force on a node speaks for a side, rather than only for others round a corner. */
static bool speaks_for(const survey *s, int node, int side)
{
    sp_ints sides = { 0 };
    bool rival = false, ally = false;

    list_sides_at(s->topology, s->topology->site[node], &sides, s->err);
    for (int i = 0; i < sides.count; i++)
        if (is_fully_loaded(s, sides.at[i]))
            *(meet_smoothly(s->loads->mapping, side, sides.at[i]) ? &ally : &rival) = true;
    sp_list_clear(&sides);
    return ally || !rival;
}

/* Whether the force on witness k makes a load on the side likely, though others have none. */
static bool vouches(const survey *s, int side, const witnesses *w, int k)
{
    const double *force = s->loads->force[w->node[k]];

    if (!sp_is_force(force))
        return false;
    for (int i = 0; i < w->count; i++)
        if (!sp_is_force(s->loads->force[w->node[i]]) &&
            !(would_be_omitted(s, w->node[i], force) && !would_be_omitted(s, w->node[k], force)) &&
            !(s->crossings && is_crossing(s, w->node[i], force)))
            return false;
    return speaks_for(s, w->node[k], side);
}

static bool is_covered(const survey *s, int entity)
{
    sp_piece side = sp_entity_piece(s->topology, entity);
    witnesses w = witnesses_of(s->topology, &side);

    if (is_fully_loaded(s, entity) || has_equal_corners_only(s, &side))
        return true;
    for (int k = 0; k < w.count; k++)
        if (vouches(s, entity, &w, k))
            return true;
    return false;
}

static void list_covered(const survey *s, sp_ints *sides)
{
    const sp_nodal_loads *loads = s->loads;
    int kept = 0;

    for (int i = 0; i < loads->nodes.count; i++)
        if (sp_is_force(loads->force[loads->nodes.at[i]]))
            list_sides_at(s->topology, s->topology->site[loads->nodes.at[i]], sides, s->err);
    sp_sort(sides->at, (size_t)sides->count, sizeof *sides->at, sp_compare_ints);
    for (int i = 0, last = -1; i < sides->count; i++) {
        int side = sides->at[i];
        if (side != last && is_covered(s, side))
            sides->at[kept++] = side;
        last = side;
    }
    sides->count = kept;
}

/* For each side, the first of those that it is connected to. The caller frees it. */
static int *connect(const sp_topology *topology, const sp_ints *sides, sp_error *err)
{
    int *set = sp_sets_new(sides->count, err);
    int *side_at = sp_alloc_ints((size_t)topology->first[1], -1, err);

    for (int i = 0; set && side_at && i < sides->count; i++) {
        sp_piece side = sp_entity_piece(topology, sides->at[i]);
        for (int c = 0; c < side.shape->corners; c++) {
            if (side_at[side.entity[c]] >= 0)
                sp_sets_join(set, i, side_at[side.entity[c]]);
            side_at[side.entity[c]] = i;
        }
    }
    for (int i = 0; set && i < sides->count; i++)
        set[i] = sp_sets_find(set, i);
    free(side_at);
    return set;
}

sp_status sp_cover_find(const sp_nodal_loads *loads, bool crossings, sp_groups *patches,
                        sp_error *err)
{
    survey s = { loads, loads->mapping->topology, crossings, err };
    sp_ints sides = { 0 };

    *patches = (sp_groups){ 0 };
    list_covered(&s, &sides);
    int *set = sides.count > 0 ? connect(s.topology, &sides, err) : NULL;
    if (set && sp_groups_by_key(set, sizeof *set, sides.count, sides.count, patches, err) == SP_OK)
        for (int i = 0; i < sides.count; i++)
            patches->item[i] = sides.at[patches->item[i]];
    free(set);
    sp_list_clear(&sides);
    return err->status;
}

bool sp_cover_is_whole(const sp_field *mapping, const int *sides, int count, sp_error *err)
{
    sp_ints others = { 0 };
    bool whole = true;

    for (int i = 0; whole && i < count; i++) {
        sp_piece side = sp_entity_piece(mapping->topology, sides[i]);
        others.count = 0;
        for (int r = 0; r < side.shape->sides; r++)
            list_sides_at(mapping->topology, side.entity[side.shape->first_side + r], &others, err);
        for (int k = 0; whole && k < others.count; k++)
            whole = bsearch(&others.at[k], sides, (size_t)count, sizeof *sides, sp_compare_ints) ||
                    !meet_smoothly(mapping, sides[i], others.at[k]);
    }
    sp_list_clear(&others);
    return whole;
}

/* Selections by coordinates: the boundary's sides in one plane, edges in two, a corner in three. */
#include <stdlib.h>

#include "base/text.h"
#include "base/vector.h"
#include "geometry/selection.h"
#include "mesh/mapping.h"

/* Decks round coordinates to six or seven digits. The second bound keeps out the small sides of a
 * fillet that leaves the plane. */
static const double share_of_model = 1e-5, share_of_piece = 1e-3;

/* What misses by less than this many tolerances may have been meant. */
static const double near_miss = 10;

typedef struct {
    int count;
    bool given[3];
    double value[3];
} planes;

typedef struct {
    const sp_topology *topology;
    double low[3], high[3];
} extent;

static bool parse(const char *text, planes *wanted)
{
    for (char *end = NULL;; text = end + 1) {
        int axis = *text - 'x';
        if (axis < 0 || axis > 2 || text[1] != '=' || wanted->given[axis])
            return false;
        wanted->value[axis] = strtod(text + 2, &end);
        wanted->given[axis] = true;
        wanted->count++;
        if (end == text + 2 || !isfinite(wanted->value[axis]) || (*end && *end != ','))
            return false;
        if (!*end)
            return true;
    }
}

static bool is_candidate(const sp_topology *topology, int entity)
{
    return sp_topology_is_side(topology, entity) ? sp_topology_is_boundary(topology, entity)
                                                 : sp_groups_size(&topology->elements, entity) > 0;
}

/* How far the furthest node of an entity is from the planes, in tolerances. */
static double miss(const extent *box, int entity, const planes *wanted)
{
    const sp_topology *topology = box->topology;
    sp_piece piece = sp_entity_piece(topology, entity);
    int nodes[SP_NODES_MAX], count = sp_piece_nodes(topology, &piece, nodes);
    double furthest = 0;

    for (int i = 0; i < count; i++)
        for (int axis = 0; nodes[i] >= 0 && axis < 3; axis++)
            if (wanted->given[axis])
                furthest = fmax(furthest, fabs(topology->mesh->nodes.at[nodes[i]].x[axis] -
                                               wanted->value[axis]));
    if (piece.shape->dim == 0)
        piece = sp_element_piece(topology, sp_groups_items(&topology->elements, entity)[0]);
    return furthest / fmin(share_of_model * sp_distance(box->low, box->high),
                           share_of_piece * sp_piece_size(topology, &piece));
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void list_planes(const extent *box, int axis, sp_listing *known, sp_error *err)
{
    const sp_topology *topology = box->topology;
    double apart = share_of_model * sp_distance(box->low, box->high);
    sp_reals values = { 0 };

    for (int side = topology->first[topology->dim - 1]; side < topology->first[topology->dim];
         side++) {
        if (!is_candidate(topology, side))
            continue;
        planes own = { .count = 1 };
        own.given[axis] = true;
        own.value[axis] =
            topology->mesh->nodes.at[sp_entity_piece(topology, side).entity[0]].x[axis];
        if (miss(box, side, &own) <= 1)
            SP_PUSH(&values, err, fabs(own.value[axis]) < 1e-6 * apart ? 0 : own.value[axis]);
    }
    sp_sort(values.at, (size_t)values.count, sizeof *values.at, by_value);
    for (int i = 0; i < values.count; i++)
        if (i == 0 || values.at[i] - values.at[i - 1] > apart)
            sp_listing_add(known, "%c=%.9g", 'x' + axis, values.at[i]);
    free(values.at);
}

static void fail_with_planes(const extent *box, const char *where, int dim, sp_error *err)
{
    static const char *const kinds[] = { "corner node", "edge", "face of the boundary" };
    sp_listing known = { 0 };

    for (int i = 0; i < 3; i++)
        list_planes(box, (*where - 'x' + i) % 3, &known, err);
    sp_fail(err, SP_EINPUT,
            "no %s lies in %s; the mesh spans (%g, %g, %g) to (%g, %g, %g), and has faces in %s",
            kinds[dim], where, box->low[0], box->low[1], box->low[2], box->high[0], box->high[1],
            box->high[2], *known.text ? known.text : "no such plane");
}

bool sp_select_planes(const sp_domain *domain, const char *where, sp_selection *selection,
                      sp_error *err)
{
    const sp_topology *topology = &domain->topology;
    extent box = { .topology = topology };
    planes wanted = { 0 };
    int missed = 0;

    if (!parse(where, &wanted))
        return false;
    sp_mesh_bounds(topology->mesh, box.low, box.high);
    selection->dim = sp_max(topology->dim - wanted.count, 0);
    for (int i = topology->first[selection->dim]; i < topology->first[selection->dim + 1]; i++) {
        double off = is_candidate(topology, i) ? miss(&box, i, &wanted) : INFINITY;
        if (off <= 1)
            SP_PUSH(&selection->entities, err, i);
        missed += off > 1 && off <= near_miss;
    }
    if (selection->entities.count == 0)
        fail_with_planes(&box, where, selection->dim, err);
    else if (missed > 0)
        sp_say(err, SP_WARNING,
               "%s selects %d, and leaves out %d that very nearly lie there; if they belong, "
               "select by a group or by a point of the surface",
               where, selection->entities.count, missed);
    return true;
}

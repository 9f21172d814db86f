#include "geometry/curves.h"

#include <stdlib.h>

#include "base/vector.h"

/* Sums of these tell sets of small numbers apart. */
static unsigned scramble(int number)
{
    unsigned bits = ((unsigned)number + 1) * 2654435761U;

    return (bits ^ bits >> 15) * 2246822519U;
}

/* Bit 3 s + i: held along direction i in support set s. Bit 30: tied. Bit 31: under a force. */
static unsigned *mark_nodes(const sp_skin *skin, const sp_model *model, sp_error *err)
{
    const sp_cases *cases = &model->cases;
    unsigned *mark = sp_alloc((size_t)skin->topology->first[1], sizeof *mark, err);

    for (int i = 0; mark && i < cases->supports.count; i++) {
        const sp_support *support = &cases->supports.at[i];
        mark[support->node] |= (unsigned)support->components << 3 * (support->set % 10);
    }
    for (int i = 0; mark && i < cases->forces.count; i++)
        mark[cases->forces.at[i].node] |= 1U << 31;
    for (int i = 0; mark && i < model->ties.members.count; i++)
        mark[model->ties.members.at[i].node] |= 1U << 30;
    return mark;
}

static void mark_side_load(const sp_skin *skin, const sp_side_load *load, unsigned *mark)
{
    const sp_topology *topology = skin->topology;
    int side = sp_topology_side(topology, load->element, load->side);
    int vertex = sp_entity_piece(topology, side).entity[0];
    const int *around = sp_groups_items(&skin->around, vertex);

    for (int k = 0; k < sp_groups_size(&skin->around, vertex); k++)
        if (skin->facets.at[around[k]].entity == side)
            mark[around[k]] += scramble(load->subcase);
}

sp_status sp_curves_find(const sp_atlas *atlas, const sp_model *model, sp_curves *curves,
                         sp_error *err)
{
    const sp_skin *skin = atlas->skin;
    const sp_cases *cases = &model->cases;
    unsigned *of_node = mark_nodes(skin, model, err);

    *curves = (sp_curves){ atlas, sp_alloc((size_t)skin->facets.count, sizeof(unsigned), err) };
    if (of_node && curves->mark) {
        for (int f = 0; f < skin->facets.count; f++) {
            int nodes[8], count = sp_facet_samples(&skin->facets.at[f], true, nodes);
            curves->mark[f] = ~0U;
            for (int i = 0; i < count; i++)
                curves->mark[f] &= of_node[nodes[i]];
        }
        for (int i = 0; i < cases->side_loads.count; i++)
            mark_side_load(skin, &cases->side_loads.at[i], curves->mark);
    }
    free(of_node);
    return err->status;
}

void sp_curves_free(sp_curves *curves)
{
    free(curves->mark);
    curves->mark = NULL;
}

/* What lies on the sides of an edge. It is the same all along one outline. */
typedef struct {
    int lowest, highest; /* surfaces */
    bool marked;
} label;

static label label_of(const sp_curves *curves, int edge)
{
    const sp_groups *around = &curves->atlas->skin->around;
    const int *facet = sp_groups_items(around, edge);
    int first = curves->atlas->cover[facet[0]].surface;
    label found = { first, first, false };

    for (int k = 1; k < sp_groups_size(around, edge); k++) {
        found.lowest = sp_min(found.lowest, curves->atlas->cover[facet[k]].surface);
        found.highest = sp_max(found.highest, curves->atlas->cover[facet[k]].surface);
        found.marked |= curves->mark[facet[k]] != curves->mark[facet[0]];
    }
    found.marked &= found.lowest == found.highest;
    return found;
}

bool sp_curves_is_outline(const sp_curves *curves, int edge)
{
    label own = label_of(curves, edge);

    return own.marked || own.lowest != own.highest;
}

/* A place on an outline: at `vertex`, having come along `edge` from `behind`. */
typedef struct {
    int behind, edge, vertex;
} walker;

/* Go on along the one edge with the same label. False at an end, a branch or a corner. */
static bool advance(const sp_curves *curves, walker *at)
{
    const sp_skin *skin = curves->atlas->skin;
    const int *around = sp_groups_items(&skin->around, at->vertex);
    label own = label_of(curves, at->edge);
    walker next = { at->vertex, -1, -1 };
    double before[3], after[3];

    for (int k = 0; k < sp_groups_size(&skin->around, at->vertex); k++) {
        const sp_facet *facet = &skin->facets.at[around[k]];
        for (int i = 0; i < facet->corners; i++) {
            int a = facet->vertex[i], b = facet->vertex[sp_facet_next(facet, i)];
            int edge = facet->edge[i];
            if ((a != at->vertex && b != at->vertex) || edge == at->edge || edge == next.edge)
                continue;
            label other = label_of(curves, edge);
            if (other.lowest != own.lowest || other.highest != own.highest ||
                other.marked != own.marked)
                continue;
            if (next.edge >= 0)
                return false;
            next.edge = edge;
            next.vertex = a + b - at->vertex;
        }
    }
    if (next.edge < 0)
        return false;
    sp_subtract(sp_skin_node(skin, at->vertex), sp_skin_node(skin, at->behind), before);
    sp_subtract(sp_skin_node(skin, next.vertex), sp_skin_node(skin, at->vertex), after);
    *at = next;
    return sp_angle_between(before, after) < curves->atlas->angles.facet;
}

/* The bulge from a to b of the circle through them and c. The chord subtends at c half the
 * angle of its arc, and the bulge is half the chord times the tangent of a quarter of that. */
static void bulge_through(const double a[3], const double b[3], const double c[3], double bulge[3])
{
    double to_a[3], to_b[3], chord[3], normal[3];

    sp_subtract(a, c, to_a);
    sp_subtract(b, c, to_b);
    sp_subtract(b, a, chord);
    sp_cross(to_a, to_b, normal);
    sp_normalise(normal);
    sp_cross(chord, normal, bulge);
    for (int i = 0; i < 3; i++)
        bulge[i] *= tan(sp_angle_between(to_a, to_b) / 2) / 2;
}

enum { REACH = 3 };

/* The bulges that the vertices beyond one end of an edge give it, nearest first. */
static int look_beyond(const sp_curves *curves, walker at, double bulges[REACH][3])
{
    const sp_skin *skin = curves->atlas->skin;
    const double *a = sp_skin_node(skin, at.behind), *b = sp_skin_node(skin, at.vertex);
    int count = 0;

    while (count < REACH && advance(curves, &at))
        bulge_through(a, b, sp_skin_node(skin, at.vertex), bulges[count++]);
    return count;
}

static bool agree(const double a[3], const double b[3], double share)
{
    return sp_distance(a, b) < share * sp_norm(a);
}

/* Where two surfaces meet the outline is a curve of the part, and is smooth between its corners.
 * That of a support or load may be any path along the edges, and must look like an arc over five
 * vertices. */
static void follow_outline(const sp_curves *curves, int edge, const int ends[2], double bulge[3])
{
    double seen[2][REACH][3];
    int count[2] = { look_beyond(curves, (walker){ ends[0], edge, ends[1] }, seen[0]),
                     look_beyond(curves, (walker){ ends[1], edge, ends[0] }, seen[1]) };
    bool marked = label_of(curves, edge).marked;
    int used = 0;

    for (int end = 0; end < 2; end++)
        if (count[end] > 0 && sp_norm(seen[end][0]) < curves->atlas->skin->rounding)
            return;
    for (int end = 0; end < 2; end++) {
        int agreeing = 0;
        for (int side = 0; count[end] > 0 && side < 2; side++)
            for (int k = 0; k < count[side] && agree(seen[end][0], seen[side][k], 0.2); k++)
                agreeing++;
        if (agreeing >= (marked ? 3 : 1)) {
            sp_add_scaled(1, seen[end][0], bulge);
            used++;
        }
    }
    for (int i = 0; used > 0 && i < 3; i++)
        bulge[i] /= used;
}

void sp_curves_bulge(const sp_curves *curves, int edge, double bulge[3])
{
    const sp_atlas *atlas = curves->atlas;
    const sp_skin *skin = atlas->skin;
    const sp_facet *facet = &skin->facets.at[sp_groups_items(&skin->around, edge)[0]];
    int i = sp_facet_place(facet, edge);
    int ends[2] = { facet->vertex[i], facet->vertex[sp_facet_next(facet, i)] };

    sp_copy((double[3]){ 0 }, bulge);
    if (facet->bent[i]) {
        sp_copy(sp_skin_node(skin, facet->middle[i]), bulge);
        for (int end = 0; end < 2; end++)
            sp_add_scaled(-0.5, sp_skin_node(skin, ends[end]), bulge);
    } else if (sp_curves_is_outline(curves, edge)) {
        label own = label_of(curves, edge);
        bool flat = atlas->surfaces.at[own.lowest].kind == SP_PLANE &&
                    atlas->surfaces.at[own.highest].kind == SP_PLANE;
        if (!flat || (own.marked && !skin->curved))
            follow_outline(curves, edge, ends, bulge);
    }
}

void sp_arc_point(const double start[3], const double end[3], const double bulge[3], double t,
                  double x[3])
{
    double along[3], out[3];

    sp_subtract(end, start, along);
    double half = sp_normalise(along) / 2;
    sp_copy(bulge, out);
    sp_add_scaled(-sp_dot(bulge, along), along, out);
    /* Half the angle of the arc; the least that is allowed stands for a straight line. */
    double angle = fmax(2 * atan2(sp_normalise(out), half), 1e-20), radius = half / sin(angle);
    sp_copy(start, x);
    sp_add_scaled(half + radius * sin((2 * t - 1) * angle), along, x);
    sp_add_scaled(2 * radius * sin(t * angle) * sin((1 - t) * angle), out, x);
}

#include "geometry/evidence.h"

#include <stdlib.h>

#include "base/vector.h"
#include "geometry/rounding.h"

/* The distinct values of one coordinate of the surface among a region's points. */
typedef struct {
    int count;
    double narrowest, widest; /* of the gaps between them */
    double span;              /* their sum */
} stations;

typedef enum { AROUND_AXIS, ALONG_AXIS, AROUND_TUBE } coordinate;

static double coordinate_of(const sp_surface *surface, coordinate which, const double x[3])
{
    sp_meridian at = sp_meridian_at(surface, x);
    double first[3], second[3];

    if (which == ALONG_AXIS)
        return at.along * hypot(1, surface->second);
    if (which == AROUND_TUBE)
        return atan2(at.along, at.radius - surface->radius);
    sp_perpendicular(surface->axis, first);
    sp_cross(surface->axis, first, second);
    return atan2(sp_dot(at.outward, second), sp_dot(at.outward, first));
}

/* The widest gap between angles is where the surface is open, and does not count. */
static stations find_stations(const sp_region *region, const sp_surface *surface, coordinate which)
{
    int count = region->points.count;
    double *gap = sp_alloc((size_t)count, sizeof *gap, region->err);
    stations found = { 1, INFINITY, 0, 0 };

    if (!gap)
        return found;
    for (int p = 0; p < count; p++)
        gap[p] = coordinate_of(surface, which, region->points.at[p].x);
    sp_sort(gap, (size_t)count, sizeof *gap, sp_compare_reals);
    double end = which == ALONG_AXIS ? INFINITY : gap[0] + 2 * SP_PI;
    for (int p = 0; p < count; p++)
        gap[p] = (p + 1 < count ? gap[p + 1] : end) - gap[p];
    sp_sort(gap, (size_t)count, sizeof *gap, sp_compare_reals);
    found.widest = gap[count - 2];
    for (int p = 0; p < count - 1; p++)
        found.span += gap[p];
    for (int p = count - 2; p >= 0 && gap[p] > found.widest / 20; p--) {
        found.narrowest = gap[p];
        found.count++;
    }
    free(gap);
    return found;
}

static bool is_tangent(const sp_skin *skin, const sp_facet *facet, int edge, const sp_surface *a,
                       const sp_surface *b)
{
    const double within = 0.01; /* radians */

    for (int end = 0; end < 2; end++) {
        const double *x = sp_skin_node(skin, facet->vertex[(edge + end) % facet->corners]);
        double first[3], second[3];
        sp_primitive_offset(a, x, first);
        sp_primitive_offset(b, x, second);
        if (fabs(sp_dot(first, second)) < cos(within))
            return false;
    }
    return true;
}

/* How many known surfaces, up to two, the surface is tangent to along the region's rim. */
static int count_tangencies(const sp_region *region, const sp_surface *surface)
{
    const sp_atlas *atlas = region->atlas;
    const sp_surface *first = NULL;

    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners; i++) {
            if (facet->across[i] < 0 || atlas->cover[facet->across[i]].surface < 0)
                continue;
            const sp_surface *other = sp_atlas_surface(atlas, facet->across[i]);
            if (other == first || other->kind == SP_FREE_FORM ||
                !is_tangent(atlas->skin, facet, i, surface, other))
                continue;
            if (first)
                return 2;
            first = other;
        }
    }
    return first != NULL;
}

/* Three stations fix a circle. Four lie on one whenever they are symmetric, as those of a chamfer
 * are, so without midside nodes they count only if evenly spaced. */
static int spare_on_circle(const sp_region *region, stations on, int tangencies)
{
    const int none = -10;

    if (on.count < 3)
        return none;
    if (region->trusting)
        return on.count - 3;
    if (on.widest > region->atlas->angles.facet)
        return none;
    return on.count == 4 && tangencies == 0 && on.widest > 1.2 * on.narrowest ? none : on.count - 3;
}

/* A vast cylinder or cone fits whatever is nearly flat. */
static bool is_nearly_flat(const sp_region *region)
{
    sp_surface plane;

    return sp_region_fit(region, SP_PLANE, &plane) && sp_region_lies_on(region, &plane, 2e-3);
}

int sp_spare_conditions(const sp_region *region, const sp_surface *surface)
{
    int tangencies = count_tangencies(region, surface);
    /* Symmetry repeats a condition at several nodes. */
    int spare = (region->points.count - sp_primitive_freedoms(surface->kind) + tangencies) / 2;

    if (spare <= 0 || is_nearly_flat(region))
        return -1;
    if (surface->kind == SP_SPHERE)
        return region->trusting || sp_region_has_inner_vertex(region) ? spare + tangencies : -1;
    stations around = find_stations(region, surface, AROUND_AXIS);
    spare = sp_min(spare, spare_on_circle(region, around, tangencies));
    if (surface->kind == SP_CONE)
        spare = sp_min(spare, find_stations(region, surface, ALONG_AXIS).count - 1);
    if (surface->kind == SP_TORUS) {
        stations tube = find_stations(region, surface, AROUND_TUBE);
        spare = sp_min(spare, spare_on_circle(region, tube, tangencies));
    }
    return spare + tangencies;
}

/* Whether the surface rests on an arc of less than 45 degrees. */
static bool is_shallow(const sp_region *region, const sp_surface *surface)
{
    coordinate which = surface->kind == SP_TORUS ? AROUND_TUBE : AROUND_AXIS;

    return (surface->kind == SP_CYLINDER || surface->kind == SP_TORUS) &&
           find_stations(region, surface, which).span < SP_PI / 4;
}

/* At the crest of a wave a cylinder fits a long way, and is then left quickly. */
bool sp_fades_out(const sp_region *region, const sp_surface *surface)
{
    bool suspect = is_shallow(region, surface) && count_tangencies(region, surface) == 0;
    double clear_margin = suspect ? 300 : 20; /* tolerances */
    const sp_skin *skin = region->atlas->skin;
    int beyond = 0, near = 0;

    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners; i++) {
            if (!(facet->fold[i] < region->atlas->angles.smooth) ||
                region->has_facet[facet->across[i]])
                continue;
            const sp_facet *next = &skin->facets.at[facet->across[i]];
            beyond++;
            near += sp_region_misfit(region, next, surface) < clear_margin * next->tolerance;
        }
    }
    return 3 * near > beyond;
}

/* Whether the region ends at this edge in a fold that a curved surface might smooth. */
static bool is_soft_rim(const sp_region *region, const sp_facet *facet, int edge)
{
    return facet->fold[edge] < region->atlas->angles.soft &&
           !region->has_facet[facet->across[edge]];
}

static bool is_on_soft_rim(const sp_region *region, int vertex)
{
    const sp_skin *skin = region->atlas->skin;
    const int *around = sp_groups_items(&skin->around, vertex);

    for (int k = 0; k < sp_groups_size(&skin->around, vertex); k++) {
        const sp_facet *facet = &skin->facets.at[around[k]];
        int after = sp_facet_place(facet, vertex);
        int before = (after + facet->corners - 1) % facet->corners;
        if (region->has_facet[around[k]] &&
            (is_soft_rim(region, facet, after) || is_soft_rim(region, facet, before)))
            return true;
    }
    return false;
}

/* Whether an edge is inside the region, and ends on none of its soft folds. */
static bool is_clear_of_folds(const sp_region *region, const sp_facet *facet, int edge)
{
    return facet->across[edge] >= 0 && region->has_facet[facet->across[edge]] &&
           !is_on_soft_rim(region, facet->vertex[edge]) &&
           !is_on_soft_rim(region, facet->vertex[sp_facet_next(facet, edge)]);
}

/* A mesher divides a facet of a curved surface only between nodes on its folds, bends no edge
 * within it, and makes no such facet among neighbours that are all bent. */
bool sp_is_truly_flat(const sp_region *region)
{
    const sp_facet *facets = region->atlas->skin->facets.at;
    bool beside_straight = false, beside_bent = false;

    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners; i++) {
            if (facet->bent[i] || is_clear_of_folds(region, facet, i))
                return true;
            if (is_soft_rim(region, facet, i)) {
                beside_bent |= sp_facet_is_bent(&facets[facet->across[i]]);
                beside_straight |= !sp_facet_is_bent(&facets[facet->across[i]]);
            }
        }
    }
    if (sp_region_has_inner_vertex(region))
        return true;
    return !beside_straight && !(beside_bent && region->points.count == 3);
}

/* The greatest angle through which the surface turns along an edge of the facet. */
static double arc_spanned(const sp_skin *skin, const sp_facet *facet, const sp_surface *surface)
{
    double arc = 0, start[3], end[3];

    for (int i = 0; i < facet->corners; i++) {
        sp_primitive_offset(surface, sp_skin_node(skin, facet->vertex[i]), start);
        sp_primitive_offset(surface, sp_skin_node(skin, facet->vertex[sp_facet_next(facet, i)]),
                            end);
        arc = fmax(arc, sp_angle_between(start, end));
    }
    return arc;
}

/* A misfit d over a length l is a slope of about 2 d / l. If rounding explains it, l is that of
 * the whole surface; if not, the true surface may ripple from facet to facet. With nothing to
 * spare, a parabola would do as well as the arc a: their curvatures differ by about a^2 / 8. */
void sp_assign_doubt(const sp_region *region, const sp_surface *surface, int spare)
{
    double centre[3], extent = 2 * sp_samples_centre(&region->points, centre);
    double radius = fabs(surface->kind == SP_TORUS ? surface->second : surface->radius);
    double guessed = spare == 0 ? 1 : spare == 1 ? 0.25 : 0;

    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        double arc = arc_spanned(region->atlas->skin, facet, surface);
        double length = fmin(surface->misfit > facet->tolerance ? facet->size : extent, 2 * radius);
        region->atlas->cover[region->facets.at[k]].doubt =
            fmin(4 * surface->misfit / length + guessed * arc * arc / 16, 1);
    }
}

#include "geometry/region.h"

#include <stdlib.h>

#include "base/vector.h"
#include "geometry/guess.h"

sp_status sp_region_new(sp_atlas *atlas, sp_region *region, sp_error *err)
{
    const sp_skin *skin = atlas->skin;

    *region = (sp_region){ .atlas = atlas, .err = err };
    region->has_facet = sp_alloc((size_t)skin->facets.count, sizeof *region->has_facet, err);
    region->uses = sp_alloc_ints((size_t)skin->topology->first[1], 0, err);
    return err->status;
}

void sp_region_free(sp_region *region)
{
    sp_list_clear(&region->facets);
    sp_list_clear(&region->nodes);
    sp_list_clear(&region->points);
    sp_list_clear(&region->normals);
    free(region->has_facet);
    free(region->uses);
}

bool sp_region_may_take(const sp_region *region, int facet)
{
    return facet >= 0 && region->atlas->cover[facet].surface < 0 && !region->has_facet[facet];
}

static sp_status push_sample(sp_samples *list, const double x[3], sp_error *err)
{
    return SP_PUSH(list, err, (sp_sample){ { x[0], x[1], x[2] } });
}

void sp_region_add(sp_region *region, int facet)
{
    const sp_skin *skin = region->atlas->skin;
    int nodes[8], count = sp_facet_samples(&skin->facets.at[facet], region->trusting, nodes);

    if (region->err->status != SP_OK || SP_PUSH(&region->facets, region->err, facet) != SP_OK)
        return;
    region->has_facet[facet] = true;
    for (int i = 0; i < count; i++)
        if (region->uses[nodes[i]]++ == 0 &&
            push_sample(&region->points, sp_skin_node(skin, nodes[i]), region->err) == SP_OK)
            (void)SP_PUSH(&region->nodes, region->err, nodes[i]);
    for (int i = 0; i < skin->facets.at[facet].corners; i++)
        push_sample(&region->normals, skin->facets.at[facet].edge_normal[i], region->err);
}

void sp_region_shrink(sp_region *region, int count)
{
    while (region->facets.count > count) {
        int last = --region->facets.count, nodes[8];
        int samples = sp_facet_samples(sp_region_facet(region, last), region->trusting, nodes);
        region->has_facet[region->facets.at[last]] = false;
        region->normals.count =
            sp_max(region->normals.count - sp_region_facet(region, last)->corners, 0);
        for (int i = 0; i < samples; i++)
            region->uses[nodes[i]]--;
    }
    while (region->nodes.count > 0 && region->uses[region->nodes.at[region->nodes.count - 1]] == 0)
        region->nodes.count--;
    region->points.count = region->nodes.count;
}

void sp_region_flood(sp_region *region, int seed, double angle, int points)
{
    sp_region_shrink(region, 0);
    sp_region_add(region, seed);
    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners && region->points.count < points; i++)
            if (facet->fold[i] < angle && sp_region_may_take(region, facet->across[i]))
                sp_region_add(region, facet->across[i]);
    }
}

bool sp_region_has_inner_vertex(const sp_region *region)
{
    for (int k = 0; k < region->nodes.count; k++) {
        int node = region->nodes.at[k];
        if (region->uses[node] == sp_groups_size(&region->atlas->skin->around, node))
            return true;
    }
    return false;
}

/* A flat facet has the normal of its surface at the centre of the circle through its corners. */
static void circumcentre(const sp_skin *skin, const sp_facet *facet, double centre[3])
{
    double base[3][3], dual[3][3];

    sp_copy(sp_skin_node(skin, facet->vertex[0]), centre);
    for (int i = 0; i < 2; i++)
        sp_subtract(sp_skin_node(skin, facet->vertex[i + 1]), centre, base[i]);
    sp_copy(facet->normal, base[2]);
    if (sp_dual_basis(base, dual) != 0)
        for (int i = 0; i < 2; i++)
            sp_add_scaled(sp_dot(base[i], base[i]) / 2, dual[i], centre);
}

static sp_normals gather_normals(const sp_region *region)
{
    const sp_skin *skin = region->atlas->skin;
    sp_normals normals = { .centre = { 0 } };

    sp_samples_centre(&region->points, normals.centre);
    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        double centre[3];
        if (!sp_facet_is_bent(facet)) {
            circumcentre(skin, facet, centre);
            sp_normals_add(&normals, centre, facet->normal);
            continue;
        }
        for (int i = 0; i < facet->corners; i++)
            if (facet->middle[i] >= 0)
                sp_normals_add(&normals, sp_skin_node(skin, facet->middle[i]),
                               facet->edge_normal[i]);
    }
    return normals;
}

/* A fillet or chamfer mostly shares its axis with a surface beside it. */
static bool borrow_axis(const sp_region *region, sp_surface *axis)
{
    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners; i++) {
            if (facet->across[i] < 0 || region->atlas->cover[facet->across[i]].surface < 0)
                continue;
            *axis = *sp_atlas_surface(region->atlas, facet->across[i]);
            if (axis->kind == SP_CYLINDER || axis->kind == SP_CONE || axis->kind == SP_TORUS)
                return true;
        }
    }
    return false;
}

bool sp_region_fit(const sp_region *region, sp_surface_kind kind, sp_surface *surface)
{
    sp_surface guess[SP_AXES_MAX + 1];
    double least = INFINITY;

    if (region->err->status != SP_OK || region->points.count < sp_primitive_freedoms(kind))
        return false;
    if (kind == SP_PLANE) {
        *surface = (sp_surface){ .kind = SP_PLANE };
        sp_samples_centre(&region->points, surface->origin);
        sp_copy(sp_region_facet(region, 0)->normal, surface->axis);
        return isfinite(sp_primitive_refine(surface, &region->points));
    }
    sp_normals normals = gather_normals(region);
    int count = sp_guess_axes(&normals, kind, guess);
    count += (kind == SP_CONE || kind == SP_TORUS) && borrow_axis(region, &guess[count]);
    for (int k = 0; k < count; k++) {
        guess[k].kind = kind;
        guess[k].misfit = 0;
        if (!sp_guess_profile(&guess[k], &region->points))
            continue;
        double misfit = sp_primitive_refine(&guess[k], &region->points);
        if (misfit < least) {
            least = misfit;
            *surface = guess[k];
        }
    }
    return isfinite(least);
}

double sp_region_misfit(const sp_region *region, const sp_facet *facet, const sp_surface *surface)
{
    int nodes[8], count = sp_facet_samples(facet, region->trusting, nodes);
    double misfit = 0, normal[3];

    for (int i = 0; i < count; i++) {
        const double *x = sp_skin_node(region->atlas->skin, nodes[i]);
        misfit = fmax(misfit, fabs(sp_primitive_offset(surface, x, normal)));
    }
    return misfit;
}

/* The nodes must be within `tolerance`. That is also so of a lid on a cylinder, and of the faces
 * of a box in a sphere, so the facet must face the surface's way and span no great arc. */
static bool facet_lies_on(const sp_region *region, const sp_facet *facet, const sp_surface *surface,
                          double tolerance)
{
    const sp_skin *skin = region->atlas->skin;
    double normal[4][3];

    if (sp_region_misfit(region, facet, surface) > tolerance)
        return false;
    sp_primitive_offset(surface, facet->centre, *normal);
    if (!(fabs(sp_dot(*normal, facet->normal)) > sqrt(0.5)))
        return false;
    if (surface->kind == SP_PLANE || region->trusting)
        return true;
    for (int i = 0; i < facet->corners; i++)
        sp_primitive_offset(surface, sp_skin_node(skin, facet->vertex[i]), normal[i]);
    for (int i = 0; i < facet->corners; i++)
        if (!facet->bent[i] && sp_angle_between(normal[i], normal[sp_facet_next(facet, i)]) >
                                   1.45 * region->atlas->angles.soft)
            return false;
    return true;
}

bool sp_region_lies_on(const sp_region *region, const sp_surface *surface, double slack)
{
    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        if (!facet_lies_on(region, facet, surface, fmax(facet->tolerance, slack * facet->size)))
            return false;
    }
    return true;
}

/* Take in the neighbours that are within `reach` tolerances, until the region has doubled, and
 * refit. It is all undone, and false is returned, unless the region then lies on the surface. */
static bool spread(sp_region *region, sp_surface *surface, double reach)
{
    const sp_facet *facets = region->atlas->skin->facets.at;
    int before = region->facets.count;
    sp_surface refitted = *surface;

    for (int k = 0; k < region->facets.count && region->facets.count <= 2 * before; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners; i++) {
            int next = facet->across[i];
            if (facet->fold[i] < fmax(region->atlas->angles.sharp, 1e-2) &&
                sp_region_may_take(region, next) &&
                facet_lies_on(region, &facets[next], surface, reach * facets[next].tolerance))
                sp_region_add(region, next);
        }
    }
    if (region->facets.count == before)
        return false;
    sp_primitive_refine(&refitted, &region->points);
    if (sp_region_lies_on(region, &refitted, 0))
        *surface = refitted;
    else if (reach > 1)
        sp_region_shrink(region, before);
    return region->facets.count > before;
}

/* A fit to rounded nodes strays beyond them, so a wider reach is tried before giving up. */
void sp_region_grow(sp_region *region, sp_surface *surface)
{
    while (spread(region, surface, 1) || spread(region, surface, 3) || spread(region, surface, 10))
        continue;
}

void sp_region_claim(const sp_region *region, sp_surface *surface)
{
    sp_atlas *atlas = region->atlas;
    double normal[3];

    for (int p = 0; surface->kind != SP_FREE_FORM && p < region->points.count; p++)
        surface->misfit = fmax(surface->misfit,
                               fabs(sp_primitive_offset(surface, region->points.at[p].x, normal)));
    if (SP_PUSH(&atlas->surfaces, region->err, *surface) != SP_OK)
        return;
    for (int k = 0; k < region->facets.count; k++)
        atlas->cover[region->facets.at[k]].surface = atlas->surfaces.count - 1;
}

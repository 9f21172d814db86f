#include "geometry/freeform.h"

#include "base/vector.h"

/* A slope changes the stress by twice itself. Two fits to the same nodes differ by less than
 * their errors, so half as much again is allowed. */
enum { DOUBT_PER_SLOPE = 3 };

/* The sum over the facets of the square of each one's greatest fold within the patch. */
static double squared_folds(const sp_region *patch)
{
    double sum = 0;

    for (int k = 0; k < patch->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(patch, k);
        double greatest = 0;
        for (int i = 0; i < facet->corners; i++)
            if (facet->fold[i] < patch->atlas->angles.smooth && patch->has_facet[facet->across[i]])
                greatest = fmax(greatest, facet->fold[i]);
        sum += greatest * greatest;
    }
    return sum;
}

enum { DIRECTIONS_MAX = 6 };

/* Distinct normals, counted no further than is needed. */
typedef struct {
    int count;
    double normal[DIRECTIONS_MAX][3];
} directions;

static void note_direction(directions *seen, const double normal[3])
{
    for (int k = 0; k < seen->count; k++)
        if (sp_distance(seen->normal[k], normal) < 5e-3)
            return;
    if (seen->count < DIRECTIONS_MAX)
        sp_copy(normal, seen->normal[seen->count++]);
}

/* Fewer than four flats are a roof or a chamfer as likely as a curve. */
static bool shows_curvature(const sp_region *patch)
{
    directions seen = { 0 };

    for (int k = 0; k < patch->facets.count; k++) {
        if (sp_facet_is_bent(sp_region_facet(patch, k)))
            return true;
        note_direction(&seen, sp_region_facet(patch, k)->normal);
    }
    return seen.count >= 4;
}

static sp_chart_request chart_request(const sp_region *region, int vertex, const double *normal,
                                      int degree)
{
    return (sp_chart_request){ .points = &region->points,
                               .normals = &region->normals,
                               .origin = sp_skin_node(region->atlas->skin, vertex),
                               .normal = normal,
                               .degree = degree,
                               .rounding = region->atlas->skin->rounding };
}

/* One chart for the whole patch. Five lines along any prism lie on a quadric, so it takes six. */
bool sp_claim_quadric(const sp_region *patch)
{
    sp_atlas *atlas = patch->atlas;
    const sp_facet *first = sp_region_facet(patch, 0);
    sp_chart_request request = chart_request(patch, first->vertex[0], first->normal, 2);
    directions seen = { 0 };
    double normal[3], centre[3], misfit = 0;
    sp_chart chart;

    if (!sp_chart_fit(&request, &chart))
        return false;
    for (int p = 0; p < patch->points.count; p++) {
        misfit = fmax(misfit, fabs(sp_chart_offset(&chart, patch->points.at[p].x, normal)));
        note_direction(&seen, normal);
    }
    if (!(misfit <= 2 * first->tolerance) || seen.count < DIRECTIONS_MAX)
        return false;
    /* A pair of planes is a quadric too. */
    for (int k = 0; k < patch->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(patch, k);
        sp_chart_offset(&chart, facet->centre, normal);
        if (!(sp_angle_between(normal, facet->normal) < atlas->angles.soft))
            return false;
    }
    int index = atlas->charts.count;
    double doubt = 4 * misfit / sp_samples_centre(&patch->points, centre);
    for (int k = 0; k < patch->facets.count; k++)
        atlas->cover[patch->facets.at[k]] = (sp_cover){ -1, { index, index, index, index }, doubt };
    if (SP_PUSH(&atlas->charts, patch->err, chart) == SP_OK)
        sp_region_claim(patch, &(sp_surface){ .kind = SP_FREE_FORM, .misfit = misfit });
    return true;
}

/* The facets at a vertex that are joined smoothly to the seed, and, added to zero, their mean
 * normal. */
static void gather_fan(sp_region *stencil, int seed, int vertex, double normal[3])
{
    sp_region_flood(stencil, seed, 0, 0);
    for (int k = 0; k < stencil->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(stencil, k);
        sp_add_scaled(1, facet->normal, normal);
        for (int i = 0; i < facet->corners; i++)
            if ((facet->vertex[i] == vertex || facet->vertex[sp_facet_next(facet, i)] == vertex) &&
                facet->fold[i] < stencil->atlas->angles.smooth &&
                sp_region_may_take(stencil, facet->across[i]))
                sp_region_add(stencil, facet->across[i]);
    }
    sp_normalise(normal);
}

/* Spread as far as a fit needs, but not around to where the surface has no height. */
static void widen(sp_region *stencil, const double normal[3])
{
    const sp_skin *skin = stencil->atlas->skin;
    int wanted = skin->curved ? 45 : 32;

    for (int k = 0; k < stencil->facets.count && stencil->points.count < wanted; k++) {
        const sp_facet *facet = sp_region_facet(stencil, k);
        for (int i = 0; i < facet->corners; i++)
            if (facet->fold[i] < stencil->atlas->angles.smooth &&
                sp_region_may_take(stencil, facet->across[i]) &&
                sp_dot(skin->facets.at[facet->across[i]].normal, normal) > 0.4)
                sp_region_add(stencil, facet->across[i]);
    }
}

/* The share by which the stress on a facet would differ between two charts. */
static double disagreement(const sp_facet *facet, const sp_chart *a, const sp_chart *b)
{
    double first[3], second[3], foot[3], angle = 0;
    const double *places[] = { foot, a->origin };
    double offset = sp_chart_offset(a, facet->centre, first);

    sp_copy(facet->centre, foot);
    sp_add_scaled(-offset, first, foot);
    for (int k = 0; k < SP_COUNT(places); k++) {
        sp_chart_offset(a, places[k], first);
        sp_chart_offset(b, places[k], second);
        angle = fmax(angle, sp_angle_between(first, second));
    }
    return fmin(DOUBT_PER_SLOPE * angle, 1);
}

/* If a known surface at the vertex has nearly this normal, it is tangent: take its normal. */
static bool adopt_normal(const sp_atlas *atlas, int vertex, double within, double normal[3])
{
    const int *around = sp_groups_items(&atlas->skin->around, vertex);

    for (int k = 0; k < sp_groups_size(&atlas->skin->around, vertex); k++) {
        if (atlas->cover[around[k]].surface < 0 ||
            sp_atlas_surface(atlas, around[k])->kind == SP_FREE_FORM)
            continue;
        double known[3];
        sp_primitive_offset(sp_atlas_surface(atlas, around[k]), sp_skin_node(atlas->skin, vertex),
                            known);
        double cosine = sp_dot(known, normal);
        if (fabs(cosine) > cos(within)) {
            for (int i = 0; i < 3; i++)
                normal[i] = cosine < 0 ? -known[i] : known[i];
            return true;
        }
    }
    return false;
}

/* Give the fan about a vertex its chart, and the doubt that a cruder fit casts on it. */
static bool chart_vertex(sp_region *stencil, int seed, int vertex)
{
    sp_atlas *atlas = stencil->atlas;
    double normal[3] = { 0 };
    sp_chart_request request = chart_request(stencil, vertex, normal, 3);
    sp_chart crude, chart;

    gather_fan(stencil, seed, vertex, normal);
    int fan = stencil->facets.count;
    widen(stencil, normal);
    if (!sp_chart_fit(&request, &crude))
        return false;
    sp_chart_offset(&crude, request.origin, normal);
    request.normal_is_exact = adopt_normal(atlas, vertex, atlas->angles.smooth / 3, normal);
    request.degree = SP_CHART_DEGREE_MAX;
    if (!sp_chart_fit(&request, &chart))
        return false;
    double doubt = 0;
    for (int k = 0; k < fan; k++)
        doubt = fmax(doubt, disagreement(sp_region_facet(stencil, k), &chart, &crude));
    for (int k = 0; k < fan; k++) {
        const sp_facet *facet = sp_region_facet(stencil, k);
        sp_cover *cover = &atlas->cover[stencil->facets.at[k]];
        cover->chart[sp_facet_place(facet, vertex)] = atlas->charts.count;
        cover->doubt = fmax(cover->doubt, doubt);
    }
    return SP_PUSH(&atlas->charts, stencil->err, chart) == SP_OK;
}

/* Raise a facet's doubt to what its own charts cast on each other, and `misfit` to how far they
 * are from its midside nodes. False if they stray so far from it that it is the better guess. */
static bool check_charts(sp_atlas *atlas, int f, double *misfit)
{
    const sp_facet *facet = &atlas->skin->facets.at[f];
    sp_cover *cover = &atlas->cover[f];
    double worst = 0;
    bool near = true;

    for (int i = 0; i < facet->corners; i++) {
        int next = sp_facet_next(facet, i);
        const sp_chart *a = &atlas->charts.at[cover->chart[i]];
        const sp_chart *b = &atlas->charts.at[cover->chart[next]];
        double x[3], first[3], second[3];
        for (int c = 0; c < 3; c++)
            x[c] = facet->bent[i] ? sp_skin_node(atlas->skin, facet->middle[i])[c]
                                  : (a->origin[c] + b->origin[c]) / 2;
        double from_a = sp_chart_offset(a, x, first), from_b = sp_chart_offset(b, x, second);
        if (facet->bent[i])
            worst = fmax(worst, fabs(from_a + from_b) / 2);
        cover->doubt = fmax(cover->doubt, disagreement(facet, a, b));
        near &=
            sp_angle_between(first, second) < atlas->angles.smooth &&
            fabs(from_a - from_b) < sp_distance(a->origin, b->origin) * atlas->angles.smooth / 8;
    }
    near &= worst < facet->size / 200;
    if (near)
        *misfit = fmax(*misfit, worst);
    return near;
}

/* On a rough surface the fits disagree by as much as the facets do. */
static bool fit_vertices(const sp_region *patch, sp_region *stencil, sp_surface *surface)
{
    sp_atlas *atlas = patch->atlas;
    double squared_slopes = 0;
    bool bent = false;

    for (int k = 0; k < patch->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(patch, k);
        int f = patch->facets.at[k];
        for (int i = 0; i < facet->corners; i++)
            if (atlas->cover[f].chart[i] < 0 && !chart_vertex(stencil, f, facet->vertex[i]))
                return false;
    }
    for (int k = 0; k < patch->facets.count; k++) {
        int f = patch->facets.at[k];
        if (!check_charts(atlas, f, &surface->misfit))
            atlas->cover[f].chart[0] = -1;
        squared_slopes += pow(atlas->cover[f].doubt / DOUBT_PER_SLOPE, 2);
        bent |= sp_facet_is_bent(sp_region_facet(patch, k));
    }
    return bent || squared_slopes < squared_folds(patch);
}

void sp_claim_free_form(const sp_region *patch, sp_region *stencil)
{
    sp_surface surface = { .kind = SP_FREE_FORM };

    if (!shows_curvature(patch) || sp_claim_quadric(patch))
        return;
    if (fit_vertices(patch, stencil, &surface))
        sp_region_claim(patch, &surface);
    else
        for (int k = 0; k < patch->facets.count; k++)
            patch->atlas->cover[patch->facets.at[k]] = sp_no_cover;
}

/* Where its edges are bent, a parabola stands for some arc a, whose curvature differs from it by
 * about a^2 / 8. */
void sp_claim_as_given(const sp_region *patch)
{
    sp_region_claim(patch, &(sp_surface){ .kind = SP_FREE_FORM });
    for (int k = 0; k < patch->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(patch, k);
        double *doubt = &patch->atlas->cover[patch->facets.at[k]].doubt;
        for (int i = 0; sp_facet_is_bent(facet) && i < facet->corners; i++)
            *doubt = fmax(*doubt, pow(sp_angle_between(facet->normal, facet->edge_normal[i]), 2));
    }
}

/* The smooth surface of the boundary through a point. */
#include <stdlib.h>

#include "base/text.h"
#include "base/vector.h"
#include "geometry/selection.h"
#include "geometry/skin.h"
#include "mesh/locate.h"

/* In degrees. Flat facets fold by 30 on a circle of twelve; curved ones hardly fold at all. */
static const double fold_of_flat = 35, fold_of_curved = 20;

/* A fold within this factor of the chosen angle could be either an edge or a curved surface. */
static const double doubtful = 1.5;

/* In sizes of a facet: how far the true surface may be from it, and what is as good as on it. */
static const double reach = 0.15, touch = 1e-3;

static double distance_to(const sp_field *mapping, const sp_facet *facet, const double x[3])
{
    sp_piece piece = sp_entity_piece(mapping->topology, facet->entity);
    double xi[3], to_centre = sp_distance(facet->centre, x);

    if (facet->interface)
        return INFINITY;
    if (to_centre > 2 * facet->size)
        return to_centre;
    sp_shape_centre(piece.shape, xi);
    return sp_mapping_invert(mapping, &piece, x, xi);
}

/* Mark what is reached from `start` across folds of at most `limit` degrees. Returns the fold
 * that came nearest to the limit, as a ratio. */
static double flood(const sp_skin *skin, int start, double limit, bool *reached, sp_error *err)
{
    sp_ints stack = { 0 };
    double closest = INFINITY;

    reached[start] = true;
    SP_PUSH(&stack, err, start);
    while (stack.count > 0) {
        const sp_facet *facet = &skin->facets.at[stack.at[--stack.count]];
        for (int i = 0; i < facet->corners; i++) {
            double fold = facet->fold[i] * 180 / SP_PI;
            int next = facet->across[i];
            if (next < 0 || reached[next])
                continue;
            if (fabs(log(fold / limit)) < fabs(log(closest)))
                closest = fold / limit;
            reached[next] = fold <= limit && SP_PUSH(&stack, err, next) == SP_OK;
        }
    }
    free(stack.at);
    return closest;
}

static void select_from(const sp_skin *skin, const double *distance, int nearest, const char *where,
                        double feature_angle, sp_selection *selection, sp_error *err)
{
    const sp_facet *facets = skin->facets.at;
    double usual = skin->curved ? fold_of_curved : fold_of_flat;
    bool *reached = sp_alloc((size_t)skin->facets.count, sizeof *reached, err);

    if (!reached)
        return;
    double closest = flood(skin, nearest, feature_angle < 0 ? usual : feature_angle, reached, err);
    for (int f = 0; f < skin->facets.count; f++)
        if (reached[f])
            SP_PUSH(&selection->entities, err, facets[f].entity);
        else if (distance[f] <= distance[nearest] + touch * facets[nearest].size)
            sp_fail(err, SP_EINPUT,
                    "the point %s is where two surfaces meet; give one well inside the surface",
                    where);
    free(reached);
    if (err->status == SP_OK && feature_angle < 0 && closest < doubtful && closest > 1 / doubtful)
        sp_say(err, SP_WARNING,
               "the surface through %s %s a fold of %.0f degrees; check its area with -v, and set "
               "--feature-angle",
               where, closest > 1 ? "ends at" : "goes on across", closest * usual);
}

bool sp_select_surface(const sp_domain *domain, const char *where, double feature_angle,
                       sp_selection *selection, sp_error *err)
{
    sp_skin skin = { 0 };
    double x[3], *distance = NULL;
    int nearest = 0;

    if (sp_text_numbers(where, x, 3) != 3)
        return false;
    selection->dim = domain->topology.dim - 1;
    if (sp_skin_build(&domain->geometry, domain->driven, &skin, err) == SP_OK)
        distance = sp_alloc((size_t)skin.facets.count, sizeof *distance, err);
    for (int f = 0; distance && f < skin.facets.count; f++) {
        distance[f] = distance_to(&domain->geometry, &skin.facets.at[f], x);
        if (distance[f] < distance[nearest])
            nearest = f;
    }
    const sp_facet *facet = distance ? &skin.facets.at[nearest] : NULL;
    if (facet && distance[nearest] <= reach * facet->size)
        select_from(&skin, distance, nearest, where, feature_angle, selection, err);
    else if (facet)
        sp_fail(err, SP_EINPUT,
                "the point %s is not on the boundary; the nearest face is at (%g, %g, %g)", where,
                facet->centre[0], facet->centre[1], facet->centre[2]);
    free(distance);
    sp_skin_free(&skin);
    return true;
}

/* A connected set of facets that have no surface yet, and the search for one that fits it. */
#ifndef SP_GEOMETRY_REGION_H
#define SP_GEOMETRY_REGION_H

#include "geometry/atlas.h"

typedef struct {
    sp_atlas *atlas;
    sp_error *err; /* after a failure the region stops growing */
    bool trusting; /* midside nodes of straight edges count as on the surface */
    sp_ints facets;
    sp_ints nodes;      /* the samples of the facets, each once */
    sp_samples points;  /* their places */
    sp_samples normals; /* of the facets, at the middle of each edge */
    bool *has_facet;
    int *uses; /* for each node, how many of the facets have it as a sample */
} sp_region;

/* An empty region. Free it in either case. */
sp_status sp_region_new(sp_atlas *atlas, sp_region *region, sp_error *err);
void sp_region_free(sp_region *region);

static inline const sp_facet *sp_region_facet(const sp_region *region, int k)
{
    return &region->atlas->skin->facets.at[region->facets.at[k]];
}

/* Whether a facet, which may be -1, has no surface and is not in the region. */
bool sp_region_may_take(const sp_region *region, int facet);

void sp_region_add(sp_region *region, int facet);

/* Keep only the first `count` facets. */
void sp_region_shrink(sp_region *region, int count);

/* Start again from one facet, and spread across folds below `angle` until there are so many
 * points, or no more facets to take. */
void sp_region_flood(sp_region *region, int seed, double angle, int points);

/* Whether some vertex has the region all around it. */
bool sp_region_has_inner_vertex(const sp_region *region);

/* The surface of this kind that is nearest to the region's points. False if none is found. */
bool sp_region_fit(const sp_region *region, sp_surface_kind kind, sp_surface *surface);

/* The furthest that a sample of any one facet is from a surface. */
double sp_region_misfit(const sp_region *region, const sp_facet *facet, const sp_surface *surface);

/* Whether every facet lies on the surface, to within rounding or the share `slack` of its size. */
bool sp_region_lies_on(const sp_region *region, const sp_surface *surface, double slack);

/* Take in all the facets that can be reached on the surface, which is refitted to them. */
void sp_region_grow(sp_region *region, sp_surface *surface);

/* Enter the surface in the atlas as that of the region's facets, and measure a primitive's
 * `misfit`. */
void sp_region_claim(const sp_region *region, sp_surface *surface);

#endif

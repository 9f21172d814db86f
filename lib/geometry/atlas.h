/* The true surfaces of a skin, and which of them each facet lies on. */
#ifndef SP_GEOMETRY_ATLAS_H
#define SP_GEOMETRY_ATLAS_H

#include "geometry/chart.h"
#include "geometry/skin.h"

/* In radians. The more is known of a surface, the coarser its facets may be. */
typedef struct {
    double sharp;  /* a greater fold is an edge, whatever the nodes lie on */
    double soft;   /* across a smaller one a cylinder, cone, sphere or torus is looked for */
    double facet;  /* the widest arc that a flat strip may stand for */
    double smooth; /* a smaller fold is smoothed even if no such surface is found */
} sp_angles;

typedef struct {
    int surface;  /* -1 until it is known */
    int chart[4]; /* of each corner, on a free-form surface; the first is -1 without a fit */
    double doubt;
} sp_cover;

extern const sp_cover sp_no_cover;

typedef struct {
    const sp_skin *skin;
    sp_angles angles;
    SP_LIST(sp_surface) surfaces;
    SP_LIST(sp_chart) charts;
    sp_cover *cover; /* for each facet */
} sp_atlas;

/* An atlas without surfaces. `feature_angle` is in degrees, or negative to choose by the mesh.
 * It borrows the skin. Free it in either case. */
sp_status sp_atlas_new(const sp_skin *skin, double feature_angle, sp_atlas *atlas, sp_error *err);
void sp_atlas_free(sp_atlas *atlas);

static inline const sp_surface *sp_atlas_surface(const sp_atlas *atlas, int facet)
{
    return &atlas->surfaces.at[atlas->cover[facet].surface];
}

/* Whether nothing is known of a facet's surface but what the deck's element makes it. */
static inline bool sp_atlas_is_as_given(const sp_atlas *atlas, int facet)
{
    return sp_atlas_surface(atlas, facet)->kind == SP_FREE_FORM && atlas->cover[facet].chart[0] < 0;
}

/* A place on the skin, as the weights of some vertices. */
typedef struct {
    int count;
    int vertex[4];
    double weight[4];
} sp_blend;

/* The signed distance of x from the surface of a facet, and the unit normal, of either sign.
 * x is near the place `blend`, whose vertices are corners of the facet. */
double sp_atlas_offset(const sp_atlas *atlas, int facet, const sp_blend *blend, const double x[3],
                       double normal[3]);

enum { SP_CARRIERS_MAX = 3 };

/* Facets, one for each of the surfaces that meet at an angle at some place, the surest first. */
typedef struct {
    int count;
    int facet[SP_CARRIERS_MAX];
} sp_carriers;

/* Those of a vertex or edge, judged at x. A surface that is tangent to the others is left out:
 * rounding would move its intersection with them far. */
sp_carriers sp_atlas_carriers(const sp_atlas *atlas, int entity, const sp_blend *blend,
                              const double x[3]);

/* Move x to the nearest point that is on all the carriers. It stays if there is none near. */
void sp_atlas_project(const sp_atlas *atlas, const sp_carriers *carriers, const sp_blend *blend,
                      double x[3]);

#endif

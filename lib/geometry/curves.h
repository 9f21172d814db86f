/* The course of each edge of the skin within its surfaces. */
#ifndef SP_GEOMETRY_CURVES_H
#define SP_GEOMETRY_CURVES_H

#include "geometry/atlas.h"
#include "model/model.h"

typedef struct {
    const sp_atlas *atlas;
    unsigned *mark; /* for each facet; it differs between those that are held or loaded unalike */
} sp_curves;

/* Borrows the atlas. Free it in either case. */
sp_status sp_curves_find(const sp_atlas *atlas, const sp_model *model, sp_curves *curves,
                         sp_error *err);
void sp_curves_free(sp_curves *curves);

/* Whether an edge parts two surfaces, or two areas that are held or loaded unalike. */
bool sp_curves_is_outline(const sp_curves *curves, int edge);

/* How far the middle of an edge is from that of its chord, as its midside node says or else the
 * outline that it is part of. Zero if neither says. It is yet to be moved onto the surfaces. */
void sp_curves_bulge(const sp_curves *curves, int edge, double bulge[3]);

/* The point at the share t of the length of a circular arc, given by its ends and the bulge of
 * its middle. The part of that along the chord is not used. */
void sp_arc_point(const double start[3], const double end[3], const double bulge[3], double t,
                  double x[3]);

#endif

/* First guesses at a surface, from which least squares can find it. */
#ifndef SP_GEOMETRY_GUESS_H
#define SP_GEOMETRY_GUESS_H

#include "geometry/primitive.h"

/* What the normals of a piece of surface say of its axis. Start from { 0 } with a `centre` near
 * the piece. */
typedef struct {
    double centre[3];
    /* Sums over the normals n at places x, with the moment m = (x - centre) x n. */
    double n[3], nn[3][3], nm[3][3], mm[3][3];
} sp_normals;

void sp_normals_add(sp_normals *normals, const double x[3], const double normal[3]);

enum { SP_AXES_MAX = 2 };

/* Likely axes for a curved surface of this kind, as the origin and axis of surfaces that are
 * otherwise empty. Returns how many. */
int sp_guess_axes(const sp_normals *normals, sp_surface_kind kind, sp_surface axes[SP_AXES_MAX]);

/* Complete a curved surface, whose kind and axis are set, so that it passes near the points.
 * A cylinder needs only the direction, a sphere nothing. False if the points do not allow it. */
bool sp_guess_profile(sp_surface *surface, const sp_samples *points);

#endif

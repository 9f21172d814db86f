/* Planes, cylinders, cones, spheres and tori: distance from them, and fitting them to points. */
#ifndef SP_GEOMETRY_PRIMITIVE_H
#define SP_GEOMETRY_PRIMITIVE_H

#include <stdbool.h>

#include "model/surfaces.h"

typedef struct {
    double x[3];
} sp_sample;

typedef SP_LIST(sp_sample) sp_samples;

/* The place of x about the axis through `origin`. */
typedef struct {
    double along, radius;
    double outward[3]; /* unit */
} sp_meridian;

sp_meridian sp_meridian_at(const sp_surface *surface, const double x[3]);

/* The signed distance of x from the surface, and its gradient, the unit normal. */
double sp_primitive_offset(const sp_surface *surface, const double x[3], double normal[3]);

/* How many numbers it takes to give a surface of this kind. */
int sp_primitive_freedoms(sp_surface_kind kind);

/* The mean of the points. Returns their root mean square distance from it. */
double sp_samples_centre(const sp_samples *points, double centre[3]);

/* Move a surface to the nearest least-squares fit. Returns the root mean square distance. */
double sp_primitive_refine(sp_surface *surface, const sp_samples *points);

#endif

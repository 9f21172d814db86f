/* What is known of the true boundary. The mapping itself is the model's `geometry` field; the
 * nodes keep the places that the deck gave them. */
#ifndef SP_MODEL_SURFACES_H
#define SP_MODEL_SURFACES_H

#include "base/memory.h"

typedef enum {
    SP_PLANE,
    SP_CYLINDER,
    SP_CONE,
    SP_SPHERE,
    SP_TORUS,
    SP_FREE_FORM /* smooth, and known only through the mapping */
} sp_surface_kind;

typedef struct {
    int kind;         /* sp_surface_kind */
    double origin[3]; /* a point of a plane or of an axis, or a centre */
    double axis[3];   /* unit; a plane's normal */
    double radius;    /* a cone's at its origin; a torus's of its centre line */
    double second;    /* a cone's gain in radius per unit of axis; a torus's radius of its tube */
    double misfit;    /* the furthest that a node which it was fitted to is from it */
    double moved;     /* the furthest that the deck's boundary was moved to reach it */
} sp_surface;

/* A side on the boundary, or between two materials; the latter is listed for one element. */
typedef struct {
    int element, side, surface;
    double doubt; /* the fraction by which the stress here may be off if the surface is not true */
} sp_surface_side;

/* An element whose mapping is, or was, invalid or badly distorted. */
typedef struct {
    int element;
    double quality;   /* its least Jacobian over its greatest, after any repair */
    double flattened; /* the share of their curvature that its sides gave up; 0 for none */
} sp_flaw;

typedef struct {
    SP_LIST(sp_surface) surfaces;
    SP_LIST(sp_surface_side) sides;
    SP_LIST(sp_flaw) flaws;
} sp_boundary;

#endif

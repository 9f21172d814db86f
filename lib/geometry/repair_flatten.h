/* The last resort of repair: taking curvature from the edges and faces that may not move. */
#ifndef SP_GEOMETRY_REPAIR_FLATTEN_H
#define SP_GEOMETRY_REPAIR_FLATTEN_H

#include "geometry/untangle.h"

typedef struct {
    sp_tangle *tangle;
    const sp_field *original;
    double *share; /* for each entity: what it has given up of its original curvature */
} sp_flattening;

/* Flatten in small steps until the element has this quality, or no curvature is left. */
sp_status sp_flatten(sp_flattening *flattening, int element, double quality, sp_error *err);

#endif

/* The distortion of some elements, as a function of some coefficients of their mapping. */
#ifndef SP_GEOMETRY_UNTANGLE_ENERGY_H
#define SP_GEOMETRY_UNTANGLE_ENERGY_H

#include "geometry/quality.h"
#include "geometry/untangle_freedom.h"

/* A coefficient that may change. */
typedef struct {
    int function;
    double length; /* by which it can be expected to move */
    sp_restraint restraint;
} sp_mover;

typedef SP_LIST(sp_mover) sp_movers;

/* Change the movers' coefficients so as to lower the distortion of `elements`, which are all that
 * they bear on, at a lattice of this density. The movers are in rising order of function. */
sp_status sp_distortion_lower(sp_field *mapping, const sp_movers *movers, const sp_ints *elements,
                              int density, sp_error *err);

#endif

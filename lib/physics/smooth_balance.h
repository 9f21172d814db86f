/* Keeping the resultant force and moment of a patch. */
#ifndef SP_PHYSICS_SMOOTH_BALANCE_H
#define SP_PHYSICS_SMOOTH_BALANCE_H

#include "physics/smooth_patch.h"

/* Add to the loaded facets a traction a + b x r, the smallest there is, so that on `geometry` they
 * have the resultants of the forces that the reading has taken. Returns its size relative to the
 * load's, both as root mean squares. */
double sp_patch_balance(sp_patch *patch, const sp_field *geometry, sp_error *err);

#endif

/* Smooth surfaces of no simple kind, as a chart about each vertex. */
#ifndef SP_GEOMETRY_FREEFORM_H
#define SP_GEOMETRY_FREEFORM_H

#include "geometry/region.h"

/* Claim a region if it lies on one quadric, and not by chance. Returns whether it does. */
bool sp_claim_quadric(const sp_region *patch);

/* Claim a region, which ends at edges and at known surfaces, if its nodes sample a smooth surface.
 * `stencil` is another region of the same atlas, to work in. */
void sp_claim_free_form(const sp_region *patch, sp_region *stencil);

/* Claim a region for a surface that is just what the deck's elements make it. */
void sp_claim_as_given(const sp_region *patch);

#endif

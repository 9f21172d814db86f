/* Whether a surface that fits a region does so by chance. Any three lines of nodes along a prism
 * lie on a cylinder, any two rings on a cone and a sphere, any three rings on a torus. */
#ifndef SP_GEOMETRY_EVIDENCE_H
#define SP_GEOMETRY_EVIDENCE_H

#include "geometry/region.h"

/* How many more conditions a curved surface meets than it has freedoms, in the direction in
 * which it is least determined. Negative if the region is better taken for a polyhedron. */
int sp_spare_conditions(const sp_region *region, const sp_surface *surface);

/* Whether the facets that carry on smoothly from the region leave the surface only little by
 * little. Then it merely touches a free-form one; a true surface ends with a jump in curvature. */
bool sp_fades_out(const sp_region *region, const sp_surface *surface);

/* Whether a region that lies on a plane cannot be a facet of a curved surface. */
bool sp_is_truly_flat(const sp_region *region);

/* Set the doubt of a region that has been claimed for a curved surface. */
void sp_assign_doubt(const sp_region *region, const sp_surface *surface, int spare);

#endif

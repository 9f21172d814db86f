/* The mapping that puts a mesh on its true surfaces. */
#ifndef SP_GEOMETRY_LIFT_H
#define SP_GEOMETRY_LIFT_H

#include "geometry/curves.h"

/* From the mapping through the nodes. Each edge and face of the skin gets the order that its
 * shape needs; the hierarchical functions carry that into the elements. Free it in either case. */
sp_status sp_lift_mapping(const sp_curves *curves, const sp_field *nodal, sp_field *lifted,
                          sp_error *err);

#endif

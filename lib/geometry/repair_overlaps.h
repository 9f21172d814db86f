/* An element that a stray vertex has turned inside out is taken for a left-handed one when it is
 * read, and renumbered. Its Jacobian is then positive, but it overlaps its neighbours. */
#ifndef SP_GEOMETRY_REPAIR_OVERLAPS_H
#define SP_GEOMETRY_REPAIR_OVERLAPS_H

#include "mesh/topology.h"
#include "model/model.h"

/* Warn if two elements lie on the same side of the side that they share, and make all such
 * elements flaws of quality 0. */
sp_status sp_overlaps_flag(sp_model *model, const sp_topology *topology, sp_error *err);

#endif

/* How one element falls into pieces. */
#ifndef SP_MESH_BISECT_CUTS_H
#define SP_MESH_BISECT_CUTS_H

#include "mesh/bisect.h"

/* Append the pieces of an element, or the element itself if none of its edges has a rank. */
sp_status sp_cut_element(const sp_topology *topology, int element, const int *rank,
                         sp_fragments *fragments, sp_error *err);

#endif

/* Which edges a bisection halves, and in what order. */
#ifndef SP_MESH_BISECT_MARKS_H
#define SP_MESH_BISECT_MARKS_H

#include "mesh/field.h"

/* For each entity, 0 unless it is an edge to be halved; of two that are, the one with the higher
 * rank is cut first. The caller frees it. NULL when out of memory. */
int *sp_rank_edges(const sp_field *mapping, const bool *split_edge, sp_error *err);

/* The places in `shape` of the edges around its face `face`, in turn. Returns how many. */
int sp_face_edges(const sp_shape *shape, int face, int edges[4]);

#endif

/* An order of work for loops that add each element's share to common sums. */
#ifndef SP_MESH_SCHEDULE_H
#define SP_MESH_SCHEDULE_H

#include "mesh/topology.h"

/* The elements along a space-filling curve, so that neighbours are mostly close in the list.
 * The caller frees it. NULL when out of memory. */
int *sp_elements_in_space_order(const sp_mesh *mesh, sp_error *err);

typedef void sp_element_work(void *context, int element, sp_error *err);

/* Call `work` for every element, on all threads, but never at once for two elements that share
 * one of the `targets` that `touched` lists for each. The order of the calls that share a target
 * does not depend on the number of threads, so neither does the rounding of their sum. */
sp_status sp_for_elements(const sp_mesh *mesh, const sp_groups *touched, int targets,
                          sp_element_work *work, void *context, sp_error *err);

#endif

/* Which parts of a mapping may move without changing the problem that the model poses. */
#ifndef SP_GEOMETRY_UNTANGLE_FREEDOM_H
#define SP_GEOMETRY_UNTANGLE_FREEDOM_H

#include "mesh/mapping.h"
#include "model/model.h"

/* The directions in which an entity must stay put, orthonormal. With three it is fixed. */
typedef struct {
    int count;
    double direction[3][3];
} sp_restraint;

/* For each entity, whether it fixes the place of a node with a support or a force, or is a side
 * with a load. The caller frees it. NULL when out of memory. */
bool *sp_anchors_find(const sp_model *model, const sp_topology *topology, sp_error *err);

/* An inner entity is free unless it is an anchor. One on the boundary, or between materials, may
 * slide if the sides around it are flat and have no anchor. */
sp_restraint sp_restraint_of(const sp_field *mapping, const bool *anchored, int entity);

/* Remove from a vector what lies in the restrained directions. */
void sp_restraint_apply(const sp_restraint *restraint, double vector[3]);

#endif

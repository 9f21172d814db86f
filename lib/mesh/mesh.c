#include "mesh/mesh.h"

#include <math.h>

void sp_mesh_bounds(const sp_mesh *mesh, double low[3], double high[3])
{
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = INFINITY;
        high[axis] = -INFINITY;
    }
    for (int e = 0; e < mesh->elements.count; e++)
        for (int i = 0; i < SP_NODES_MAX; i++) {
            int node = mesh->elements.at[e].node[i];
            for (int axis = 0; node >= 0 && axis < 3; axis++) {
                double x = mesh->nodes.at[node].x[axis];
                low[axis] = x < low[axis] ? x : low[axis];
                high[axis] = x > high[axis] ? x : high[axis];
            }
        }
}

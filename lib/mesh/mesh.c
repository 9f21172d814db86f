#include "mesh/mesh.h"

#include <math.h>

#include "base/vector.h"

void sp_mesh_bounds(const sp_mesh *mesh, double low[3], double high[3])
{
    double least[3] = { INFINITY, INFINITY, INFINITY },
           most[3] = { -INFINITY, -INFINITY, -INFINITY };

#pragma omp parallel for reduction(min : least) reduction(max : most) if (sp_mesh_is_large(mesh))
    for (int e = 0; e < mesh->elements.count; e++)
        for (int i = 0; i < SP_NODES_MAX; i++) {
            int node = mesh->elements.at[e].node[i];
            for (int axis = 0; node >= 0 && axis < 3; axis++) {
                double x = mesh->nodes.at[node].x[axis];
                least[axis] = x < least[axis] ? x : least[axis];
                most[axis] = x > most[axis] ? x : most[axis];
            }
        }
    sp_copy(least, low);
    sp_copy(most, high);
}

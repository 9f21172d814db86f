#include "geometry/repair_overlaps.h"

#include <stdlib.h>

/* For each side, how many more elements run round it one way than the other: 0 between two proper
 * neighbours. The caller frees it. */
static int *count_windings(const sp_topology *topology, sp_error *err)
{
    int *winding = sp_alloc((size_t)sp_topology_count(topology), sizeof *winding, err);

    for (int e = 0; winding && e < topology->mesh->elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(topology->mesh, e);
        const int *entity = sp_groups_items(&topology->entities, e);
        for (int i = shape->first_side; i < shape->first_side + shape->sides; i++) {
            int forward = sp_orientation_count(shape->entity[i].kind) / 2;
            winding[entity[i]] += sp_orientation(&shape->entity[i], entity) < forward ? 1 : -1;
        }
    }
    return winding;
}

static bool overlaps(const sp_topology *topology, const int *winding, int element)
{
    for (int side = 0; side < sp_mesh_shape(topology->mesh, element)->sides; side++)
        if (abs(winding[sp_topology_side(topology, element, side)]) > 1)
            return true;
    return false;
}

sp_status sp_overlaps_flag(sp_model *model, const sp_topology *topology, sp_error *err)
{
    int *winding = count_windings(topology, err), count = 0, first = 0;
    int listed = model->boundary.flaws.count, next = 0; /* they are in rising order */

    for (int e = 0; winding && e < model->mesh.elements.count; e++) {
        bool is_listed = next < listed && model->boundary.flaws.at[next].element == e;
        next += is_listed;
        if (!overlaps(topology, winding, e))
            continue;
        if (count++ == 0) {
            first = model->mesh.elements.at[e].id;
            sp_model_touch(model, SP_PART_GEOMETRY);
        }
        if (is_listed)
            model->boundary.flaws.at[next - 1].quality = 0;
        else
            SP_PUSH(&model->boundary.flaws, err, (sp_flaw){ .element = e });
    }
    if (count > 0)
        sp_say(err, SP_WARNING,
               "%d elements overlap their neighbours, the first being element %d; the stress near "
               "them is wrong, so remesh there",
               count, first);
    free(winding);
    return err->status;
}

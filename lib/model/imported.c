#include "model/imported.h"

#include <stdlib.h>

#include "base/vector.h"
#include "model/domain.h"
#include "model/select.h"

int *sp_imported_gaps(const sp_model *model, sp_error *err)
{
    const sp_mesh *mesh = &model->mesh;
    int *rows = sp_alloc_ints((size_t)mesh->nodes.count, 0, err);
    int *gap = rows ? sp_alloc_ints((size_t)mesh->elements.count, -1, err) : NULL;

    for (int i = 0; gap && i < model->imported.count; i++)
        rows[model->imported.at[i].node]++;
    for (int e = 0; gap && e < mesh->elements.count; e++)
        for (int i = 0; gap[e] < 0 && i < SP_NODES_MAX; i++) {
            int node = mesh->elements.at[e].node[i];
            if (node >= 0 && rows[node] < model->cases.subcases.count)
                gap[e] = node;
        }
    free(rows);
    return gap;
}

sp_status sp_imported_to_solution(sp_model *model, const sp_topology *topology, sp_error *err)
{
    size_t subcases = (size_t)model->cases.subcases.count, nodes = (size_t)model->mesh.nodes.count;
    double *nodal = sp_alloc(3 * subcases * nodes, sizeof *nodal, err);
    int *order = sp_entity_orders(topology, NULL, err);
    sp_field u = { 0 };

    if (nodal && order && sp_field_new(topology, order, 3, (int)subcases, &u, err) == SP_OK &&
        sp_field_add_extras(&u, 2 * model->ties.hubs.count, err) == SP_OK) {
        for (int i = 0; i < model->imported.count; i++) {
            const sp_displacement *row = &model->imported.at[i];
            sp_copy(row->u, nodal + 3 * ((size_t)row->subcase * nodes + (size_t)row->node));
        }
        for (size_t s = 0; s < subcases; s++)
            sp_field_set_nodal(&u, (int)s, nodal + 3 * s * nodes, 3);
        sp_field_store(&u, &model->solution, err);
    }
    sp_field_free(&u);
    free(order);
    free(nodal);
    return err->status;
}

/* Turn the id of each node that there was into its index now, or -1. Their order is unchanged. */
static void trace_nodes(const sp_mesh *mesh, int *ids, int count)
{
    for (int old = 0, node = 0; old < count; old++)
        ids[old] = node < mesh->nodes.count && mesh->nodes.at[node].id == ids[old] ? node++ : -1;
}

sp_status sp_imported_narrow(sp_model *model, const sp_topology *topology, const bool *elements,
                             const bool *ties, const bool *driven, const sp_displacements *given,
                             sp_error *err)
{
    int nodes = model->mesh.nodes.count, *index = sp_alloc_ints((size_t)nodes, 0, err);
    sp_topology narrowed = { 0 };

    if (!index)
        return err->status;
    model->cut.attached.count = 0;
    model->cases.resultants.count = 0; /* their runs would shift; the tractions stay */
    for (int node = 0; node < nodes; node++) {
        index[node] = model->mesh.nodes.at[node].id;
        if (topology->site[node] >= 0 && driven[topology->site[node]])
            SP_PUSH(&model->cut.attached, err, node);
    }
    if (sp_model_select(model, elements, ties, err) == SP_OK) {
        trace_nodes(&model->mesh, index, nodes);
        for (int i = 0; i < given->count; i++) {
            sp_displacement row = given->at[i];
            row.node = index[row.node];
            if (row.node >= 0)
                SP_PUSH(&model->imported, err, row);
        }
        if (sp_topology_build(&model->mesh, &narrowed, err) == SP_OK)
            sp_imported_to_solution(model, &narrowed, err);
    }
    sp_topology_free(&narrowed);
    free(index);
    return err->status;
}

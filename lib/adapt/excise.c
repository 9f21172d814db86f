/* Nodes and elements keep their order, so every entity keeps its orientation, and the coefficients
 * of a field carry over as they are. */
#include "adapt/excise.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/sever.h"
#include "base/vector.h"
#include "model/select.h"
#include "physics/totals.h"
#include "space/cut.h"

/* The gradient of the displacement, averaged over the region. */
static sp_gradient mean_gradient(const sp_solution *global, const bool *kept, int subcase)
{
    const sp_topology *topology = &global->domain->topology;
    sp_gradient mean = { 0 };
    double volume = 0, xi[3], row[3];

    for (int e = 0; e < topology->mesh->elements.count; e++) {
        if (!kept[e])
            continue;
        sp_piece piece = sp_element_piece(topology, e);
        sp_dual u[3];
        sp_shape_centre(piece.shape, xi);
        sp_place place = sp_mapping_at(&global->mapping, &piece, xi);
        double own = fabs(place.measure) * piece.shape->volume;
        sp_field_at(&global->displacement, subcase, &piece, xi, u);
        volume += own;
        for (int i = 0; own > 0 && i < 3; i++) {
            sp_place_gradient(&place, &u[i], row);
            sp_subtract(row, mean.value[i], row);
            sp_add_scaled(own / volume, row, mean.value[i]);
        }
    }
    return mean;
}

/* Each entity is listed for the first of its elements that is kept. */
static void list_cut(const sp_topology *topology, const bool *kept, const bool *driven, sp_cut *cut,
                     sp_error *err)
{
    bool *listed = sp_alloc((size_t)sp_topology_count(topology), sizeof *listed, err);

    cut->entities.count = cut->attached.count = cut->omitted.count = cut->forces.count = 0;
    for (int e = 0; listed && e < topology->entities.count; e++)
        for (int i = 0; kept[e] && i < sp_groups_size(&topology->entities, e); i++) {
            int entity = sp_groups_items(&topology->entities, e)[i];
            if (driven[entity] && !listed[entity])
                SP_PUSH(&cut->entities, err, (sp_cut_entity){ e, i });
            listed[entity] = true;
        }
    free(listed);
}

static void unglue_driven(const sp_topology *topology, const bool *driven, sp_glued_sides *sides)
{
    int count = 0;

    for (int i = 0; i < sides->count; i++)
        if (!sides->at[i].follows ||
            !driven[sp_topology_side(topology, sides->at[i].element, sides->at[i].side)])
            sides->at[count++] = sides->at[i];
    sides->count = count;
}

/* A total force stays one if all its sides do. */
static void keep_whole_resultants(const bool *kept, sp_cases *cases, sp_error *err)
{
    int *before = sp_alloc((size_t)cases->side_loads.count + 1, sizeof *before, err), count = 0;

    for (int i = 0; before && i < cases->side_loads.count; i++)
        before[i + 1] = before[i] + kept[cases->side_loads.at[i].element];
    for (int i = 0; before && i < cases->resultants.count; i++) {
        sp_resultant row = cases->resultants.at[i];
        if (before[row.first + row.count] - before[row.first] < row.count)
            continue;
        row.first = before[row.first];
        cases->resultants.at[count++] = row;
    }
    cases->resultants.count = count;
    free(before);
}

/* For each entity of the local mesh, the global one; -1 for a node that is no corner. */
static int *trace_entities(const sp_topology *global, const bool *kept, const sp_topology *local,
                           sp_error *err)
{
    int *origin = sp_alloc_ints((size_t)sp_topology_count(local), -1, err);

    for (int e = 0, own = 0; origin && e < global->entities.count; own += kept[e++])
        for (int i = 0; kept[e] && i < sp_groups_size(&global->entities, e); i++)
            origin[sp_groups_items(&local->entities, own)[i]] =
                sp_groups_items(&global->entities, e)[i];
    return origin;
}

/* Free `to` in either case. */
static sp_status restrict_field(const sp_field *from, int loads, const int *origin,
                                const sp_topology *local, sp_field *to, sp_error *err)
{
    int count = sp_topology_count(local), *order = sp_alloc((size_t)count, sizeof *order, err);

    for (int entity = 0; order && entity < count; entity++)
        order[entity] = origin[entity] < 0 ? 0 : from->order[origin[entity]];
    if (order && sp_field_new(local, order, 3, loads, to, err) == SP_OK)
        for (int load = 0; load < loads; load++)
            for (int entity = 0; entity < count; entity++)
                for (int f = to->first[entity]; f < to->first[entity + 1]; f++)
                    sp_copy(sp_field_coefficients(
                                from, load, from->first[origin[entity]] + f - to->first[entity]),
                            sp_field_coefficients(to, load, f));
    free(order);
    return err->status;
}

/* Give the local model its mapping, and the global displacement as its solution. */
static sp_status restrict_fields(const sp_solution *global, const bool *kept, sp_model *model,
                                 sp_error *err)
{
    sp_topology local;
    sp_field mapping = { 0 }, u = { 0 };
    int *origin = sp_topology_build(&model->mesh, &local, err) == SP_OK
                      ? trace_entities(&global->domain->topology, kept, &local, err)
                      : NULL;

    if (origin && model->geometry.order.count > 0 &&
        restrict_field(&global->domain->geometry, 1, origin, &local, &mapping, err) == SP_OK)
        sp_field_store(&mapping, &model->geometry, err);
    if (origin &&
        restrict_field(&global->displacement, model->cases.subcases.count, origin, &local, &u,
                       err) == SP_OK &&
        sp_field_add_extras(&u, 2 * model->ties.hubs.count, err) == SP_OK)
        sp_field_store(&u, &model->solution, err);
    free(origin);
    sp_field_free(&mapping);
    sp_field_free(&u);
    sp_topology_free(&local);
    return err->status;
}

static void record_forces(const sp_solution *local, int subcase, sp_cut *cut, sp_error *err)
{
    double *reactions = sp_reactions(local, subcase, err);

    for (int node = 0; reactions && node < local->domain->model->mesh.nodes.count; node++) {
        sp_force row = { subcase, node, { 0 } };
        sp_copy(reactions + 3 * (size_t)node, row.force);
        if (sp_domain_drives_node(local->domain, node))
            SP_PUSH(&cut->forces, err, row);
    }
    free(reactions);
}

/* Turn the solution into the drive and the forces of the cut. */
static sp_status record_drive(sp_model *model, sp_error *err)
{
    sp_domain domain;
    sp_solution local = { 0 };

    if (sp_domain_open(model, &domain, err) == SP_OK)
        sp_solution_open(&domain, &local, err);
    for (int s = 0; err->status == SP_OK && s < model->cases.subcases.count; s++)
        record_forces(&local, s, &model->cut, err);
    if (err->status == SP_OK && !sp_cut_add_gradients(&domain, -1, &local.displacement, err))
        sp_field_store(&local.displacement, &model->cut.drive, err);
    sp_solution_close(&local);
    sp_domain_close(&domain);
    sp_model_drop(model, SP_PART_SOLUTION);
    return err->status;
}

sp_status sp_excise(const sp_solution *global, const bool *kept, sp_model *model, sp_error *err)
{
    const sp_topology *topology = &global->domain->topology;
    sp_severance severance = { 0 };

    model->cut.gradients.count = 0;
    for (int s = 0; s < model->cases.subcases.count; s++)
        SP_PUSH(&model->cut.gradients, err, mean_gradient(global, kept, s));
    if (sp_sever(global->domain, kept, &severance, err) == SP_OK) {
        list_cut(topology, kept, severance.driven, &model->cut, err);
        unglue_driven(topology, severance.driven, &model->cases.glue);
        keep_whole_resultants(kept, &model->cases, err);
        model->about.at->partial = 0;
        if (sp_model_select(model, kept, severance.ties, err) == SP_OK &&
            restrict_fields(global, kept, model, err) == SP_OK)
            record_drive(model, err);
    }
    sp_severance_free(&severance);
    return err->status;
}

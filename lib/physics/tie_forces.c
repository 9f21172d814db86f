/* What is out of balance at a dependent freedom is the multiplier of its relation, which passes
 * it on to the freedoms that it depends on. So the relations are taken last to first. */
#include "physics/tie_forces.h"

#include <string.h>

#include "base/vector.h"
#include "physics/loads.h"
#include "space/mortar.h"
#include "space/relations.h"

static bool has_nodal_function(const sp_field *u, int edge)
{
    return u->topology->node_on[edge] >= 0 && u->first[edge] < u->first[edge + 1];
}

/* A midside node's shape function is the first of its edge. A corner's is the vertex function
 * less half of each of those, so the forces on the nodes add up to those on the vertices. */
static void share_of_corner(const sp_field *u, const double *residual, int node, double share[3])
{
    const sp_topology *topology = u->topology;

    sp_copy(residual + 3 * (size_t)u->first[node], share);
    for (int k = topology->elements.start[node]; k < topology->elements.start[node + 1]; k++) {
        int element = topology->elements.item[k];
        const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
        const int *entity = sp_groups_items(&topology->entities, element);
        for (int i = shape->corners; i < shape->corners + shape->edges; i++)
            if ((entity[shape->entity[i].corner[0]] == node ||
                 entity[shape->entity[i].corner[1]] == node) &&
                has_nodal_function(u, entity[i]) &&
                sp_groups_items(&topology->elements, entity[i])[0] == element)
                sp_add_scaled(-0.5, residual + 3 * (size_t)u->first[entity[i]], share);
    }
}

void sp_nodal_share(const sp_solution *solution, const double *residual, int node, bool turns,
                    double share[3])
{
    const sp_field *u = &solution->displacement;
    int site = u->topology->site[node], function;
    sp_form form = { .node = node, .turns = turns };
    double value;

    sp_copy((double[3]){ 0 }, share);
    if (turns || site < 0) {
        if (sp_form_functions(solution->domain->model, u, &form, &function, &value))
            sp_add_scaled(1 / value, residual + 3 * (size_t)function, share);
    } else if (site == node) {
        share_of_corner(u, residual, node, share);
    } else if (has_nodal_function(u, site)) {
        sp_copy(residual + 3 * (size_t)u->first[site], share);
    }
}

static void mark_node(const sp_topology *topology, int node, bool *elements)
{
    int site = topology->site[node], ends[2] = { site, site };

    if (site < 0)
        return;
    if (site != node)
        sp_topology_edge_ends(topology, site, ends);
    sp_topology_mark_around(topology, ends[0], elements);
    sp_topology_mark_around(topology, ends[1], elements);
}

/* What glue carries is passed on first, since its leading sides may be tied or supported. */
static sp_status cancel_glue(const sp_solution *solution, double *residual, sp_error *err)
{
    sp_constraints glue;

    if (solution->domain->glue.overlaps.count == 0)
        return SP_OK;
    if (sp_constraints_new(3 * solution->displacement.functions, 1, &glue, err) == SP_OK &&
        sp_mortar_constrain(solution->domain, &solution->displacement, &solution->mapping, &glue,
                            err) == SP_OK &&
        sp_constraints_close(&glue, err) == SP_OK)
        sp_constraints_reduce(&glue, residual);
    sp_constraints_free(&glue);
    return err->status;
}

static sp_status find_residual(const sp_solution *solution, int load, const sp_relations *relations,
                               double *residual, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    const sp_topology *topology = &solution->domain->topology;
    int set = sp_model_load_subcase(model, load)->support_set;
    bool *near = sp_alloc((size_t)model->mesh.elements.count, sizeof *near, err);

    if (!near)
        return SP_ENOMEM;
    for (int i = 0; i < model->cases.supports.count; i++)
        if (model->cases.supports.at[i].set == set)
            mark_node(topology, model->cases.supports.at[i].node, near);
    for (int node = 0; node < topology->first[1]; node++)
        if (sp_domain_drives(solution->domain, node))
            mark_node(topology, node, near);
    for (int i = 0; i < relations->rows.count; i++)
        mark_node(topology, relations->forms.at[relations->rows.at[i].first].node, near);
    for (int i = 0; i < solution->domain->glue.overlaps.count; i++)
        sp_topology_mark_around(topology, solution->domain->glue.overlaps.at[i].follower, near);
    if (sp_residual(solution, load, near, residual, err) == SP_OK)
        cancel_glue(solution, residual, err);
    free(near);
    return err->status;
}

static void pass_on(const sp_solution *solution, const sp_relation *row, const sp_form *forms,
                    sp_tie_forces *forces)
{
    double share[3];

    sp_nodal_share(solution, forces->residual, forms->node, forms->turns, share);
    double multiplier = sp_dot(share, forms->weight);
    for (int k = 0; k < row->count; k++) {
        sp_form_add_work(solution->domain->model, &solution->displacement, &forms[k], -multiplier,
                         forces->residual);
        if (forms[k].node >= 0 && !forms[k].turns)
            sp_add_scaled(-multiplier, forms[k].weight,
                          (row->held && k == 0 ? forces->rigid : forces->point)[forms[k].node]);
    }
    for (int i = 0; i < 6; i++)
        forces->spread[row->tie][i] += multiplier * row->motion[i];
}

sp_status sp_tie_forces_find(const sp_solution *solution, int load, sp_tie_forces *forces,
                             sp_error *err)
{
    const sp_model *model = solution->domain->model;
    const sp_field *u = &solution->displacement;
    sp_relations relations;

    forces->rigid = sp_alloc((size_t)model->mesh.nodes.count, sizeof *forces->rigid, err);
    forces->point = sp_alloc((size_t)model->mesh.nodes.count, sizeof *forces->point, err);
    forces->spread = sp_alloc((size_t)model->ties.all.count, sizeof *forces->spread, err);
    forces->residual = sp_alloc(3 * (size_t)u->functions, sizeof *forces->residual, err);
    if (sp_relations_find(solution->domain, sp_model_load_subcase(model, load)->support_set, u,
                          &solution->mapping, &relations, err) == SP_OK &&
        find_residual(solution, load, &relations, forces->residual, err) == SP_OK)
        for (int i = relations.rows.count - 1; i >= 0; i--)
            pass_on(solution, &relations.rows.at[i],
                    relations.forms.at + relations.rows.at[i].first, forces);
    sp_relations_free(&relations);
    return err->status;
}

void sp_tie_forces_free(sp_tie_forces *forces)
{
    free(forces->rigid);
    free(forces->point);
    free(forces->spread);
    free(forces->residual);
    *forces = (sp_tie_forces){ 0 };
}

sp_status sp_solution_add_spread(sp_solution *solution, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    size_t ties = (size_t)model->ties.all.count;
    int loads = solution->displacement.loads;

    if (!sp_ties_use_sides(model))
        return SP_OK;
    solution->spread = sp_alloc((size_t)loads * ties, sizeof *solution->spread, err);
    SP_GROUPS_BY(&model->ties.sides, element, model->mesh.elements.count, &solution->tied_sides,
                 err);
    for (int load = 0; err->status == SP_OK && load < loads; load++) {
        sp_tie_forces forces = { 0 };
        if (sp_tie_forces_find(solution, load, &forces, err) == SP_OK)
            memcpy(solution->spread + (size_t)load * ties, forces.spread,
                   ties * sizeof *forces.spread);
        sp_tie_forces_free(&forces);
    }
    return err->status;
}

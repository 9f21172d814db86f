#include "space/cut.h"

#include <stdlib.h>

#include "base/vector.h"
#include "model/check.h"

sp_status sp_cut_add_gradients(const sp_domain *domain, double sign, sp_field *u, sp_error *err)
{
    const sp_cut *cut = &domain->model->cut;
    sp_field x = { 0 };

    if (cut->gradients.count != u->loads)
        return sp_model_damaged("cut.gradients", "does not match the subcases", err);
    if (sp_field_new(&domain->topology, u->order, 3, 1, &x, err) == SP_OK) {
        sp_field_copy(&domain->geometry, &x);
        for (int load = 0; load < u->loads; load++)
            for (int f = 0; f < x.functions; f++)
                for (int i = 0; i < 3; i++)
                    sp_field_coefficients(u, load, f)[i] +=
                        sign *
                        sp_dot(cut->gradients.at[load].value[i], sp_field_coefficients(&x, 0, f));
    }
    sp_field_free(&x);
    return err->status;
}

/* The global displacement at these orders. Free it in either case. */
static sp_status open_drive(const sp_domain *domain, const int *order, sp_field *u, sp_error *err)
{
    int subcases = domain->model->cases.subcases.count;
    sp_field drive = { 0 };

    if (sp_field_new(&domain->topology, order, 3, subcases, u, err) == SP_OK &&
        sp_domain_field(domain, &domain->model->cut.drive, "cut", subcases, &drive, err) == SP_OK) {
        sp_field_copy(&drive, u);
        sp_cut_add_gradients(domain, 1, u, err);
    }
    sp_field_free(&drive);
    return err->status;
}

static void fix_function(const sp_field *u, int function, double *values,
                         sp_constraints *constraints, sp_error *err)
{
    for (int c = 0; c < 3; c++) {
        sp_term term = { 3 * function + c, 1 };
        for (int load = 0; load < u->loads; load++)
            values[load] = sp_field_coefficients(u, load, function)[c];
        sp_constraints_add(constraints, &(sp_equation){ &term, 1, 1, values }, err);
    }
}

sp_status sp_cut_constrain(const sp_domain *domain, const sp_field *numbering,
                           sp_constraints *constraints, sp_error *err)
{
    sp_field u = { 0 };

    if (domain->model->cut.entities.count == 0)
        return err->status;
    double *values = sp_alloc((size_t)constraints->loads, sizeof *values, err);
    if (open_drive(domain, numbering->order, &u, err) == SP_OK && values)
        for (int entity = 0; entity < sp_topology_count(u.topology); entity++)
            for (int f = u.first[entity]; domain->driven[entity] && f < u.first[entity + 1]; f++)
                fix_function(&u, f, values, constraints, err);
    free(values);
    sp_field_free(&u);
    return err->status;
}

static void release_driven_nodes(const sp_domain *domain, sp_cases *cases)
{
    int supports = 0, enforced = 0;

    for (int i = 0; i < cases->supports.count; i++)
        if (!sp_domain_drives_node(domain, cases->supports.at[i].node))
            cases->supports.at[supports++] = cases->supports.at[i];
    for (int i = 0; i < cases->enforced.count; i++)
        if (!sp_domain_drives_node(domain, cases->enforced.at[i].node))
            cases->enforced.at[enforced++] = cases->enforced.at[i];
    cases->supports.count = supports;
    cases->enforced.count = enforced;
}

static void enforce_node(sp_model *model, const sp_field *u, int node, sp_error *err)
{
    const sp_node *at = &model->mesh.nodes.at[node];
    double axes[3][3], moved[3];

    sp_frame_directions(&model->frames.at[at->frame], at->x, axes);
    for (int set = sp_model_support_sets(model); set-- > 0;)
        SP_PUSH(&model->cases.supports, err, (sp_support){ set, node, SP_TRANSLATIONS });
    for (int subcase = 0; subcase < u->loads; subcase++) {
        sp_field_at_node(u, subcase, node, moved);
        for (int c = 0; c < 3; c++)
            if (sp_dot(moved, axes[c]) != 0)
                SP_PUSH(&model->cases.enforced, err,
                        (sp_enforced){ subcase, node, c, sp_dot(moved, axes[c]) });
    }
}

sp_status sp_cut_to_supports(sp_model *model, sp_error *err)
{
    sp_domain domain;
    sp_field u = { 0 };
    int *order = NULL;

    if (model->cut.entities.count == 0)
        return err->status;
    if (sp_domain_open(model, &domain, err) == SP_OK)
        order = sp_entity_orders(&domain.topology, NULL, err);
    if (order && open_drive(&domain, order, &u, err) == SP_OK) {
        sp_model_touch(model, SP_PART_CASES);
        release_driven_nodes(&domain, &model->cases);
        for (int node = 0; node < model->mesh.nodes.count; node++)
            if (sp_domain_drives_node(&domain, node))
                enforce_node(model, &u, node, err);
        sp_model_clear_cut(model);
    }
    free(order);
    sp_field_free(&u);
    sp_domain_close(&domain);
    return err->status;
}

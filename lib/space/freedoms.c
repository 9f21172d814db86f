#include "space/freedoms.h"

#include "base/vector.h"
#include "space/holds.h"

sp_form sp_form_of_freedom(const sp_model *model, int node, int component)
{
    const sp_node *at = &model->mesh.nodes.at[node];
    sp_form form = { .node = node, .turns = component >= 3 };

    sp_direction_at(model, (sp_direction){ at->frame, component % 3 }, at->x, form.weight);
    return form;
}

int sp_form_functions(const sp_model *model, const sp_field *numbering, const sp_form *form,
                      int *functions, double *values)
{
    functions[0] = form->function;
    values[0] = 1;
    if (form->node < 0)
        return 1;
    if (!form->turns && numbering->topology->site[form->node] >= 0)
        return sp_field_functions_at_node(numbering, form->node, functions, values);
    int hub = sp_ties_hub(&model->ties, form->node);
    if (hub < 0)
        return 0;
    functions[0] = sp_field_first_extra(numbering) + 2 * hub + form->turns;
    values[0] = form->turns ? 1 / model->ties.hubs.at[hub].reach : 1;
    return 1;
}

void sp_form_add_work(const sp_model *model, const sp_field *numbering, const sp_form *form,
                      double scale, double *f)
{
    int functions[SP_ORDER_MAX + 1];
    double values[SP_ORDER_MAX + 1];
    int count = sp_form_functions(model, numbering, form, functions, values);

    for (int k = 0; k < count; k++)
        sp_add_scaled(scale * values[k], form->weight, f + 3 * (size_t)functions[k]);
}

void sp_hubs_add_loads(const sp_model *model, const sp_field *numbering, int subcase, double *f)
{
    for (int i = 0; i < model->ties.loads.count; i++) {
        const sp_hub_load *load = &model->ties.loads.at[i];
        for (int turns = 0; load->subcase == subcase && turns < 2; turns++) {
            sp_form form = { .node = load->node, .turns = turns };
            sp_copy(turns ? load->moment : load->force, form.weight);
            sp_form_add_work(model, numbering, &form, 1, f);
        }
    }
}

void sp_node_motion(const sp_model *model, const sp_field *u, int load, int node, double motion[6])
{
    int functions[SP_ORDER_MAX + 1];
    double values[SP_ORDER_MAX + 1];

    for (size_t turns = 0; turns < 2; turns++) {
        sp_form form = { .node = node, .turns = turns };
        int count = sp_form_functions(model, u, &form, functions, values);
        sp_copy((double[3]){ 0 }, motion + 3 * turns);
        for (int k = 0; k < count; k++)
            sp_add_scaled(values[k], sp_field_coefficients(u, load, functions[k]),
                          motion + 3 * turns);
    }
}

void sp_node_position(const sp_model *model, const sp_field *mapping, int node, double x[3])
{
    if (mapping && mapping->topology->site[node] >= 0)
        sp_field_at_node(mapping, 0, node, x);
    else
        sp_copy(model->mesh.nodes.at[node].x, x);
}

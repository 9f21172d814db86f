#include "model/domain.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "model/check.h"
#include "model/driven.h"

static sp_status find_glue(sp_domain *domain, sp_error *err)
{
    const sp_glued_sides *sides = &domain->model->cases.glue;

    for (int i = 0; i < sides->count; i++) {
        const sp_glued_side *row = &sides->at[i];
        if (row->side >= sp_mesh_shape(domain->topology.mesh, row->element)->sides ||
            !sp_topology_is_boundary(&domain->topology,
                                     sp_topology_side(&domain->topology, row->element, row->side)))
            return sp_model_damaged("glue", "names a side that is not on the boundary", err);
    }
    return sp_glue_find(&domain->geometry, sides, &domain->glue, err);
}

sp_status sp_domain_open(const sp_model *model, sp_domain *domain, sp_error *err)
{
    *domain = (sp_domain){ .model = model };
    if (sp_topology_build(&model->mesh, &domain->topology, err) != SP_OK)
        return err->status;
    domain->driven = sp_driven_find(model, &domain->topology, err);
    if (model->geometry.order.count > 0)
        sp_domain_field(domain, &model->geometry, "geometry", 1, &domain->geometry, err);
    else
        sp_mapping_from_nodes(&domain->topology, &domain->geometry, err);
    return err->status == SP_OK ? find_glue(domain, err) : err->status;
}

void sp_domain_close(sp_domain *domain)
{
    free(domain->driven);
    domain->driven = NULL;
    sp_glue_free(&domain->glue);
    sp_field_free(&domain->geometry);
    sp_topology_free(&domain->topology);
}

static bool orders_fit(const sp_topology *topology, const sp_ints *order)
{
    if (order->count != sp_topology_count(topology))
        return false;
    for (int e = 0; e < order->count; e++)
        if (e < topology->first[1] ? order->at[e] != (topology->site[e] == e) : order->at[e] < 1)
            return false;
    return true;
}

sp_status sp_domain_number(const sp_domain *domain, const sp_ints *order, const char *name,
                           int loads, sp_field *field, sp_error *err)
{
    if (!orders_fit(&domain->topology, order))
        return sp_model_damaged(name, "has orders that do not match the mesh", err);
    sp_field_new(&domain->topology, order->at, 3, loads, field, err);
    if (order == &domain->model->geometry.order)
        return err->status;
    return sp_domain_add_hubs(domain, field, err);
}

static size_t value_count(const sp_field *field)
{
    return (size_t)field->loads * (size_t)field->functions * (size_t)field->components;
}

sp_status sp_domain_field(const sp_domain *domain, const sp_stored_field *stored, const char *name,
                          int loads, sp_field *field, sp_error *err)
{
    if (sp_domain_number(domain, &stored->order, name, loads, field, err) != SP_OK)
        return err->status;
    if ((size_t)stored->value.count < value_count(field) ||
        stored->value.count % (field->functions * field->components) != 0)
        return sp_model_damaged(name, "has values that do not match its orders", err);
    memcpy(field->value, stored->value.at, value_count(field) * sizeof *field->value);
    return SP_OK;
}

sp_status sp_field_store(const sp_field *field, sp_stored_field *stored, sp_error *err)
{
    size_t entities = (size_t)sp_topology_count(field->topology);

    if (SP_RESIZE(&stored->order, entities, err) != SP_OK ||
        SP_RESIZE(&stored->value, value_count(field), err) != SP_OK)
        return SP_ENOMEM;
    memcpy(stored->order.at, field->order, entities * sizeof *field->order);
    memcpy(stored->value.at, field->value, value_count(field) * sizeof *field->value);
    return SP_OK;
}

/* A side that follows needs a function of its own for each polynomial of the traction that crosses
 * it: those of a degree below the order of both elements, and at least the linear ones. */
static void raise_followers(const sp_domain *domain, int *order)
{
    const sp_topology *topology = &domain->topology;

    for (int i = 0; i < domain->glue.overlaps.count; i++) {
        const sp_overlap *overlap = &domain->glue.overlaps.at[i];
        int own =
            order[topology->first[3] + sp_groups_items(&topology->elements, overlap->follower)[0]];
        int other =
            order[topology->first[3] + sp_groups_items(&topology->elements, overlap->leader)[0]];
        int wanted = sp_max(sp_max(own, other), 2) - 1 +
                     sp_function_degree(topology->kind[overlap->follower], 0);
        order[overlap->follower] = sp_max(order[overlap->follower], sp_min(wanted, SP_ORDER_MAX));
    }
}

sp_status sp_domain_unknowns(const sp_domain *domain, int loads, sp_field *field, sp_error *err)
{
    const sp_ints *orders = &domain->model->orders;
    int *order = sp_entity_orders(&domain->topology, orders->count ? orders->at : NULL, err);

    if (order)
        raise_followers(domain, order);
    sp_field_new(&domain->topology, order, 3, loads, field, err);
    free(order);
    return sp_domain_add_hubs(domain, field, err);
}

sp_status sp_domain_add_hubs(const sp_domain *domain, sp_field *field, sp_error *err)
{
    return sp_field_add_extras(field, 2 * domain->model->ties.hubs.count, err);
}

#include "model/domain.h"

#include <stdlib.h>
#include <string.h>

#include "model/check.h"

sp_status sp_domain_open(const sp_model *model, sp_domain *domain, sp_error *err)
{
    *domain = (sp_domain){ .model = model };
    if (sp_topology_build(&model->mesh, &domain->topology, err) != SP_OK)
        return err->status;
    if (model->geometry.order.count > 0)
        return sp_domain_field(domain, &model->geometry, "geometry", 1, &domain->geometry, err);
    return sp_mapping_from_nodes(&domain->topology, &domain->geometry, err);
}

void sp_domain_close(sp_domain *domain)
{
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
    return sp_field_new(&domain->topology, order->at, 3, loads, field, err);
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

sp_status sp_domain_unknowns(const sp_domain *domain, int loads, sp_field *field, sp_error *err)
{
    const sp_ints *orders = &domain->model->orders;
    int *order = sp_entity_orders(&domain->topology, orders->count ? orders->at : NULL, err);

    sp_field_new(&domain->topology, order, 3, loads, field, err);
    free(order);
    return err->status;
}

#include "mesh/field.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/kernel.h"
#include "base/vector.h"

sp_status sp_field_new(const sp_topology *topology, const int *order, int components, int loads,
                       sp_field *field, sp_error *err)
{
    size_t entities = (size_t)sp_topology_count(topology);

    *field = (sp_field){ .topology = topology, .components = components, .loads = loads };
    field->order = sp_alloc(entities, sizeof *field->order, err);
    field->first = sp_alloc(entities + 1, sizeof *field->first, err);
    if (!order || !field->order || !field->first)
        return SP_ENOMEM;
    memcpy(field->order, order, entities * sizeof *order);
    for (size_t e = 0; e < entities; e++) {
        if (field->functions > INT_MAX / components - SP_OWN_FUNCTIONS_MAX)
            return sp_fail(err, SP_ENOMEM, "more than %d unknowns; use a lower order", INT_MAX);
        field->functions += sp_function_count(topology->kind[e], order[e]);
        field->first[e + 1] = field->functions;
    }
    field->value = sp_alloc((size_t)loads * (size_t)field->functions * (size_t)components,
                            sizeof *field->value, err);
    return field->value ? SP_OK : SP_ENOMEM;
}

void sp_field_free(sp_field *field)
{
    free(field->order);
    free(field->first);
    free(field->value);
    *field = (sp_field){ 0 };
}

sp_status sp_field_add_extras(sp_field *field, int count, sp_error *err)
{
    size_t components = (size_t)field->components, old = (size_t)field->functions * components;
    size_t size = old + (size_t)count * components;

    if (count == 0 || err->status != SP_OK)
        return err->status;
    if (size > INT_MAX)
        return sp_fail(err, SP_ENOMEM, "more than %d unknowns; use a lower order", INT_MAX);
    double *value = sp_alloc((size_t)field->loads * size, sizeof *value, err);
    if (!value)
        return SP_ENOMEM;
    for (size_t load = 0; load < (size_t)field->loads; load++)
        memcpy(value + load * size, field->value + load * old, old * sizeof *value);
    free(field->value);
    field->value = value;
    field->functions += count;
    return SP_OK;
}

void sp_field_copy_extras(const sp_field *from, sp_field *to)
{
    int count = to->functions - sp_field_first_extra(to);

    if (count != from->functions - sp_field_first_extra(from))
        return;
    for (int load = 0; load < sp_min(from->loads, to->loads); load++)
        memcpy(sp_field_coefficients(to, load, to->functions - count),
               sp_field_coefficients(from, load, from->functions - count),
               (size_t)count * (size_t)to->components * sizeof(double));
}

int *sp_entity_orders(const sp_topology *topology, const int *element_orders, sp_error *err)
{
    const sp_groups *entities = &topology->entities;
    int *order = sp_alloc((size_t)sp_topology_count(topology), sizeof *order, err);

    for (int e = 0; order && e < entities->count; e++)
        for (int k = entities->start[e]; k < entities->start[e + 1]; k++) {
            int entity = entities->item[k];
            if (entity < topology->first[1])
                order[entity] = 1;
            else if (element_orders)
                order[entity] = sp_max(order[entity], element_orders[e]);
            else
                order[entity] =
                    entity < topology->first[2] && topology->node_on[entity] >= 0 ? 2 : 1;
        }
    return order;
}

void sp_field_set_nodal(sp_field *field, int load, const double *values, size_t stride)
{
    const sp_topology *topology = field->topology;

    for (int entity = 0; entity < topology->first[2]; entity++) {
        int node = topology->node_on[entity], ends[2];
        if (node < 0)
            continue;
        double *own = sp_field_coefficients(field, load, field->first[entity]);
        memcpy(own, values + (size_t)node * stride, (size_t)field->components * sizeof *own);
        if (entity < topology->first[1])
            continue;
        sp_topology_edge_ends(topology, entity, ends);
        for (size_t c = 0; c < (size_t)field->components; c++)
            own[c] -=
                (values[(size_t)ends[0] * stride + c] + values[(size_t)ends[1] * stride + c]) / 2;
    }
}

int sp_field_functions_at_node(const sp_field *field, int node, int *functions, double *values)
{
    int site = field->topology->site[node];
    sp_piece piece = { .shape = &sp_shapes[SP_POINT], .entity = { site } };
    sp_dual duals[SP_ORDER_MAX + 1];

    if (site != node) {
        piece = (sp_piece){ .shape = &sp_shapes[SP_LINE], .entity = { 0, 0, site } };
        sp_topology_edge_ends(field->topology, site, piece.entity);
    }
    /* The functions that an edge's orientation would flip vanish at its middle. */
    int count = sp_field_functions_at(field, &piece, (double[3]){ 0.5 }, functions, duals);
    for (int k = 0; k < count; k++)
        values[k] = duals[k].value;
    return count;
}

void sp_field_at_node(const sp_field *field, int load, int node, double *out)
{
    int functions[SP_ORDER_MAX + 1];
    double values[SP_ORDER_MAX + 1];
    int count = sp_field_functions_at_node(field, node, functions, values);

    for (int c = 0; c < field->components; c++) {
        out[c] = 0;
        for (int k = 0; k < count; k++)
            out[c] += values[k] * sp_field_coefficients(field, load, functions[k])[c];
    }
}

void sp_field_copy(const sp_field *from, sp_field *to)
{
    sp_field_copy_extras(from, to);
    for (int load = 0; load < sp_min(from->loads, to->loads); load++)
        for (int e = 0; e < sp_topology_count(to->topology); e++) {
            int count =
                sp_min(from->first[e + 1] - from->first[e], to->first[e + 1] - to->first[e]);
            memcpy(sp_field_coefficients(to, load, to->first[e]),
                   sp_field_coefficients(from, load, from->first[e]),
                   (size_t)count * (size_t)to->components * sizeof(double));
        }
}

int sp_field_order(const sp_field *field, const sp_piece *piece)
{
    int order = 1;

    for (int i = piece->shape->corners; i < piece->shape->entities; i++)
        order = sp_max(order, field->order[piece->entity[i]]);
    return order;
}

int sp_field_element_order(const sp_field *field, int element)
{
    const sp_topology *topology = field->topology;
    int order = SP_ORDER_MAX;

    for (int k = topology->entities.start[element]; k < topology->entities.start[element + 1];
         k++) {
        int entity = topology->entities.item[k], own = field->order[entity];
        while (own < order && sp_function_count(topology->kind[entity], own + 1) ==
                                  field->first[entity + 1] - field->first[entity])
            own++;
        order = sp_min(order, own);
    }
    return order;
}

void sp_field_order_range(const sp_field *field, int *lowest, int *highest)
{
    const sp_mesh *mesh = field->topology->mesh;
    int least = SP_ORDER_MAX, most = 1;

#pragma omp parallel for reduction(min : least) reduction(max : most) if (sp_mesh_is_large(mesh))
    for (int e = 0; e < mesh->elements.count; e++) {
        int order = sp_field_element_order(field, e);
        least = sp_min(least, order);
        most = sp_max(most, order);
    }
    *lowest = least;
    *highest = most;
}

int sp_field_functions(const sp_field *field, const sp_piece *piece, const sp_tabulation *table,
                       int *functions, const sp_dual **rows)
{
    int count = 0;

    for (int i = 0; i < piece->shape->entities; i++) {
        int first = field->first[piece->entity[i]],
            own = field->first[piece->entity[i] + 1] - first;
        assert(!rows || own == 0 || field->order[piece->entity[i]] <= table->key.order);
        for (int k = 0; k < own; k++, count++) {
            if (functions)
                functions[count] = first + k;
            if (rows)
                rows[count] = sp_tabulated(table, i, piece->orientation[i]) +
                              (size_t)k * (size_t)table->count;
        }
    }
    return count;
}

int sp_field_functions_at(const sp_field *field, const sp_piece *piece, const double xi[3],
                          int *functions, sp_dual *values)
{
    int count = 0;

    for (int i = 0; i < piece->shape->entities; i++) {
        int own = sp_functions_at(piece->shape, i, piece->orientation[i],
                                  field->order[piece->entity[i]], xi, values + count);
        for (int k = 0; k < own; k++, count++)
            if (functions)
                functions[count] = field->first[piece->entity[i]] + k;
    }
    return count;
}

/* sum += the rows, each times its scale. A dual is four doubles, so that this is a plain loop. */
SP_KERNEL void add_rows(const double scale[4], const sp_dual *const rows[4], size_t points,
                        sp_dual *sum)
{
    const double *a = (const double *)rows[0], *b = (const double *)rows[1];
    const double *c = (const double *)rows[2], *d = (const double *)rows[3];
    double *restrict out = (double *)sum;

    for (size_t i = 0; i < 4 * points; i++)
        out[i] += scale[0] * a[i] + scale[1] * b[i] + scale[2] * c[i] + scale[3] * d[i];
}

void sp_field_sample(const sp_field *field, int load, const sp_piece *piece,
                     const sp_tabulation *table, sp_dual *out)
{
    int functions[SP_FUNCTIONS_MAX];
    const sp_dual *rows[SP_FUNCTIONS_MAX + 3];
    int count = sp_field_functions(field, piece, table, functions, rows);
    size_t points = (size_t)table->count;

    memset(out, 0, (size_t)field->components * points * sizeof *out);
    for (int k = count; k % 4 != 0; k++)
        rows[k] = rows[0];
    for (int k = 0; k < count; k += 4)
        for (size_t c = 0; c < (size_t)field->components; c++) {
            double scale[4] = { 0 };
            for (int i = 0; i < 4 && k + i < count; i++)
                scale[i] = sp_field_coefficients(field, load, functions[k + i])[c];
            add_rows(scale, rows + k, points, out + c * points);
        }
}

void sp_field_at(const sp_field *field, int load, const sp_piece *piece, const double xi[3],
                 sp_dual *out)
{
    int functions[SP_FUNCTIONS_MAX];
    sp_dual values[SP_FUNCTIONS_MAX];
    int count = sp_field_functions_at(field, piece, xi, functions, values);

    memset(out, 0, (size_t)field->components * sizeof *out);
    for (int k = 0; k < count; k++)
        for (int c = 0; c < field->components; c++)
            out[c] = sp_dual_mix(1, out[c], sp_field_coefficients(field, load, functions[k])[c],
                                 values[k]);
}

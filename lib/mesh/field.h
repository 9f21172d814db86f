/* Continuous fields in the hierarchical basis: displacement, temperature, the mapping itself. */
#ifndef SP_MESH_FIELD_H
#define SP_MESH_FIELD_H

#include "mesh/topology.h"

/* Start from { 0 }. Several loads may share one set of functions. */
typedef struct {
    const sp_topology *topology;
    int *order; /* for each entity; 0 for a node that is not a corner */
    int *first; /* each entity's first function; one more gives the end */
    int functions;
    int components, loads;
    double *value; /* by load, then function, then component */
} sp_field;

/* A field of zeros with a copy of these orders, one for each entity. With no loads it is only a
 * numbering. Free it whether or not this succeeds; the same holds for the others below. */
sp_status sp_field_new(const sp_topology *topology, const int *order, int components, int loads,
                       sp_field *field, sp_error *err);
void sp_field_free(sp_field *field);

/* Append functions that belong to no entity, and vanish in every element. They start as zeros. */
sp_status sp_field_add_extras(sp_field *field, int count, sp_error *err);

static inline int sp_field_first_extra(const sp_field *field)
{
    return field->first[sp_topology_count(field->topology)];
}

/* Copy the coefficients of those, if the fields have the same number of them. */
void sp_field_copy_extras(const sp_field *from, sp_field *to);

/* The orders of the entities, which the caller frees: for each the highest of the elements
 * around it. With `element_orders` NULL, those of the isoparametric elements on the nodes. */
int *sp_entity_orders(const sp_topology *topology, const int *element_orders, sp_error *err);

/* Make the field of one load take these values at the nodes: component c at node n is
 * values[n * stride + c]. It needs order 2 on the edges that have a node. */
void sp_field_set_nodal(sp_field *field, int load, const double *values, size_t stride);

/* The functions that may be other than 0 at a node that is not loose, those of vertices first,
 * and their values there. Returns how many: at most SP_ORDER_MAX + 1. */
int sp_field_functions_at_node(const sp_field *field, int node, int *functions, double *values);

/* The components of one load at such a node. */
void sp_field_at_node(const sp_field *field, int load, int node, double *out);

/* Copy the coefficients that two fields have in common, for the loads that both have. */
void sp_field_copy(const sp_field *from, sp_field *to);

static inline double *sp_field_coefficients(const sp_field *field, int load, int function)
{
    size_t row = (size_t)load * (size_t)field->functions + (size_t)function;

    return field->value + row * (size_t)field->components;
}

/* The highest order on a piece. */
int sp_field_order(const sp_field *field, const sp_piece *piece);

/* The order of an element: the highest for which the field holds all of its functions. */
int sp_field_element_order(const sp_field *field, int element);

/* The lowest and the highest order of the elements. */
void sp_field_order_range(const sp_field *field, int *lowest, int *highest);

/* The field's functions on a piece, entity by entity; returns how many. Either array may be
 * NULL. `rows` receives their rows in `table`, which must reach the field's order. */
int sp_field_functions(const sp_field *field, const sp_piece *piece, const sp_tabulation *table,
                       int *functions, const sp_dual **rows);

/* The same functions, and their values at one point. */
int sp_field_functions_at(const sp_field *field, const sp_piece *piece, const double xi[3],
                          int *functions, sp_dual *values);

/* Component c of one load at point q of the table goes to out[c * table->count + q]. */
void sp_field_sample(const sp_field *field, int load, const sp_piece *piece,
                     const sp_tabulation *table, sp_dual *out);

/* The components of one load at one point. */
void sp_field_at(const sp_field *field, int load, const sp_piece *piece, const double xi[3],
                 sp_dual *out);

#endif

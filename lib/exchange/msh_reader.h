/* What the parts of the MSH reader share. The sections are collected as they stand, in any order
 * and in terms of the file's own numbers; the model is made from them afterward. */
#ifndef SP_EXCHANGE_MSH_READER_H
#define SP_EXCHANGE_MSH_READER_H

#include "exchange/msh_scan.h"
#include "mesh/topology.h"
#include "model/model.h"

typedef struct {
    int id;
    size_t place;
    double x[3];
} sp_msh_node;

/* An element of any dimension. Its property is the tag of its geometric entity. */
typedef struct {
    sp_element element; /* its nodes are ids, until they are looked up */
    size_t place;
    int solid; /* the element of the model that it became, or -1 */
} sp_msh_cell;

/* A cell is in the physical group of its own dimension that has this tag. */
typedef struct {
    int cell, physical;
} sp_msh_membership;

/* A geometric entity of version 4.1. */
typedef struct {
    int dim, tag;
    int first, count; /* of its tags in `physicals` */
    bool meshed;
} sp_msh_entity;

typedef struct {
    sp_msh_scan scan;
    sp_model *model;
    sp_error *err;
    int version; /* the major one */
    SP_LIST(sp_msh_node) nodes;
    SP_LIST(sp_msh_cell) cells;
    SP_LIST(sp_msh_membership) memberships;
    SP_LIST(sp_msh_entity) entities; /* in order of dimension and tag */
    sp_ints physicals;
    int partitions; /* how many the file says there are, or 0 */
    sp_ints own;    /* the partitions that it holds, with repeats */
    int complete;   /* solids whose face and centre nodes were left out */
    bool periodic;
    int dim; /* the highest of any element, or -1 */
} sp_msh;

/* The sections, each from after its name up to its end marker. */
void sp_msh2_read_nodes(sp_msh *msh);
void sp_msh2_read_elements(sp_msh *msh);
void sp_msh4_read_entities(sp_msh *msh);
void sp_msh4_read_partitions(sp_msh *msh);
void sp_msh4_read_nodes(sp_msh *msh);
void sp_msh4_read_elements(sp_msh *msh);

/* Read the number of an element type, and refuse one that is not supported. */
int sp_msh_read_type(sp_msh *msh);

int sp_msh_type_dim(int type);

/* Read the nodes of an element that began at `place`, and add it to these physical groups. */
void sp_msh_read_cell(sp_msh *msh, int type, int id, int entity, size_t place, const int *physicals,
                      int count);

/* Note that the file holds a part of this partition. */
void sp_msh_own_partition(sp_msh *msh, int partition);

/* Fail if the file is one of several into which a mesh was split. */
void sp_msh_require_partitions(sp_msh *msh);

/* Give the model its nodes and elements. The cells then hold the model's nodes, and -1 for any
 * that no solid has. */
void sp_msh_make_mesh(sp_msh *msh);

/* Add the physical groups to those that the model has from their names, and list the members. */
void sp_msh_make_groups(sp_msh *msh, const sp_topology *topology);

#endif

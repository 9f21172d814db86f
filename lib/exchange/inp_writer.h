/* The parts of the writer of CalculiX's input. */
#ifndef SP_EXCHANGE_INP_WRITER_H
#define SP_EXCHANGE_INP_WRITER_H

#include "exchange/export_job.h"

/* CalculiX reads 20 characters of a number. */
#define SP_INP_REAL "%.13g"

typedef struct {
    sp_export *job;
    int last_node; /* the highest id so far */
    /* For each entity: the id of the node on it, be it one that an element of CalculiX needs and
     * the model lacks; otherwise 0. */
    int *id_on;
    int *half_id; /* for each element: of its second half, if it is written as two */
    int *turn_id; /* for each hub: of the node whose translations stand for its rotations */
    bool *local;  /* for each node: its freedoms are along the directions of its frame */
    int *proxy;   /* for each such node: 0, or the id of another that has those freedoms for it */
} sp_inp;

/* Nodes, elements and glue. */
void sp_inp_write_mesh(sp_inp *inp);
void sp_inp_write_materials(sp_inp *inp);
void sp_inp_write_steps(sp_inp *inp);

/* The nodes, and their weights, that give a value on a vertex, or in the middle of an edge or a
 * quadrilateral. */
typedef struct {
    int count, node[8];
    double weight[8];
} sp_inp_stencil;

sp_inp_stencil sp_inp_stencil_of(const sp_inp *inp, int entity);

/* Write a node with a new id, and return that. */
int sp_inp_new_node(sp_inp *inp, const double x[3]);

/* Call this for each node of an equation. CalculiX misassembles equations on nodes under a
 * *TRANSFORM, so one with local freedoms stays in the basic system, and follows a proxy. */
void sp_inp_enter_equation(sp_inp *inp, int node);

/* The node that has the translations of a node, or its rotations; 0 if there is none. */
int sp_inp_node_id(const sp_inp *inp, int node, bool turns);

/* The components of a vector along the freedoms of a node. */
void sp_inp_components(const sp_inp *inp, int node, const double vector[3], double out[3]);

/* A line with two vectors. */
void sp_inp_write_pair(sp_inp *inp, const double a[3], const double b[3]);

#endif

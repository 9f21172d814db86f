/* What the filters add to a model. formats/spm.md gives the meaning of every member. */
#ifndef SP_MODEL_RESULTS_H
#define SP_MODEL_RESULTS_H

#include "base/memory.h"

/* A hierarchical field as it is stored; mesh/field.h gives it structure. Empty when absent. */
typedef struct {
    sp_ints order;  /* for each entity of the mesh */
    sp_reals value; /* by load, then function, then component */
} sp_stored_field;

/* A term of an influence load: an initial strain in one element. The work of a subcase's
 * displacement against that load is its stress at the hot spots, so the response to the load
 * tells how much an error anywhere else matters there. */
typedef struct {
    int influence, element;
    double strain[6];
} sp_target;

/* A scalar unknown that the constraints of a support set determine. */
typedef struct {
    int set, unknown;
} sp_dependent;

/* A term of u = T q + g: scalar unknown `unknown` takes `weight` times unknown `master`. */
typedef struct {
    int set, unknown, master;
    double weight;
} sp_link;

/* A term of g. */
typedef struct {
    int load, unknown;
    double value;
} sp_offset;

/* One matrix for each support set, one after another, all with the same rows. */
typedef struct {
    sp_ints order;         /* for each entity of the mesh */
    sp_ints function;      /* for each block row */
    sp_ints start, column; /* as in sp_matrix; `start` has rows + 1 entries for each set */
    sp_reals value;
    sp_reals load; /* by load, then row, then component */
    SP_LIST(sp_dependent) dependents;
    SP_LIST(sp_link) links;
    SP_LIST(sp_offset) offsets;
} sp_system;

#endif

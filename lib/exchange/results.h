/* Another solver's displacements; formats/results.md is the specification. */
#ifndef SP_EXCHANGE_RESULTS_H
#define SP_EXCHANGE_RESULTS_H

#include "model/model.h"

/* The directions of the components in a file. */
typedef enum {
    SP_USUAL_SYSTEM, /* those that its format has */
    SP_BASIC_SYSTEM,
    SP_GRID_SYSTEMS /* each grid's displacement system */
} sp_results_system;

typedef struct {
    int system;            /* sp_results_system */
    bool despite_mismatch; /* only warn of broken supports and of forces out of balance */
} sp_results_options;

/* Read an op2, f06, punch or table file into the model's table `imported`, in place of its orders
 * and results. If every node of an element has displacements, they are its solution too. */
sp_status sp_results_import(const char *path, sp_results_options options, sp_model *model,
                            sp_error *err);

#endif

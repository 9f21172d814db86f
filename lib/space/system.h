/* Reading the linear system that a model holds. */
#ifndef SP_SPACE_SYSTEM_H
#define SP_SPACE_SYSTEM_H

#include "linear/matrix.h"
#include "model/results.h"

/* Fails unless the system is well formed for so many block rows, support sets and loads. */
sp_status sp_system_check(const sp_system *system, int rows, int sets, int loads, sp_error *err);

sp_matrix sp_system_matrix(const sp_system *system, int set);

/* In these two, u is in the order of the functions. */
void sp_system_clear_dependents(const sp_system *system, int set, double *u);

/* Replace q by T q + g. */
void sp_system_expand(const sp_system *system, int set, int load, double *u);

#endif

/* The rows and the sparsity of the matrix T' K T. */
#ifndef SP_SPACE_PATTERN_H
#define SP_SPACE_PATTERN_H

#include "mesh/field.h"
#include "model/results.h"
#include "space/constraints.h"

/* The function of each row, so that rows close in number are close in space, and the functions
 * of an entity stay together. */
sp_status sp_order_rows(const sp_field *numbering, sp_ints *function, sp_error *err);

/* The row of each function, which the caller frees. Fails unless `function` is a permutation. */
int *sp_rows_of_functions(const sp_ints *function, sp_error *err);

/* For each element the rows that it adds to, in rising order: those of its free unknowns, and of
 * the unknowns on which its others depend. */
sp_status sp_element_rows(const sp_field *numbering, const sp_constraints *constraints,
                          const int *row_of, sp_groups *rows, sp_error *err);

/* Append the upper triangle that these elements fill to the system, with values of zero. */
sp_status sp_pattern_append(const sp_groups *element_rows, int block, sp_system *system,
                            sp_error *err);

#endif

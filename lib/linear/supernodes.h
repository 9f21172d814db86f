/* A Cholesky factor rounded to single precision, for use in a preconditioner. Solving is limited
 * by reading the factor, so this halves the time. Rounding L, unlike rounding A, keeps L L'
 * positive definite, and changes it by only FLT_EPSILON times the root of its condition number. */
#ifndef SP_LINEAR_SUPERNODES_H
#define SP_LINEAR_SUPERNODES_H

#include "linear/ordering.h"

typedef struct sp_supernodes sp_supernodes;

/* For a moment the factor is held in both precisions, and takes this much more room. */
#define SP_SUPERNODES_PEAK 1.5

/* As sp_cholesky_make. NULL after a failure. */
sp_supernodes *sp_supernodes_factor(const sp_matrix *matrix, const sp_ordering *ordering,
                                    double memory, int *failed_row, sp_error *err);

/* x = (L L')^-1 x, for the first `count` of 2 or 4 lanes. */
void sp_supernodes_solve(sp_supernodes *tree, size_t lanes, int count, double *x);

void sp_supernodes_free(sp_supernodes *tree);

#endif

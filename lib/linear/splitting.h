/* A matrix, renumbered and split as A = U' + D + U. The block diagonal D has a dense block for
 * each cluster and, last, the whole coarse problem as one sparse block. */
#ifndef SP_LINEAR_SPLITTING_H
#define SP_LINEAR_SPLITTING_H

#include "linear/multigrid.h"
#include "linear/partition.h"
#include "linear/supernodes.h"

/* Start from { 0 }. */
typedef struct {
    int rows, block;
    sp_partition partition;
    /* By rows, with the columns in no order. A fine row holds its part of U, and a coarse row
     * its part of the coarse problem, with columns counted from the first coarse row. */
    int *start, *column;
    double *value;
    size_t *first_factor;  /* clusters + 1: places in `factors` */
    double *factors;       /* of the clusters' blocks of D, packed */
    sp_supernodes *coarse; /* the factor of the coarse problem, or NULL */
    sp_multigrid *grid;    /* or what stands in for it, if its rows are in their given order */
} sp_splitting;

/* The rows of the coarse problem, as a matrix. */
sp_matrix sp_splitting_coarse(const sp_splitting *splitting);

/* The bytes that a splitting takes once it is made, roughly. */
double sp_splitting_bytes(const sp_matrix *matrix, const sp_ordering *coarse);

/* Split for as many threads as are worth using. Fails as sp_cholesky_make does.
 * Call sp_splitting_clear whether or not this succeeds. */
sp_status sp_splitting_make(const sp_linear_problem *problem, const sp_ordering *coarse,
                            sp_splitting *splitting, int *failed_row, sp_error *err);

void sp_splitting_clear(sp_splitting *splitting);

#endif

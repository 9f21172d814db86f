/* A matrix, renumbered and split as A = U' + D + U. The block diagonal D has a dense block for
 * each cluster and, last, the whole coarse problem as one sparse block. */
#ifndef SP_LINEAR_SPLITTING_H
#define SP_LINEAR_SPLITTING_H

#include "linear/cholesky.h"
#include "linear/partition.h"

/* Start from { 0 }. */
typedef struct {
    int rows, block;
    sp_partition partition;
    int *start, *column; /* U, by fine rows; the columns of a row are in no order */
    double *value;
    size_t *first_factor; /* clusters + 1: places in `factors` */
    double *factors;      /* of the clusters' blocks of D, packed */
    sp_cholesky *coarse;
} sp_splitting;

/* The bytes that a splitting takes beside its coarse factor, at most. */
double sp_splitting_bytes(const sp_matrix *matrix);

/* Split for as many threads as are worth using. The coarse factor may take `memory` bytes.
 * Fails as sp_cholesky_new does. Call sp_splitting_clear whether or not this succeeds. */
sp_status sp_splitting_make(const sp_linear_problem *problem, const sp_ordering *coarse,
                            double memory, sp_splitting *splitting, int *failed_row, sp_error *err);

void sp_splitting_clear(sp_splitting *splitting);

#endif

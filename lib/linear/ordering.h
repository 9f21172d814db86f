/* The order in which to eliminate the rows of a matrix, and what its factor will then cost. */
#ifndef SP_LINEAR_ORDERING_H
#define SP_LINEAR_ORDERING_H

#include "base/error.h"
#include "linear/matrix.h"

/* Start from { 0 }. */
typedef struct {
    int rows;       /* the block rows that take part */
    int *row;       /* rows: the one eliminated at each step */
    int *step;      /* for each block row of the matrix: its step, or -1 if it takes no part */
    size_t blocks;  /* in the upper triangle of the sub-matrix */
    double entries; /* scalars in the factor */
    double flops;   /* to compute it */
    double bytes;   /* to compute it, roughly */
} sp_ordering;

/* Order the sub-matrix of the rows whose degree is at most `top`, to keep its factor sparse.
 * Call sp_ordering_clear whether or not this succeeds. */
sp_status sp_ordering_find(const sp_matrix *matrix, const int *degree, int top,
                           sp_ordering *ordering, sp_error *err);

void sp_ordering_clear(sp_ordering *ordering);

#endif

/* The order in which to eliminate the rows of a matrix, and what its factor will then cost. */
#ifndef SP_LINEAR_ORDERING_H
#define SP_LINEAR_ORDERING_H

#include <stdbool.h>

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
    bool given;     /* the rows keep their given order, and are not to be factored */
} sp_ordering;

/* Order the sub-matrix of the rows whose degree is at most `top`, or all if `degree` is NULL, to
 * keep its factor sparse. Call sp_ordering_clear whether or not this succeeds. */
sp_status sp_ordering_find(const sp_matrix *matrix, const int *degree, int top,
                           sp_ordering *ordering, sp_error *err);

/* The same rows in their given order, with the costs of a quickly found one. */
sp_status sp_ordering_survey(const sp_matrix *matrix, const int *degree, int top,
                             sp_ordering *ordering, sp_error *err);

void sp_ordering_clear(sp_ordering *ordering);

#endif

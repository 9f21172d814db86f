/* Sparse Cholesky factors, by CHOLMOD's supernodal method. */
#ifndef SP_LINEAR_CHOLESKY_H
#define SP_LINEAR_CHOLESKY_H

#include "linear/ordering.h"
#include "linear/suitesparse.h"

typedef struct {
    cholmod_common common;
    cholmod_sparse *lower;  /* the matrix, until it is factored */
    cholmod_factor *factor; /* of the unknowns in their order of elimination */
} sp_cholesky;

/* Factor the sub-matrix that `ordering` describes, within `memory` bytes. Fails with SP_ENOMEM,
 * before any arithmetic if it would not fit, or with SP_ESINGULAR and in *failed_row a block row
 * of the matrix that takes part in the free motion. Call sp_cholesky_clear in any case. */
sp_status sp_cholesky_make(const sp_matrix *matrix, const sp_ordering *ordering, double memory,
                           sp_cholesky *cholesky, int *failed_row, sp_error *err);

/* Solve for `count` loads, which lie one after another and in the order of elimination. The
 * solutions belong to *out, to be released with cholmod_l_free_dense. */
sp_status sp_cholesky_solve(sp_cholesky *cholesky, int count, double *loads, cholmod_dense **out,
                            sp_error *err);

void sp_cholesky_clear(sp_cholesky *cholesky);

#endif

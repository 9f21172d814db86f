/* Sparse Cholesky factors, by CHOLMOD's supernodal method. */
#ifndef SP_LINEAR_CHOLESKY_H
#define SP_LINEAR_CHOLESKY_H

#include "linear/ordering.h"

typedef struct sp_cholesky sp_cholesky;

/* Factor the sub-matrix that `ordering` describes, within `memory` bytes. Fails with SP_ENOMEM,
 * before any arithmetic if it would not fit, or with SP_ESINGULAR and in *failed_row a block row
 * of the matrix that takes part in the free motion. The caller frees *out. */
sp_status sp_cholesky_new(const sp_matrix *matrix, const sp_ordering *ordering, double memory,
                          sp_cholesky **out, int *failed_row, sp_error *err);

/* Replace each of at most SP_BATCH right-hand sides by its solution. Their blocks are in the
 * order of elimination. */
void sp_cholesky_solve(sp_cholesky *cholesky, int count, double *const x[]);

void sp_cholesky_free(sp_cholesky *cholesky);

#endif

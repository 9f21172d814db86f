/* Small dense symmetric problems, through LAPACK. */
#ifndef SP_BASE_DENSE_H
#define SP_BASE_DENSE_H

#include <stdbool.h>

/* Solve A x = b in place for `count` right-hand sides of n values each. A is n x n and is
 * destroyed. False if it is not positive definite. */
bool sp_dense_solve(int n, double *a, int count, double *b);

/* Replace A by the lower triangle L for which L L' = A. False if it is not positive definite. */
bool sp_dense_factor(int n, double *a);

enum { SP_EIGEN_SMALL = 64 };

/* The eigenvalues of A in rising order; row i of A becomes the unit vector of value i.
 * False if A is not finite or, only for n above SP_EIGEN_SMALL, for lack of memory. */
bool sp_dense_eigen(int n, double *a, double *values);

#endif

#ifndef SP_BASIS_JACOBI_H
#define SP_BASIS_JACOBI_H

#include "basis/dual.h"

/* The first `count` Jacobi polynomials, made homogeneous in two barycentric coordinates:
 * out[n] = (a + b)^n P_n^(alpha,beta)((b - a) / (a + b)). */
void sp_jacobi(int alpha, int beta, sp_dual a, sp_dual b, int count, sp_dual *out);

#endif

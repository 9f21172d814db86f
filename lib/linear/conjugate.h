/* The recurrences of preconditioned conjugate gradients, for one right-hand side b. */
#ifndef SP_LINEAR_CONJUGATE_H
#define SP_LINEAR_CONJUGATE_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum { SP_CONJUGATE_VECTORS = 6 };

/* After k steps r = P(A M^-1) r0, for a polynomial P of degree k with P(0) = 1. */
typedef struct {
    size_t size;
    double *x, *r; /* the solution so far, and b - A x */
    double *p, *q; /* the direction of search, and A p */
    double *z, *w; /* a step needs z = M^-1 r and w = A z, and leaves the next r in w */
    int steps;
    double rz;      /* r'z, before the last step */
    double stretch; /* p'Mp / r'z, for the last step */
    double slope;   /* -P'(0) */
    double energy;  /* x'(b + r), which rises to the energy of the solution, b'A^-1 b */
} sp_conjugate;

/* Allocate the vectors, w with `room` scalars. Call sp_conjugate_clear in any case. */
sp_status sp_conjugate_make(size_t size, size_t room, sp_conjugate *cg, sp_error *err);

/* Given b in r, a guess in x and A x in q, start from the best multiple of the guess. */
void sp_conjugate_start(sp_conjugate *cg);

/* False if p has no positive energy: then the matrix is not positive definite. */
bool sp_conjugate_step(sp_conjugate *cg);

/* The least r'M^-1 r over the combinations of the iterates, which never rises. Divided by a lower
 * bound on the eigenvalues of M^-1 A, it is an upper bound on the energy of the error in x: that
 * combination's error is no smaller, since x has the least in the same Krylov space. */
double sp_conjugate_residual(const sp_conjugate *cg);

void sp_conjugate_clear(sp_conjugate *cg);

#endif

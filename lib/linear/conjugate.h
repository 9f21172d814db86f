/* The recurrences of preconditioned conjugate gradients, for a batch of right-hand sides b. */
#ifndef SP_LINEAR_CONJUGATE_H
#define SP_LINEAR_CONJUGATE_H

#include "base/error.h"
#include "linear/kernel.h"

enum { SP_CONJUGATE_VECTORS = 6 };

/* Of one right-hand side. After k steps r = P(A M^-1) r0, for a polynomial P of degree k with
 * P(0) = 1. */
typedef struct {
    bool resting; /* set by the caller: a step leaves it as it is */
    int steps;
    double rz;      /* r'z, before the last step */
    double stretch; /* p'Mp / r'z, for the last step */
    double slope;   /* -P'(0) */
    double energy;  /* x'(b + r), which rises to the energy of the solution, b'A^-1 b */
} sp_lane;

typedef struct {
    size_t size, lanes; /* of each vector */
    double *x, *r;      /* the solution so far, and b - A x */
    double *p, *q;      /* the direction of search, and A p */
    double *z, *w;      /* a step needs z = M^-1 r and w = A z, and leaves the next r in w */
    sp_lane lane[SP_BATCH];
    double *storage;
} sp_conjugate;

/* Allocate the vectors in 2 or 4 lanes, w with `room` entries. Call sp_conjugate_clear in any
 * case. */
sp_status sp_conjugate_make(size_t size, size_t lanes, size_t room, sp_conjugate *cg,
                            sp_error *err);

/* Given b in r, a guess in x and A x in q, start from the best multiple of the guess. */
void sp_conjugate_start(sp_conjugate *cg);

/* Returns -1, or a lane whose p has no positive energy: then A is not positive definite. */
int sp_conjugate_step(sp_conjugate *cg);

/* The least r'M^-1 r over the combinations of the iterates, which never rises. Divided by a lower
 * bound on the eigenvalues of M^-1 A, it is an upper bound on the energy of the error in x: that
 * combination's error is no smaller, since x has the least in the same Krylov space. */
double sp_conjugate_residual(const sp_lane *lane);

void sp_conjugate_clear(sp_conjugate *cg);

#endif

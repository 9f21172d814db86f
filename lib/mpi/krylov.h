/* PETSc's conjugate gradients, stopped on a bound of the error, as in linear/iterative.c. */
#ifndef SP_MPI_KRYLOV_H
#define SP_MPI_KRYLOV_H

#include <petscksp.h>

#include "mpi/distribute.h"

/* Start from { layout, matrix }. */
typedef struct {
    const sp_layout *layout;
    Mat matrix;
    KSP ksp;
    Vec b, x, diagonal, work;
    double floor;     /* under the eigenvalues of M^-1 A, once the probe is solved */
    double tolerance; /* of the load in hand */
    double softness;  /* of the probe's solution so far */
    int iterations;   /* the most that any right-hand side took */
} sp_krylov;

/* The caller then gives `ksp` its operators and a symmetric positive definite preconditioner. */
PetscErrorCode sp_krylov_make(sp_krylov *krylov, int iteration_limit);

/* Fails with SP_ESINGULAR if an unknown has no stiffness of its own. */
PetscErrorCode sp_krylov_check_diagonal(sp_krylov *krylov, int *failed_row, sp_error *err);

/* Solve for every load of the layout's problem; x is as for sp_linear_solve, on every rank.
 * Fails with SP_ESINGULAR or SP_ESTALLED. */
PetscErrorCode sp_krylov_solve(sp_krylov *krylov, double *x, int *failed_row, sp_error *err);

PetscErrorCode sp_krylov_clear(sp_krylov *krylov);

#endif

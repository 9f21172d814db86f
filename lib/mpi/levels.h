/* The two-level preconditioner. It is the same operator on any number of ranks, up to rounding. */
#ifndef SP_MPI_LEVELS_H
#define SP_MPI_LEVELS_H

#include <petscksp.h>

#include "mpi/distribute.h"

/* Start from { 0 }. */
typedef struct {
    Mat coarse;
    Mat groups; /* the block diagonal that smooths; NULL if the coarse problem is the whole */
    PC factor;  /* of the coarse problem; borrowed from the solver */
} sp_levels;

/* Make the preconditioner of `ksp`, with the rows up to `degree` as its coarse problem. */
PetscErrorCode sp_levels_make(const sp_layout *layout, Mat matrix, int degree, KSP ksp,
                              sp_levels *levels);

/* Set it up. Fails with SP_ENOMEM or SP_ESINGULAR if the coarse problem cannot be factored. */
PetscErrorCode sp_levels_factor(const sp_levels *levels, KSP ksp, sp_error *err);

PetscErrorCode sp_levels_clear(sp_levels *levels);

#endif

/* The ranks of a run, and how they fail together.
 *
 * Every function of this layer is collective. Those that return a PetscErrorCode put a failure
 * that all ranks share in their sp_error, and return a code only if PETSc itself failed, perhaps
 * on one rank. */
#ifndef SP_MPI_TEAM_H
#define SP_MPI_TEAM_H

#include <petscsys.h>
#include <stdbool.h>

#include "base/error.h"

typedef struct {
    MPI_Comm comm;
    int rank, size;
    bool failed; /* every rank knows of a failure */
    bool broken; /* this rank alone may know of one, and must abort the others */
} sp_team;

/* Start MPI and PETSc, which from then on prints no errors and catches no signals. */
sp_status sp_team_start(sp_team *team, sp_error *err);

/* Give every rank the failure of the lowest one that has any. A rank that fails may skip to its
 * last call of this: it meets the others at their next, and their later calls return at once. */
sp_status sp_team_agree(sp_team *team, sp_error *err);

/* Turn a code other than 0 into a failure that breaks the team. Not collective. */
sp_status sp_team_check(sp_team *team, PetscErrorCode code, sp_error *err);

#endif

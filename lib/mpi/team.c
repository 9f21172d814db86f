#include "mpi/team.h"

sp_status sp_team_start(sp_team *team, sp_error *err)
{
    PetscErrorCode code = PetscInitializeNoArguments();

    *team = (sp_team){ .comm = MPI_COMM_WORLD };
    if (!code)
        code = PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    if (!code)
        code = PetscPopSignalHandler();
    if (sp_team_check(team, code, err) == SP_OK) {
        MPI_Comm_rank(team->comm, &team->rank);
        MPI_Comm_size(team->comm, &team->size);
    }
    return err->status;
}

sp_status sp_team_agree(sp_team *team, sp_error *err)
{
    int status = (int)err->status, first = status == SP_OK ? team->size : team->rank;

    if (team->failed || team->broken)
        return err->status;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, team->comm);
    if (first == team->size)
        return SP_OK;
    MPI_Bcast(&status, 1, MPI_INT, first, team->comm);
    MPI_Bcast(err->message, sizeof err->message, MPI_CHAR, first, team->comm);
    team->failed = true;
    return err->status = (sp_status)status;
}

sp_status sp_team_check(sp_team *team, PetscErrorCode code, sp_error *err)
{
    const char *general = NULL;
    char *specific = NULL;

    if (!code)
        return err->status;
    team->broken = true;
    PetscErrorMessage(code, &general, &specific);
    /* When an allocation fails, PETSc 3.18 returns a number that is none of its codes. */
    if (code == PETSC_ERR_MEM || !general)
        return sp_fail(err, SP_ENOMEM, "rank %d is out of memory; use more machines", team->rank);
    return sp_fail(err, SP_EINPUT, "PETSc failed on rank %d: %s; %s", team->rank, general,
                   specific ? specific : "");
}

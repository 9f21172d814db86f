/* Assembly and solution on several ranks. */
#ifndef SP_MPI_SOLVE_H
#define SP_MPI_SOLVE_H

#include "linear/solver.h"
#include "model/model.h"
#include "mpi/team.h"

/* What sp_assemble and then sp_solve do, to a model of which every rank has a copy. A rank that
 * failed to read its copy calls this too, with the failure in `err`. All ranks return the same,
 * unless the team is broken. */
sp_status sp_mpi_solve(sp_team *team, sp_model *model, sp_solver_kind kind, sp_error *err);

#endif

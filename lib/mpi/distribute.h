/* From the ranks' shares of a linear problem to PETSc's matrices, in which each rank holds a run
 * of whole rows of their sum. */
#ifndef SP_MPI_DISTRIBUTE_H
#define SP_MPI_DISTRIBUTE_H

#include <petscmat.h>

#include "linear/solver.h"
#include "mpi/team.h"

/* Start from { team, problem }. */
typedef struct {
    const sp_team *team;
    const sp_linear_problem *problem; /* this rank's share */
    int *first;                       /* the first block row of each rank, and the end */
    int *count, *offset;              /* the same in scalar unknowns, as MPI wants them */
} sp_layout;

/* Give the ranks equal parts of the matrix, without parting a group. */
PetscErrorCode sp_layout_make(sp_layout *layout);
PetscErrorCode sp_layout_clear(sp_layout *layout);

/* Which blocks of the matrix to take. */
typedef struct {
    int degree;         /* those of the rows and columns up to this one, numbered without gaps */
    bool within_groups; /* and of them only those that couple a group with itself */
    double shift;       /* the share by which the diagonal is raised */
} sp_selection;

/* The upper triangle of the sum, marked as positive definite. The caller destroys it. */
PetscErrorCode sp_distribute_matrix(const sp_layout *layout, sp_selection selection, Mat *matrix);

/* Between a vector and arrays of all its entries, one on each rank: v becomes their sum, or its
 * part of this rank's array; or each array becomes v. */
PetscErrorCode sp_distribute_sum(const sp_layout *layout, const double *all, Vec v);
PetscErrorCode sp_distribute_copy(const sp_layout *layout, const double *all, Vec v);
PetscErrorCode sp_distribute_collect(const sp_layout *layout, Vec v, double *all);

#endif

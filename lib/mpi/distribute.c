#include "mpi/distribute.h"

_Static_assert(_Generic((PetscScalar)0, double : 1, default : 0), "PETSc must use real doubles");

PetscErrorCode sp_layout_make(sp_layout *layout)
{
    const sp_matrix *share = &layout->problem->matrix;
    const int *group = layout->problem->group;
    int ranks = layout->team->size, *length;
    double total = 0, before = 0;

    PetscCall(
        PetscCalloc3(ranks + 1, &layout->first, ranks, &layout->count, ranks, &layout->offset));
    PetscCall(PetscMalloc1(share->rows, &length));
    for (int i = 0; i < share->rows; i++) /* every share has every diagonal block */
        length[i] = share->start[i + 1] - share->start[i] - (layout->team->rank > 0);
    MPI_Allreduce(MPI_IN_PLACE, length, share->rows, MPI_INT, MPI_SUM, layout->team->comm);
    for (int i = 0; i < share->rows; i++)
        total += length[i];
    for (int rank = 0, i = 0; rank < ranks; rank++) {
        while (i < share->rows &&
               (before * ranks < total * (rank + 1) || (i > 0 && group[i] == group[i - 1])))
            before += length[i++];
        layout->first[rank + 1] = i;
        layout->offset[rank] = share->block * layout->first[rank];
        layout->count[rank] = share->block * i - layout->offset[rank];
    }
    return PetscFree(length);
}

PetscErrorCode sp_layout_clear(sp_layout *layout)
{
    return PetscFree3(layout->first, layout->count, layout->offset);
}

typedef struct {
    const sp_layout *layout;
    const sp_matrix *share;
    sp_selection selection;
    PetscInt *place; /* for each row and the end: how many of the rows before it are taken */
} transfer;

static bool takes(const transfer *t, int row, int column)
{
    const sp_linear_problem *problem = t->layout->problem;

    return problem->degree[row] <= t->selection.degree &&
           problem->degree[column] <= t->selection.degree &&
           (!t->selection.within_groups || problem->group[row] == problem->group[column]);
}

/* This share's blocks beside the diagonal, in the columns of the row's owner and beyond. */
static void count_blocks(const transfer *t, PetscInt *near, PetscInt *far)
{
    const int *end = t->layout->first + 1;

    for (int i = 0; i < t->share->rows; i++) {
        while (i >= *end)
            end++;
        for (int k = t->share->start[i] + 1; k < t->share->start[i + 1]; k++)
            if (takes(t, i, t->share->column[k]))
                (t->share->column[k] < *end ? near : far)[t->place[i]]++;
    }
}

/* A block that several shares have is counted for each, which wastes a little where they meet. */
static PetscErrorCode allocate(const transfer *t, Mat *matrix)
{
    const sp_team *team = t->layout->team;
    PetscInt first = t->place[t->layout->first[team->rank]];
    PetscInt end = t->place[t->layout->first[team->rank + 1]];
    PetscInt rows = t->place[t->share->rows], block = t->share->block, *near;

    PetscCall(PetscCalloc1(2 * rows, &near));
    PetscInt *far = near + rows;
    count_blocks(t, near, far);
    MPI_Allreduce(MPI_IN_PLACE, near, 2 * (int)rows, MPIU_INT, MPI_SUM, team->comm);
    for (PetscInt i = first; i < end; i++) {
        near[i] = PetscMin(near[i] + 1, end - i);
        far[i] = PetscMin(far[i], rows - end);
    }
    PetscCall(MatCreateSBAIJ(team->comm, block, block * (end - first), block * (end - first),
                             block * rows, block * rows, 0, near + first, 0, far + first, matrix));
    return PetscFree(near);
}

/* Most rows of a share are empty but for a diagonal block of zeros, which is not worth sending. */
static PetscErrorCode add_row(const transfer *t, int row, Mat matrix)
{
    const sp_matrix *share = t->share;
    const int *own = t->layout->first + t->layout->team->rank;
    size_t size = (size_t)share->block * (size_t)share->block;
    bool needed = row >= own[0] && row < own[1];
    double diagonal[SP_BLOCK_MAX * SP_BLOCK_MAX];

    for (size_t j = 0; j < size; j++) {
        diagonal[j] = share->value[(size_t)share->start[row] * size + j];
        diagonal[j] *= j % ((size_t)share->block + 1) == 0 ? 1 + t->selection.shift : 1;
        needed |= diagonal[j] != 0;
    }
    for (int k = share->start[row] + !needed; k < share->start[row + 1]; k++) {
        int column = share->column[k];
        if (takes(t, row, column))
            PetscCall(MatSetValuesBlocked(matrix, 1, &t->place[row], 1, &t->place[column],
                                          column == row ? diagonal : share->value + k * size,
                                          ADD_VALUES));
    }
    return 0;
}

PetscErrorCode sp_distribute_matrix(const sp_layout *layout, sp_selection selection, Mat *matrix)
{
    transfer t = { layout, &layout->problem->matrix, selection, NULL };

    PetscCall(PetscCalloc1(t.share->rows + 1, &t.place));
    for (int i = 0; i < t.share->rows; i++)
        t.place[i + 1] = t.place[i] + takes(&t, i, i);
    PetscCall(allocate(&t, matrix));
    for (int i = 0; i < t.share->rows; i++)
        if (takes(&t, i, i))
            PetscCall(add_row(&t, i, *matrix));
    PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatSetOption(*matrix, MAT_SPD, PETSC_TRUE));
    return PetscFree(t.place);
}

PetscErrorCode sp_distribute_sum(const sp_layout *layout, const double *all, Vec v)
{
    double *own;

    PetscCall(VecGetArrayWrite(v, &own));
    MPI_Reduce_scatter(all, own, layout->count, MPI_DOUBLE, MPI_SUM, layout->team->comm);
    return VecRestoreArrayWrite(v, &own);
}

PetscErrorCode sp_distribute_copy(const sp_layout *layout, const double *all, Vec v)
{
    int rank = layout->team->rank;
    double *own;

    PetscCall(VecGetArrayWrite(v, &own));
    PetscCall(PetscArraycpy(own, all + layout->offset[rank], layout->count[rank]));
    return VecRestoreArrayWrite(v, &own);
}

PetscErrorCode sp_distribute_collect(const sp_layout *layout, Vec v, double *all)
{
    const double *own;

    PetscCall(VecGetArrayRead(v, &own));
    MPI_Allgatherv(own, layout->count[layout->team->rank], MPI_DOUBLE, all, layout->count,
                   layout->offset, MPI_DOUBLE, layout->team->comm);
    return VecRestoreArrayRead(v, &own);
}

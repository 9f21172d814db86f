/* One V-cycle: Chebyshev's iteration on a dense block for each vertex, edge, face and cell, around
 * MUMPS on the coarse problem. Gauss-Seidel, done rank by rank, would weaken with every cut. */
#include "mpi/levels.h"

#include <limits.h>

#include "linear/softness.h"

/* Raising the diagonal lets a singular matrix be factored, so that iteration can go on to find
 * the motion and say where it is. The solution is that of the true matrix all the same. */
#define SHIFT (100 * DBL_EPSILON)

/* The cycle is positive definite unless the smoother's highest eigenvalue is over 1.2 times its
 * estimate. That takes a margin in the steps of the estimate. */
enum { SMOOTHING_STEPS = 2, ESTIMATE_STEPS = 15 };

/* The coarse functions are among the fine ones, so each column has a single 1. */
static PetscErrorCode make_injection(const sp_layout *layout, int degree, Mat coarse, Mat *inject)
{
    int rank = layout->team->rank, block = layout->problem->matrix.block;
    PetscInt column, end;

    PetscCall(MatGetOwnershipRange(coarse, &column, &end));
    PetscCall(MatCreateAIJ(layout->team->comm, layout->count[rank], end - column, PETSC_DETERMINE,
                           PETSC_DETERMINE, 1, NULL, 0, NULL, inject));
    for (int i = layout->offset[rank]; i < layout->offset[rank] + layout->count[rank]; i++)
        if (layout->problem->degree[i / block] <= degree)
            PetscCall(MatSetValue(*inject, i, column++, 1, INSERT_VALUES));
    PetscCall(MatAssemblyBegin(*inject, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*inject, MAT_FINAL_ASSEMBLY);
}

/* No group is parted, so a factor of each rank's own rows inverts the block diagonal exactly. */
static PetscErrorCode set_smoother(KSP smoother, Mat matrix, Mat groups)
{
    KSP estimator, *own;
    PC pc;

    PetscCall(KSPSetOperators(smoother, matrix, groups));
    PetscCall(KSPSetType(smoother, KSPCHEBYSHEV));
    PetscCall(KSPSetTolerances(smoother, 0, 0, PETSC_DEFAULT, SMOOTHING_STEPS));
    PetscCall(KSPChebyshevEstEigSet(smoother, 0, 0.1, 0, 1.1));
    PetscCall(KSPChebyshevEstEigGetKSP(smoother, &estimator));
    PetscCall(KSPSetType(estimator, KSPCG));
    PetscCall(KSPSetTolerances(estimator, 1e-12, 0, PETSC_DEFAULT, ESTIMATE_STEPS));
    PetscCall(KSPGetPC(smoother, &pc));
    PetscCall(PCSetType(pc, PCBJACOBI));
    PetscCall(PCSetUp(pc));
    PetscCall(PCBJacobiGetSubKSP(pc, NULL, NULL, &own));
    PetscCall(KSPGetPC(own[0], &pc));
    PetscCall(PCSetType(pc, PCCHOLESKY));
    return PCFactorSetMatOrderingType(pc, MATORDERINGNATURAL);
}

static PetscErrorCode set_cycle(const sp_layout *layout, Mat matrix, int degree, PC pc,
                                sp_levels *levels)
{
    KSP smoother, coarse;
    Mat inject;

    PetscCall(
        sp_distribute_matrix(layout, (sp_selection){ INT_MAX, true, SHIFT }, &levels->groups));
    PetscCall(PCSetType(pc, PCMG));
    PetscCall(PCMGSetLevels(pc, 2, NULL));
    PetscCall(PCMGSetGalerkin(pc, PC_MG_GALERKIN_NONE));
    PetscCall(make_injection(layout, degree, levels->coarse, &inject));
    PetscCall(PCMGSetInterpolation(pc, 1, inject));
    PetscCall(MatDestroy(&inject));
    PetscCall(PCMGGetSmoother(pc, 1, &smoother));
    PetscCall(set_smoother(smoother, matrix, levels->groups));
    PetscCall(PCMGGetCoarseSolve(pc, &coarse));
    PetscCall(KSPSetOperators(coarse, levels->coarse, levels->coarse));
    return KSPGetPC(coarse, &levels->factor);
}

PetscErrorCode sp_levels_make(const sp_layout *layout, Mat matrix, int degree, KSP ksp,
                              sp_levels *levels)
{
    PetscInt unknowns;
    PC pc;

    PetscCall(
        sp_distribute_matrix(layout, (sp_selection){ degree, false, SHIFT }, &levels->coarse));
    PetscCall(MatGetSize(levels->coarse, &unknowns, NULL));
    bool whole = (size_t)unknowns == sp_matrix_size(&layout->problem->matrix);
    PetscCall(KSPSetOperators(ksp, matrix, whole ? levels->coarse : matrix));
    PetscCall(KSPGetPC(ksp, &pc));
    if (whole)
        levels->factor = pc;
    else
        PetscCall(set_cycle(layout, matrix, degree, pc, levels));
    PetscCall(PCSetType(levels->factor, PCCHOLESKY));
    return PCFactorSetMatSolverType(levels->factor, MATSOLVERMUMPS);
}

/* MUMPS gives all ranks the same verdict. PETSc's own summary of it misses some lacks of memory. */
PetscErrorCode sp_levels_factor(const sp_levels *levels, KSP ksp, sp_error *err)
{
    enum { ZERO_PIVOT = -10, NEGATIVE_PIVOT = -40 };
    PetscInt verdict, unknowns;
    Mat factor;

    PetscCall(KSPSetUp(ksp));
    PetscCall(PCSetUp(levels->factor));
    PetscCall(PCFactorGetMatrix(levels->factor, &factor));
    PetscCall(MatMumpsGetInfog(factor, 1, &verdict));
    PetscCall(MatGetSize(levels->coarse, &unknowns, NULL));
    if (verdict == ZERO_PIVOT || verdict == NEGATIVE_PIVOT)
        sp_softness_fail(-1, &(int){ 0 }, err);
    else if (verdict < 0)
        sp_fail(err, SP_ENOMEM,
                "the factor of %d unknowns does not fit in memory (error %d of MUMPS); use more "
                "machines, a smaller model or a lower order",
                (int)unknowns, (int)verdict);
    return 0;
}

PetscErrorCode sp_levels_clear(sp_levels *levels)
{
    levels->factor = NULL;
    PetscCall(MatDestroy(&levels->groups));
    return MatDestroy(&levels->coarse);
}

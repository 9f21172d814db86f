/* A random load, the probe, is solved first. When almost none of it is left, no eigenvalue of
 * M^-1 A lies below -1 / (2 P'(0)), where the roots of P are the Ritz values. Each load's
 * r'M^-1 r, over that floor, then bounds the energy of its error. */
#include "mpi/krylov.h"

#include <math.h>
#include <stdint.h>

#include "linear/softness.h"

#define PROBE_RESIDUAL 1e-6 /* in r'M^-1 r */

PetscErrorCode sp_krylov_make(sp_krylov *k, int iteration_limit)
{
    PetscCall(MatCreateVecs(k->matrix, &k->x, &k->b));
    PetscCall(MatCreateVecs(k->matrix, &k->diagonal, &k->work));
    PetscCall(MatGetDiagonal(k->matrix, k->diagonal));
    PetscCall(KSPCreate(k->layout->team->comm, &k->ksp));
    PetscCall(KSPSetType(k->ksp, KSPCG));
    PetscCall(KSPSetNormType(k->ksp, KSP_NORM_NATURAL));
    PetscCall(KSPSetComputeEigenvalues(k->ksp, PETSC_TRUE));
    PetscCall(KSPSetInitialGuessNonzero(k->ksp, PETSC_TRUE));
    return KSPSetTolerances(k->ksp, 0, 0, PETSC_DEFAULT, iteration_limit);
}

PetscErrorCode sp_krylov_clear(sp_krylov *k)
{
    PetscCall(VecDestroy(&k->b));
    PetscCall(VecDestroy(&k->x));
    PetscCall(VecDestroy(&k->diagonal));
    PetscCall(VecDestroy(&k->work));
    k->iterations = 0;
    return KSPDestroy(&k->ksp);
}

static int row_of(const sp_krylov *k, PetscInt unknown)
{
    return unknown < 0 ? -1 : (int)(unknown / k->layout->problem->matrix.block);
}

PetscErrorCode sp_krylov_check_diagonal(sp_krylov *k, int *failed_row, sp_error *err)
{
    PetscInt unknown;
    double least;

    PetscCall(VecMin(k->diagonal, &unknown, &least));
    if (!(least > 0))
        sp_softness_fail(row_of(k, unknown), failed_row, err);
    return 0;
}

static PetscErrorCode iterate(sp_krylov *k, KSPConvergedReason *reason, sp_error *err)
{
    PetscInt iterations;

    PetscCall(KSPSolve(k->ksp, k->b, k->x));
    PetscCall(KSPGetConvergedReason(k->ksp, reason));
    PetscCall(KSPGetIterationNumber(k->ksp, &iterations));
    k->iterations = PetscMax(k->iterations, (int)iterations);
    if (*reason < 0)
        sp_fail(err, SP_ESTALLED,
                "no convergence in %d iterations; a thin or nearly incompressible part needs the "
                "direct solver, and the memory for it",
                (int)iterations);
    return 0;
}

/* Of unit variance, and a function of the index alone, so that ranks do not matter. The mixing is
 * that of SplitMix64. */
static double noise(uint64_t index)
{
    uint64_t z = (index + 1) * 0x9e3779b97f4a7c15U;

    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return sqrt(3) * ((double)(z >> 11) * 0x1p-52 - 1);
}

static PetscErrorCode load_probe(const sp_krylov *k)
{
    int rank = k->layout->team->rank;
    double *b;

    PetscCall(VecCopy(k->diagonal, k->b));
    PetscCall(VecGetArray(k->b, &b));
    for (int i = 0; i < k->layout->count[rank]; i++)
        b[i] = sqrt(b[i]) * noise((uint64_t)k->layout->offset[rank] + (uint64_t)i);
    PetscCall(VecRestoreArray(k->b, &b));
    return VecSet(k->x, 0);
}

/* From a start at 0, x'b is x'Ax. This leaves the terms of x'Dx in `work`. */
static PetscErrorCode test_probe(KSP ksp, PetscInt iteration, PetscReal norm,
                                 KSPConvergedReason *reason, void *context)
{
    sp_krylov *k = context;
    double energy, weight;

    (void)ksp;
    PetscCall(VecPointwiseMult(k->work, k->x, k->diagonal));
    PetscCall(VecPointwiseMult(k->work, k->x, k->work));
    PetscCall(VecSum(k->work, &weight));
    PetscCall(VecDot(k->x, k->b, &energy));
    k->softness = iteration > 0 ? energy / weight : 1;
    bool singular = !(k->softness > SP_SINGULAR_SOFTNESS);
    bool solved = iteration > 0 && norm * norm <= PROBE_RESIDUAL;
    *reason = singular ? KSP_DIVERGED_INDEFINITE_MAT
              : solved ? KSP_CONVERGED_ATOL
                       : KSP_CONVERGED_ITERATING;
    return 0;
}

static PetscErrorCode find_floor(sp_krylov *k)
{
    double *ritz, *imaginary, slope = 0;
    PetscInt count;

    PetscCall(PetscMalloc2(k->iterations, &ritz, k->iterations, &imaginary));
    PetscCall(KSPComputeEigenvalues(k->ksp, k->iterations, ritz, imaginary, &count));
    for (PetscInt i = 0; i < count; i++)
        slope += 1 / fmax(ritz[i], DBL_EPSILON);
    k->floor = 1 / (2 * slope);
    /* Ranks that differed in the last bit could stop at different steps. */
    MPI_Bcast(&k->floor, 1, MPI_DOUBLE, 0, k->layout->team->comm);
    return PetscFree2(ritz, imaginary);
}

/* The probe's solution is mostly the softest motion, so it also shows a mechanism. */
static PetscErrorCode solve_probe(sp_krylov *k, int *failed_row, sp_error *err)
{
    KSPConvergedReason reason;
    PetscInt busiest;

    PetscCall(load_probe(k));
    PetscCall(KSPSetConvergenceTest(k->ksp, test_probe, k, NULL));
    PetscCall(iterate(k, &reason, err));
    PetscCall(VecMax(k->work, &busiest, &(double){ 0 }));
    if (reason == KSP_DIVERGED_INDEFINITE_MAT) {
        sp_error_clear(err);
        sp_softness_fail(row_of(k, busiest), failed_row, err);
    } else if (reason > 0) {
        sp_softness_judge(k->softness, row_of(k, busiest), failed_row, err);
        PetscCall(find_floor(k));
    }
    return 0;
}

/* The multiple of x that is nearest to the solution, and its energy, which is at most the
 * solution's. Both are 0 if x is of no use. */
static PetscErrorCode best_multiple(const sp_krylov *k, double *scale, double *energy)
{
    double work, own;

    PetscCall(MatMult(k->matrix, k->x, k->work));
    PetscCall(VecDot(k->x, k->b, &work));
    PetscCall(VecDot(k->x, k->work, &own));
    *scale = own > 0 && isfinite(work / own * work) ? work / own : 0;
    *energy = *scale != 0 ? *scale * work : 0;
    return 0;
}

/* x'b is near the energy, and saves a product until the end is in sight. */
static PetscErrorCode test_load(KSP ksp, PetscInt iteration, PetscReal norm,
                                KSPConvergedReason *reason, void *context)
{
    const sp_krylov *k = context;
    double needed = norm * norm / (k->floor * k->tolerance * k->tolerance), energy;

    (void)ksp;
    (void)iteration;
    PetscCall(VecDot(k->x, k->b, &energy));
    if (energy >= needed)
        PetscCall(best_multiple(k, &(double){ 0 }, &energy));
    *reason = energy >= needed ? KSP_CONVERGED_RTOL : KSP_CONVERGED_ITERATING;
    return 0;
}

/* The load is divided by its size, so that its squares stay in range. */
static PetscErrorCode solve_load(sp_krylov *k, const double *load, double *x, sp_error *err)
{
    double unit, scale = 0;

    PetscCall(sp_distribute_sum(k->layout, load, k->b));
    PetscCall(sp_distribute_copy(k->layout, x, k->x));
    PetscCall(VecNorm(k->b, NORM_1, &unit));
    if (!isfinite(unit)) {
        sp_fail(err, SP_EINPUT, "a load is infinite or not a number");
        return 0;
    }
    if (unit > 0) {
        PetscCall(VecScale(k->b, 1 / unit));
        PetscCall(best_multiple(k, &scale, &(double){ 0 }));
        PetscCall(VecScale(k->x, scale));
        PetscCall(iterate(k, &(KSPConvergedReason){ 0 }, err));
    }
    PetscCall(VecScale(k->x, unit));
    return err->status == SP_OK ? sp_distribute_collect(k->layout, k->x, x) : 0;
}

PetscErrorCode sp_krylov_solve(sp_krylov *k, double *x, int *failed_row, sp_error *err)
{
    const sp_linear_problem *problem = k->layout->problem;
    size_t size = sp_matrix_size(&problem->matrix);

    PetscCall(solve_probe(k, failed_row, err));
    PetscCall(KSPSetConvergenceTest(k->ksp, test_load, k, NULL));
    for (int i = 0; err->status == SP_OK && i < problem->loads; i++) {
        k->tolerance = problem->tolerance[i];
        PetscCall(solve_load(k, problem->load + i * size, x + i * size, err));
    }
    return 0;
}

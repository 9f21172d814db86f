/* What every element must do, shown for each shape and for all of them together. */
#include "base/dense.h"
#include "base/vector.h"
#include "physics/stiffness.h"
#include "physics/totals.h"
#include "support/analysis.h"
#include "support/problems.h"
#include "unit/check.h"

static const double patch_stress[3][3] = { { 100, 40, -25 }, { 40, -70, 55 }, { -25, 55, 30 } };

static recipe untidy(int filling, int edges, int seed)
{
    return (recipe){
        filling,          edges,          .cells = { 2, 2, 2 }, .poisson = 0.3, .distortion = 0.3,
        .shuffled = true, .placed = true, .seed = seed
    };
}

static void uniform_stress(const specimen *s, const double x[3], double stress[6])
{
    (void)s, (void)x;
    for (int i = 0; i < 3; i++) {
        stress[i] = patch_stress[i][i];
        stress[3 + i] = patch_stress[i][(i + 1) % 3];
    }
}

static void pull_on_all_faces(specimen *s)
{
    for (int axis = 0; axis < 3; axis++)
        for (int c = 0; c < 3; c++) {
            double traction = patch_stress[axis][c];
            specimen_pull(s, (surface){ axis, 0 }, c, (ramp){ .constant = -traction });
            specimen_pull(s, (surface){ axis, s->recipe.size[axis] }, c,
                          (ramp){ .constant = traction });
        }
}

/* Orders from 0 stand for the deck's own. */
static void check_patch(recipe wanted, int lowest, int highest)
{
    specimen s;
    analysis a;

    specimen_make(&box, wanted, &s);
    hold_determinately(&s);
    pull_on_all_faces(&s);
    if (lowest > 0)
        choose_orders(&s, lowest, highest);
    analyse(&s, SP_SOLVER_DIRECT, &a);
    double error = stress_error(&a, 0, uniform_stress);
    CHECK(error < 1e-6, "%s, edges %d, orders %d to %d: off by %g in 100",
          filling_names[wanted.filling], wanted.edges, lowest, highest, error);
    analysis_close(&a);
}

static void patch_at_own_order(void)
{
    for (int filling = 0; filling < FILLINGS; filling++)
        for (int edges = CURVED; edges <= LINEAR; edges++)
            check_patch(untidy(filling, edges, 1), 0, 0);
}

/* An element of order 8 raises all that it touches, so low orders get a trial of their own. */
static void patch_at_random_orders(void)
{
    for (int filling = 0; filling < FILLINGS; filling++) {
        check_patch(untidy(filling, CURVED, 2), 1, SP_ORDER_MAX);
        check_patch(untidy(filling, CURVED, 3), 1, 2);
        check_patch(untidy(filling, LINEAR, 4), 1, 4);
    }
}

/* Scaled to a unit diagonal, so that the size of a basis function does not count. */
static int count_zero_eigenvalues(sp_stiffness *k)
{
    int n = 3 * k->count, zeros = 0;
    double scale[3 * SP_FUNCTIONS_MAX], value[3 * SP_FUNCTIONS_MAX];

    for (int i = 0; i < n; i++)
        scale[i] = 1 / sqrt(k->matrix.at[i * n + i]);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            k->matrix.at[i * n + j] *= scale[i] * scale[j];
    CHECK(sp_dense_eigen(n, k->matrix.at, value), "the matrix is not finite");
    CHECK(value[0] > -1e-12, "an eigenvalue is %g", value[0]);
    while (zeros < n && value[zeros] < 1e-12)
        zeros++;
    CHECK(zeros == n || value[zeros] > 1e-7, "an eigenvalue is only %g", value[zeros]);
    return zeros;
}

static void check_rigid_modes(recipe wanted, int order)
{
    specimen s;
    sp_domain domain;
    sp_solution zero;
    sp_stiffness k = { 0 };

    specimen_make(&box, wanted, &s);
    choose_orders(&s, order, order);
    CHECK_OK(sp_domain_open(&s.model, &domain, &s.err), &s.err);
    CHECK_OK(sp_solution_open_zero(&domain, &zero, &s.err), &s.err);
    sp_law law = sp_law_of(s.model.cases.materials.at);
    CHECK_OK(sp_stiffness_compute(&zero.displacement, &zero.mapping, 0, law, &k, &s.err), &s.err);
    int zeros = count_zero_eigenvalues(&k);
    CHECK(zeros == 6, "%s of order %d have %d", filling_names[wanted.filling], order, zeros);
    sp_stiffness_free(&k);
    sp_solution_close(&zero);
    sp_domain_close(&domain);
    specimen_free(&s);
}

/* A mesh whose elements have six each, and are joined by their faces, has six itself. */
static void six_rigid_modes(void)
{
    for (int filling = 0; filling < MIXED; filling++)
        for (int order = 1; order <= SP_ORDER_MAX; order++) {
            check_rigid_modes(untidy(filling, CURVED, order), order);
            if (order <= 4) /* straight tetrahedra get fewer points */
                check_rigid_modes(untidy(filling, LINEAR, order), order);
        }
}

static void solve_cylinder(int filling, sp_solver_kind solver, specimen *s, analysis *a)
{
    problem_pose("expanded", untidy(filling, CURVED, 5), s);
    specimen_accelerate(s, 1e9, 0);
    choose_orders(s, 2, 5);
    analyse(s, solver, a);
}

/* In the energy norm of their difference, which is the square root of its strain energy. */
static void solvers_agree(void)
{
    for (int filling = 0; filling < FILLINGS; filling++) {
        specimen s[2];
        analysis a[2];
        solve_cylinder(filling, SP_SOLVER_DIRECT, &s[0], &a[0]);
        solve_cylinder(filling, SP_SOLVER_ITERATIVE, &s[1], &a[1]);
        for (int i = 0; i < 3 * a[0].solution.displacement.functions; i++)
            a[1].solution.displacement.value[i] -= a[0].solution.displacement.value[i];
        double gap = sqrt(sp_strain_energy(&a[1].solution, 0, &s[1].err) /
                          sp_strain_energy(&a[0].solution, 0, &s[0].err));
        CHECK(gap > 0 && gap < 1e-6, "%s: they differ by %g", filling_names[filling], gap);
        analysis_close(&a[0]);
        analysis_close(&a[1]);
    }
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "patch", patch_at_own_order },
        { "patch-random-orders", patch_at_random_orders },
        { "rigid-modes", six_rigid_modes },
        { "solvers-agree", solvers_agree },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

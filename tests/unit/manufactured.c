/* Manufactured solutions: a displacement is chosen, and the loads that it needs are put into the
 * assembled system, since no deck can state them. It is a sum of ridges a g(k . x + phase), so
 *     stress = g' (lambda (a . k) I + mu (a k' + k a')),  and its divergence is g''/g' stress k. */
#include "base/vector.h"
#include "physics/assemble.h"
#include "support/analysis.h"
#include "support/problems.h"
#include "unit/check.h"

typedef struct {
    double a[3], k[3], phase;
} ridge;

static const ridge ridges[] = {
    { { 0.9, -0.4, 0.6 }, { 0.5, 0.3, -0.4 }, 0.2 },
    { { -0.3, 0.8, 0.5 }, { -0.2, 0.6, 0.3 }, -0.1 },
    { { 0.2, 0.7, -0.9 }, { 0.4, -0.5, 0.6 }, 0.3 },
};

/* It begins with the specimen, which is all that a stress formula is given. */
typedef struct {
    specimen s;
    int degree; /* g(t) is t^degree, or sin(2 t) for 0 */
} trial;

static void stress_and_force(const trial *t, const double x[3], double stress[6], double force[3])
{
    const double nu = t->s.recipe.poisson, mu = YOUNG / (2 + 2 * nu);
    const double lambda = 2 * mu * nu / (1 - 2 * nu), n = t->degree;

    for (const ridge *r = ridges; r < ridges + SP_COUNT(ridges); r++) {
        double at = sp_dot(r->k, x) + r->phase, unit[6], pull[3];
        double slope = n > 0 ? n * pow(at, n - 1) : 2 * cos(2 * at);
        double bend = n > 0 ? n * (n - 1) * pow(at, fmax(n - 2, 0)) : -4 * sin(2 * at);
        for (int i = 0; i < 3; i++) {
            unit[i] = lambda * sp_dot(r->a, r->k) + 2 * mu * r->a[i] * r->k[i];
            unit[3 + i] = mu * (r->a[i] * r->k[(i + 1) % 3] + r->k[i] * r->a[(i + 1) % 3]);
        }
        for (int i = 0; i < 6; i++)
            stress[i] += slope * unit[i];
        sp_tensor_apply(unit, r->k, pull);
        sp_add_scaled(-bend, pull, force);
    }
}

static void exact_stress(const specimen *s, const double x[3], double stress[6])
{
    stress_and_force((const trial *)s, x, stress, (double[3]){ 0 });
}

/* Add the work of the body force in an element or, unless `side` is -1, of a side's traction. */
static void add_work(trial *t, const sp_solution *zero, int element, int side, double *work)
{
    const sp_topology *topology = &zero->domain->topology;
    sp_tabulation_key key = { .points = SP_GAUSS };
    const sp_dual *rows[SP_FUNCTIONS_MAX];
    int functions[SP_FUNCTIONS_MAX];
    sp_samples at;

    if (side >= 0)
        key = sp_key_on_entity(topology, element, sp_topology_side(topology, element, side), 0);
    CHECK(sp_solution_place(zero, element, key, &at, &t->s.err), "no memory");
    int count = sp_field_functions(&zero->displacement, &at.piece, at.table, functions, rows);
    for (int q = 0; q < at.table->count; q++) {
        double stress[6] = { 0 }, force[3] = { 0 }, normal[3], measure = at.place[q].measure;
        stress_and_force(t, at.place[q].x, stress, force);
        if (side >= 0) {
            measure = sp_place_normal(&at.place[q], at.piece.shape, side, normal);
            sp_tensor_apply(stress, normal, force);
        }
        for (int k = 0; k < count; k++)
            sp_add_scaled(at.table->point[q].weight * measure * rows[k][q].value, force,
                          work + 3 * (size_t)functions[k]);
    }
}

static void load_system(trial *t)
{
    sp_system *system = &t->s.model.system;
    sp_error *err = &t->s.err;
    sp_domain domain;
    sp_solution zero;

    CHECK_OK(sp_domain_open(&t->s.model, &domain, err), err);
    CHECK_OK(sp_solution_open_zero(&domain, &zero, err), err);
    double *work = sp_alloc((size_t)system->load.count, sizeof *work, err);
    CHECK(work, "no memory");
    for (int e = 0; e < t->s.model.mesh.elements.count; e++)
        for (int side = -1; side < sp_mesh_shape(&t->s.model.mesh, e)->sides; side++)
            if (side < 0 || sp_topology_is_boundary(&domain.topology,
                                                    sp_topology_side(&domain.topology, e, side)))
                add_work(t, &zero, e, side, work);
    for (int i = 0; i < system->dependents.count; i++)
        work[system->dependents.at[i].unknown] = 0;
    for (size_t row = 0; row < (size_t)system->function.count; row++)
        sp_copy(work + 3 * (size_t)system->function.at[row], system->load.at + 3 * row);
    free(work);
    sp_solution_close(&zero);
    sp_domain_close(&domain);
}

/* The worst error of stress in a unit cube, as a share of Young's modulus: strains are about 1. */
static double error_of(int filling, double distortion, int order, int degree)
{
    recipe wanted = { filling,        LINEAR,     { 1, 1, 1 },      { 2, 2, 1 },
                      .poisson = 0.3, distortion, .shuffled = true, .seed = 1 + degree };
    trial t = { .degree = degree };
    analysis a;

    specimen_make(&box, wanted, &t.s);
    hold_determinately(&t.s);
    choose_orders(&t.s, order, order);
    CHECK_OK(sp_assemble(&t.s.model, &t.s.err), &t.s.err);
    load_system(&t);
    analyse(&t.s, SP_SOLVER_DIRECT, &a);
    double error = stress_error(&a, 0, exact_stress) / YOUNG;
    analysis_close(&a);
    return error;
}

/* This holds for elements that are affine images of their shape. */
static void polynomials_are_exact(void)
{
    for (int filling = 0; filling < FILLINGS; filling++)
        for (int order = 1; order <= SP_ORDER_MAX; order++) {
            double error = error_of(filling, filling == TETS ? 0.3 : 0, order, order);
            CHECK(error < 1e-9, "%s of order %d: %g", filling_names[filling], order, error);
        }
}

static void higher_polynomials_are_not(void)
{
    for (int filling = 0; filling < FILLINGS; filling++)
        for (int order = 1; order <= 4; order++)
            CHECK(error_of(filling, 0, order, order + 1) > 1e-4, "%s of order %d",
                  filling_names[filling], order);
}

/* A factor of ten for every two orders; order^-m would need m > 8 to manage the last. */
static void convergence_is_exponential(void)
{
    for (int filling = 0; filling < FILLINGS; filling++) {
        double before = error_of(filling, 0.2, 2, 0);
        for (int order = 4; order <= SP_ORDER_MAX; order += 2) {
            double error = error_of(filling, 0.2, order, 0);
            CHECK(error < before / 10, "%s: %g at order %d, after %g", filling_names[filling],
                  error, order, before);
            before = error;
        }
    }
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "polynomials", polynomials_are_exact },
        { "higher-polynomials", higher_polynomials_are_not },
        { "exponential", convergence_is_exponential },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

/* Loads whose stress the elements can hold exactly, and the reactions to them. */
#include "base/vector.h"
#include "physics/totals.h"
#include "support/analysis.h"
#include "support/problems.h"
#include "unit/check.h"

/* The stress that drives the problems of support/problems.c, and what counts as exact beside it. */
static const double nominal = 100, exact = 1e-7;

static recipe untidy(int filling, double distortion)
{
    return (recipe){ filling,    CURVED,           .cells = { 2, 2, 2 }, .poisson = 0.3,
                     distortion, .shuffled = true, .placed = true,       .seed = 1 };
}

static void no_stress(const specimen *s, const double x[3], double stress[6])
{
    (void)s, (void)x, (void)stress;
}

static void tension_stress(const specimen *s, const double x[3], double stress[6])
{
    (void)s, (void)x;
    stress[0] = nominal;
}

static void bending_stress(const specimen *s, const double x[3], double stress[6])
{
    stress[0] = nominal * (2 * x[2] / s->recipe.size[2] - 1);
}

static void hanging_stress(const specimen *s, const double x[3], double stress[6])
{
    stress[0] = nominal * x[0] / s->recipe.size[0];
}

static void check_problem(const char *name, stress_formula *formula)
{
    for (int filling = 0; filling < FILLINGS; filling++) {
        specimen s;
        analysis a;
        answer known = problem_pose(name, untidy(filling, 0), &s);
        choose_orders(&s, 2, 4);
        analyse(&s, SP_SOLVER_DIRECT, &a);
        double error = stress_error(&a, 0, formula);
        CHECK(error < exact, "%s: %g", filling_names[filling], error);
        CHECK_NEAR(sp_strain_energy(&a.solution, 0, &s.err) / known.energy, 1, 1e-10);
        analysis_close(&a);
    }
}

static void varying_pressure_bends(void)
{
    check_problem("bending", bending_stress);
}

static void gravity_stretches(void)
{
    check_problem("weight", hanging_stress);
}

static void linear_temperature_is_free_of_stress(void)
{
    for (int filling = 0; filling < FILLINGS; filling++) {
        specimen s;
        analysis a;
        double u[3];
        specimen_make(&box, untidy(filling, 0), &s);
        hold_determinately(&s);
        specimen_heat(&s, (ramp){ 50, { 2, -3, 4 } });
        choose_orders(&s, 2, 4);
        analyse(&s, SP_SOLVER_DIRECT, &a);
        CHECK(stress_error(&a, 0, no_stress) < exact, "%s", filling_names[filling]);
        CHECK_NEAR(sp_strain_energy(&a.solution, 0, &s.err), 0, 1e-12);
        /* The edge along x, whose end is held across it, grows by its mean rise. */
        double length = s.recipe.size[0];
        sp_field_at_node(&a.solution.displacement, 0, specimen_node(&s, (double[3]){ length }), u);
        CHECK_NEAR(sp_norm(u), EXPANSION * (50 + 2 * length / 2) * length, 1e-11);
        analysis_close(&a);
    }
}

/* A uniform traction on the face of a 20-node brick gives a corner -1/12, and a midside 1/3. */
static double share_of_face(const specimen *s, int node)
{
    const double *x = specimen_ideal(s, node), *size = s->recipe.size;

    return (x[1] == size[1] / 2 || x[2] == size[2] / 2 ? 1.0 / 3 : -1.0 / 12) * size[1] * size[2];
}

static void consistent_forces_stretch_evenly(void)
{
    specimen s;
    analysis a;

    specimen_make(&box, (recipe){ .cells = { 3, 1, 1 }, .poisson = 0.3, .shuffled = true }, &s);
    for (int i = 0; i < 3; i++)
        specimen_hold(&s, (surface){ i, 0 }, i, 0);
    for (int n = 0; n < s.model.mesh.nodes.count; n++)
        if (specimen_is_on(&s, n, (surface){ 0, s.recipe.size[0] }))
            SP_PUSH(&s.model.cases.forces, &s.err,
                    (sp_force){ 0, n, { nominal * share_of_face(&s, n) } });
    analyse(&s, SP_SOLVER_DIRECT, &a);
    CHECK(stress_error(&a, 0, tension_stress) < exact, "the stress is not uniform");
    double *reaction = sp_reactions(&a.solution, 0, &s.err);
    CHECK(reaction, "%s", s.err.message);
    for (int n = 0; n < s.model.mesh.nodes.count; n++) {
        bool held = specimen_is_on(&s, n, (surface){ 0, 0 });
        CHECK_NEAR(reaction[3 * (size_t)n], held ? -nominal * share_of_face(&s, n) : 0, exact);
    }
    free(reaction);
    analysis_close(&a);
}

/* The force of the reactions and their moment about the specimen's origin, along its own axes. */
static void sum_reactions(const analysis *a, double force[3], double moment[3])
{
    const sp_frame *own = &a->s->model.frames.at[OWN_FRAME];
    double *reaction = sp_reactions(&a->solution, 0, &a->s->err);

    CHECK(reaction, "%s", a->s->err.message);
    for (int n = 0; n < a->s->model.mesh.nodes.count; n++) {
        double own_force[3], turn[3];
        for (int i = 0; i < 3; i++)
            own_force[i] = sp_dot(own->axes[i], reaction + 3 * (size_t)n);
        sp_cross(specimen_ideal(a->s, n), own_force, turn);
        sp_add_scaled(1, own_force, force);
        sp_add_scaled(1, turn, moment);
    }
    free(reaction);
}

/* A cantilever with a weight of 1 along x at its centre, and a shear of 1 along z on its tip. */
static void reactions_balance_loads(void)
{
    for (int filling = 0; filling < FILLINGS; filling++) {
        double force[3] = { 1, 0, 1 }, moment[3];
        specimen s;
        analysis a;
        specimen_make(&box, untidy(filling, 0.3), &s);
        const double length = s.recipe.size[0], width = s.recipe.size[1], height = s.recipe.size[2];
        sp_copy((double[]){ width / 2, height / 2 - length, -width / 2 }, moment);
        for (int component = 0; component < 3; component++)
            specimen_hold(&s, (surface){ 0, 0 }, component, 0);
        specimen_accelerate(&s, 1 / (MASS_DENSITY * length * width * height), 0);
        specimen_pull(&s, (surface){ 0, length }, 2, (ramp){ .constant = 1 / (width * height) });
        choose_orders(&s, 2, 5);
        analyse(&s, SP_SOLVER_DIRECT, &a);
        sum_reactions(&a, force, moment);
        CHECK(sp_norm(force) < 1e-9 && sp_norm(moment) < 1e-9 * length, "%s: %g and %g are left",
              filling_names[filling], sp_norm(force), sp_norm(moment));
        analysis_close(&a);
    }
}

static void add_subcase(specimen *s, int support_set)
{
    sp_subcase next = { .id = s->model.cases.subcases.count + 1, .support_set = support_set };

    CHECK_OK(SP_PUSH(&s->model.cases.subcases, &s->err, next), &s->err);
}

/* The same tension three ways, with bending and nothing at all between them. The support sets
 * take turns, and only the second holds the far end. */
static void pose_five_subcases(specimen *s)
{
    problem_pose("bending", untidy(MIXED, 0), s);
    const surface end = { 0, s->recipe.size[0] };
    add_subcase(s, 1);
    for (int i = 0; i < 3; i++)
        specimen_hold(s, (surface){ i, 0 }, i, 0);
    specimen_hold(s, end, 0, nominal / YOUNG * end.value);
    add_subcase(s, 0);
    specimen_press(s, end, (ramp){ .constant = -nominal });
    add_subcase(s, 1);
    add_subcase(s, 1);
    specimen_heat(s, (ramp){ .constant = -nominal / (YOUNG * EXPANSION) });
}

static void subcases_stay_apart(void)
{
    stress_formula *const formula[] = { bending_stress, tension_stress, tension_stress, no_stress,
                                        tension_stress };

    for (int solver = SP_SOLVER_DIRECT; solver <= SP_SOLVER_ITERATIVE; solver++) {
        specimen s;
        analysis a;
        pose_five_subcases(&s);
        choose_orders(&s, 2, 4);
        analyse(&s, (sp_solver_kind)solver, &a);
        for (int i = 0; i < SP_COUNT(formula); i++) {
            double error = stress_error(&a, i, formula[i]);
            CHECK(error < (solver == SP_SOLVER_DIRECT ? exact : 1e-4 * nominal),
                  "solver %d, subcase %d: %g", solver, i + 1, error);
        }
        analysis_close(&a);
    }
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "pressure", varying_pressure_bends },
        { "gravity", gravity_stretches },
        { "temperature", linear_temperature_is_free_of_stress },
        { "forces", consistent_forces_stretch_evenly },
        { "reactions", reactions_balance_loads },
        { "subcases", subcases_stay_apart },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

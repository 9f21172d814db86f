#include "support/analysis.h"

#include "base/vector.h"
#include "physics/assemble.h"
#include "physics/solve.h"
#include "unit/check.h"

const char *const filling_names[FILLINGS] = { "bricks", "wedges", "tetrahedra", "pyramids",
                                              "mixed shapes" };

void choose_orders(specimen *s, int lowest, int highest)
{
    CHECK_OK(sp_model_set_order(&s->model, highest, &s->err), &s->err);
    for (int e = 1; e < s->model.orders.count; e++)
        s->model.orders.at[e] = lowest + random_below(&s->random, highest - lowest + 1);
}

void hold_determinately(specimen *s)
{
    const double corner[3][3] = { { 0 }, { s->recipe.size[0] }, { 0, s->recipe.size[1] } };

    for (int i = 0; i < 3; i++)
        for (int component = i; component < 3; component++)
            specimen_hold_node(s, specimen_node(s, corner[i]), component, 0);
}

void analyse(specimen *s, sp_solver_kind solver, analysis *a)
{
    a->s = s;
    if (!sp_model_has(&s->model, SP_PART_SYSTEM))
        CHECK_OK(sp_assemble(&s->model, &s->err), &s->err);
    CHECK_OK(sp_solve(&s->model, solver, sp_memory_limit(), &s->err), &s->err);
    CHECK_OK(sp_domain_open(&s->model, &a->domain, &s->err), &s->err);
    CHECK_OK(sp_solution_open(&a->domain, &a->solution, &s->err), &s->err);
}

void analysis_close(analysis *a)
{
    sp_solution_close(&a->solution);
    sp_domain_close(&a->domain);
    specimen_free(a->s);
}

static double error_at(const specimen *s, const double x[3], const double stress[6],
                       stress_formula *exact)
{
    static const int axes_of[6][2] = { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 0, 1 }, { 1, 2 }, { 2, 0 } };
    const sp_frame *own = &s->model.frames.at[OWN_FRAME];
    double at[3], wanted[6] = { 0 }, traction[3], worst = 0;

    for (int i = 0; i < 3; i++)
        at[i] = sp_dot(own->axes[i], x) - sp_dot(own->axes[i], own->origin);
    exact(s, at, wanted);
    for (int i = 0; i < 6; i++) {
        sp_tensor_apply(stress, own->axes[axes_of[i][0]], traction);
        double error = sp_dot(traction, own->axes[axes_of[i][1]]) - wanted[i];
        CHECK(isfinite(error), "at %g, %g, %g", at[0], at[1], at[2]);
        worst = fmax(worst, fabs(error));
    }
    return worst;
}

double stress_error(const analysis *a, int subcase, stress_formula *exact)
{
    const sp_tabulation_key key = { .points = SP_LATTICE, .density = 4 };
    sp_samples samples;
    double worst = 0;

    for (int e = 0; e < a->s->model.mesh.elements.count; e++) {
        CHECK(sp_solution_place(&a->solution, e, key, &samples, &a->s->err), "no memory");
        sp_solution_sample(&a->solution, subcase, &samples);
        for (int q = 0; q < samples.table->count; q++)
            worst = fmax(worst, error_at(a->s, samples.place[q].x, samples.state[q].stress, exact));
    }
    return worst;
}

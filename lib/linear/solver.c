/* The choice of method. Costs are counted, never timed, so that a run repeats. Their unit is one
 * floating-point operation of a large factorisation. */
#include "linear/solver.h"

#include <limits.h>

#include "base/vector.h"
#include "linear/direct.h"
#include "linear/iterative.h"
#include "linear/kernel.h"

#define READ_COST 9.0     /* to bring an entry of a matrix or factor from memory */
#define APPLY_COST 1.5    /* to use it once on one vector */
#define STORE_COST 1700.0 /* to make an entry of a factor, beside its arithmetic */
#define SMALL_COST 2e9    /* a few hundredths of a second: not worth saving */

/* A third level replaces a coarse factor that would take this share of the work, until it needs so
 * many times the usual passes. */
#define THIRD_LEVEL_SHARE 0.35
#define THIRD_LEVEL_PATIENCE 3.0
enum { THIRD_LEVEL_ROWS = 5000 }; /* with fewer, even a survey is a waste */

typedef struct {
    const sp_linear_problem *problem;
    sp_error *err;
    int top; /* the highest degree */
    sp_ordering coarse;
    int coarse_degree;
    sp_ordering whole; /* found only when needed, since that takes as long as many iterations */
    bool whole_tried;
} plan;

/* The cost of passing down and up through a triangle, for some vectors at once. */
static double sweep_cost(double entries, double vectors)
{
    return 2 * entries * (READ_COST * ceil(vectors / SP_BATCH) + APPLY_COST * vectors);
}

static double factor_cost(const sp_ordering *ordering)
{
    return ordering->flops + STORE_COST * ordering->entries;
}

static double direct_cost(const plan *p, const sp_ordering *whole)
{
    return factor_cost(whole) + sweep_cost(whole->entries, p->problem->loads);
}

/* The matrix is used three times in two readings; the coarse factor has half the bytes. */
static double pass_cost(const plan *p, const sp_ordering *coarse)
{
    const sp_matrix *matrix = &p->problem->matrix;
    double blocks = matrix->start[matrix->rows] - matrix->start[0] - (double)coarse->blocks;
    double entries = 1.3 * blocks * matrix->block * matrix->block + 0.7 * coarse->entries;

    return sweep_cost(entries, sp_min(p->problem->loads + 1, SP_BATCH));
}

/* As seen on compact parts. */
static double usual_passes(const plan *p, int coarse_degree)
{
    double digits = 1 - log10(fmax(p->problem->loads ? p->problem->tolerance[0] : 1, 1e-14));
    double batches = ceil((p->problem->loads + 1.0) / SP_BATCH);

    return batches * digits * (3.5 + 1.2 * (p->top - coarse_degree));
}

static double iterative_cost(const plan *p, const sp_ordering *coarse, int coarse_degree)
{
    return factor_cost(coarse) + usual_passes(p, coarse_degree) * pass_cost(p, coarse);
}

/* What nested dissection will make of the costs of a survey. */
static sp_ordering dissected(const sp_ordering *survey)
{
    return (sp_ordering){ .rows = survey->rows,
                          .blocks = survey->blocks,
                          .entries = 0.6 * survey->entries,
                          .flops = 0.3 * survey->flops,
                          .bytes = 0.6 * survey->bytes };
}

/* The size of a larger sub-matrix, guessed from that of the coarse one. On a given mesh the
 * separators grow as (unknowns)^(2/3); entries go as their square and operations as their cube. */
static sp_ordering extrapolate(const plan *p, int degree)
{
    int rows = 0;

    for (int i = 0; i < p->problem->matrix.rows; i++)
        rows += p->problem->degree[i] <= degree;
    double growth = (double)rows / p->coarse.rows;
    return (sp_ordering){ .blocks = p->coarse.blocks,
                          .entries = p->coarse.entries * pow(growth, 4.0 / 3),
                          .flops = p->coarse.flops * growth * growth };
}

static bool whole_fits(plan *p)
{
    const sp_linear_problem *problem = p->problem;

    if (!p->whole_tried) {
        sp_error ignored = { 0 }; /* too little memory to order it means that it does not fit */

        p->whole_tried = true;
        if (8 * extrapolate(p, p->top).entries > 2 * problem->memory ||
            sp_ordering_find(&problem->matrix, problem->degree, p->top, &p->whole, &ignored))
            sp_ordering_clear(&p->whole);
    }
    return p->whole.row && sp_direct_bytes(problem, &p->whole) <= problem->memory;
}

static bool direct_is_cheaper(plan *p, double cost)
{
    sp_ordering guess = extrapolate(p, p->top);

    return direct_cost(p, &guess) < cost && whole_fits(p) && direct_cost(p, &p->whole) < cost;
}

/* Rates mislead, so the passes already spent count too: that limits the loss. */
static bool persists(void *context, double done, double left)
{
    plan *p = context;

    return !direct_is_cheaper(p, fmax(left, done / 2) * pass_cost(p, &p->coarse));
}

/* Linear functions cannot bend, and on a thin part they take many times the usual passes.
 * A quadratic coarse problem is therefore worth a premium. */
static sp_status try_quadratic_coarse(plan *p)
{
    const sp_linear_problem *problem = p->problem;
    double budget = 1.5 * iterative_cost(p, &p->coarse, 1) + SMALL_COST;
    sp_ordering quadratic = extrapolate(p, 2);

    if (iterative_cost(p, &quadratic, 2) > budget)
        return SP_OK;
    sp_status st = sp_ordering_find(&problem->matrix, problem->degree, 2, &quadratic, p->err);
    if (st == SP_OK && iterative_cost(p, &quadratic, 2) <= budget &&
        sp_iterative_bytes(problem, &quadratic) <= problem->memory) {
        sp_ordering_clear(&p->coarse);
        p->coarse = quadratic;
        p->coarse_degree = 2;
    } else {
        sp_ordering_clear(&quadratic);
    }
    return st;
}

static sp_status choose_coarse(plan *p)
{
    const sp_linear_problem *problem = p->problem;
    sp_status st =
        sp_ordering_find(&problem->matrix, problem->degree, p->coarse_degree, &p->coarse, p->err);

    return st == SP_OK && p->coarse_degree == 1 && p->top > 2 ? try_quadratic_coarse(p) : st;
}

static sp_status factor(plan *p, const char *reason, double *x, sp_solver_report *report)
{
    const sp_linear_problem *problem = p->problem;

    if (!p->whole.row &&
        sp_ordering_find(&problem->matrix, problem->degree, p->top, &p->whole, p->err) != SP_OK)
        return p->err->status;
    sp_say(p->err, SP_DETAIL, "direct solver, %s: %zu unknowns, %.3g Gflop, %.0f MB", reason,
           sp_matrix_size(&problem->matrix), p->whole.flops / 1e9, p->whole.bytes / 1e6);
    return sp_direct_solve(problem, &p->whole, x, report, p->err);
}

static sp_status iterate(plan *p, const char *reason, const sp_watcher *watcher, double *x,
                         sp_solver_report *report)
{
    report->coarse_degree = p->coarse_degree;
    sp_say(p->err, SP_DETAIL,
           "iterative solver, %s: %zu unknowns, %zu of them in a coarse problem of order %d",
           reason, sp_matrix_size(&p->problem->matrix),
           (size_t)p->coarse.rows * p->problem->matrix.block, p->coarse_degree);
    return sp_iterative_solve(p->problem, &p->coarse, watcher, x, report, p->err);
}

static sp_status choose_and_solve(plan *p, double *x, sp_solver_report *report)
{
    if (sp_iterative_bytes(p->problem, &p->coarse) > p->problem->memory && whole_fits(p))
        return factor(p, "since iteration would not fit", x, report);
    if (direct_is_cheaper(p, iterative_cost(p, &p->coarse, p->coarse_degree) + SMALL_COST)) {
        if (factor(p, "predicted to be the faster", x, report) != SP_ENOMEM)
            return p->err->status;
        sp_error_clear(p->err); /* the exact size of the factor was above the estimate */
        sp_ordering_clear(&p->whole);
    }
    const char *reason = p->whole_tried && !whole_fits(p) ? "since a full factor would not fit"
                                                          : "predicted to be the faster";
    sp_status st = iterate(p, reason, &(sp_watcher){ persists, p }, x, report);
    if (st != SP_ESTALLED || !whole_fits(p))
        return st;
    sp_say(p->err, SP_DETAIL, "%s", p->err->message);
    sp_error_clear(p->err);
    report->fell_back = true;
    return factor(p, "since iteration is too slow", x, report);
}

static sp_status check_loads(const sp_linear_problem *problem, sp_error *err)
{
    size_t count = sp_matrix_size(&problem->matrix) * (size_t)problem->loads;

    for (size_t i = 0; i < count; i++)
        if (!isfinite(problem->load[i]))
            return sp_fail(err, SP_EINPUT, "a load is infinite or not a number");
    return SP_OK;
}

static bool coarse_factor_fits(const plan *p)
{
    sp_ordering factored = dissected(&p->coarse);

    return sp_iterative_bytes(p->problem, &factored) <= p->problem->memory;
}

static bool third_level_pays(const plan *p)
{
    sp_ordering factored = dissected(&p->coarse);

    return factor_cost(&factored) > THIRD_LEVEL_SHARE * iterative_cost(p, &factored, 1) ||
           !coarse_factor_fits(p);
}

static bool third_level_persists(void *context, double done, double left)
{
    const plan *p = context;

    return done + left < THIRD_LEVEL_PATIENCE * usual_passes(p, 1) || !coarse_factor_fits(p);
}

/* Iterate without a factor of the coarse problem, if that would be a large part of the work.
 * Returns whether this has solved the problem; what it has reached is left in x. */
static bool solve_on_three_levels(plan *p, double *x, sp_solver_report *report)
{
    const sp_linear_problem *problem = p->problem;
    bool solved =
        problem->motions && p->coarse_degree == 1 && problem->matrix.rows > THIRD_LEVEL_ROWS &&
        sp_ordering_survey(&problem->matrix, problem->degree, 1, &p->coarse, p->err) == SP_OK &&
        third_level_pays(p) &&
        iterate(p, "on three levels", &(sp_watcher){ third_level_persists, p }, x, report) == SP_OK;

    if (p->err->status != SP_OK)
        sp_say(p->err, SP_DETAIL, "%s", p->err->message);
    sp_error_clear(p->err);
    sp_ordering_clear(&p->coarse);
    return solved;
}

static sp_status carry_out(plan *p, sp_solver_kind kind, double *x, sp_solver_report *report)
{
    if (kind == SP_SOLVER_DIRECT)
        return factor(p, "as asked", x, report);
    if (solve_on_three_levels(p, x, report))
        return SP_OK;
    if (kind == SP_SOLVER_AUTO && p->top == p->coarse_degree)
        return factor(p, "since there is no lower order", x, report);
    if (choose_coarse(p) != SP_OK)
        return p->err->status;
    if (kind == SP_SOLVER_ITERATIVE)
        return iterate(p, "as asked", NULL, x, report);
    return choose_and_solve(p, x, report);
}

sp_status sp_linear_solve(const sp_linear_problem *problem, sp_solver_kind kind, double *x,
                          sp_solver_report *report, sp_error *err)
{
    plan p = { .problem = problem, .err = err, .coarse_degree = INT_MAX };

    *report = (sp_solver_report){ .used = SP_SOLVER_DIRECT, .failed_row = -1 };
    for (int i = 0; i < problem->matrix.rows; i++) {
        p.top = sp_max(p.top, problem->degree[i]);
        p.coarse_degree = sp_min(p.coarse_degree, problem->degree[i]);
    }
    sp_status st = check_loads(problem, err);
    if (st == SP_OK && problem->matrix.rows > 0)
        st = carry_out(&p, kind, x, report);
    sp_ordering_clear(&p.coarse);
    sp_ordering_clear(&p.whole);
    return st;
}

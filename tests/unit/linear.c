/* The linear solvers, on elastic boxes of hierarchical bricks with known solutions. */
#include <omp.h>

#include "base/memory.h"
#include "base/threads.h"
#include "base/vector.h"
#include "check.h"
#include "linear/solver.h"

enum { LOADS = 6, LINE = 256 };

/* A box of unit cubes, clamped at x = 0. Along each axis function i belongs to vertex i / order
 * when that divides, and otherwise is a bubble of the cell after that vertex. */
typedef struct {
    int cells[3], order, block;
    double poisson;
    double contrast; /* if not 0, the stiffness of the far half relative to the clamped half */
    bool hinged;     /* held only along the z axis */
} box;

typedef struct {
    sp_linear_problem problem;
    sp_ints start, column, degree, group, place; /* place: three functions for each row */
    sp_reals value;
    double *exact, *load, *x, tolerance[LOADS];
    sp_solver_report report;
    sp_error err;
} fixture;

/* integral[axis][m][n][i][j]: of derivative m of function i times derivative n of function j. */
static double integral[3][2][2][LINE][LINE];

/* Function k of a cell, or its slope, as Legendre coefficients; 0 and `order` are the ends. */
static void legendre_series(int k, int order, int slope, double series[10])
{
    memset(series, 0, 10 * sizeof *series);
    if (k % order == 0) {
        series[0] = slope ? (k ? 1 : -1) : 0.5;
        series[1] = slope ? 0 : (k ? 0.5 : -0.5);
    } else if (slope) {
        series[k] = 2 * (2 * k + 1);
    } else {
        series[k + 1] = 1;
        series[k - 1] = -1;
    }
}

static void integrate_line(const box *shape, int axis, int m, int n)
{
    int p = shape->order;
    double left[10], right[10];

    for (int cell = 0; cell < shape->cells[axis]; cell++) {
        bool far = axis == 0 && shape->contrast != 0 && 2 * cell >= shape->cells[0];

        for (int i = 0; i <= p; i++)
            for (int j = 0; j <= p; j++) {
                legendre_series(i, p, m, left);
                legendre_series(j, p, n, right);
                for (int k = 0; k <= p; k++)
                    integral[axis][m][n][cell * p + i][cell * p + j] +=
                        (far ? shape->contrast : 1) * left[k] * right[k] / (2 * k + 1);
            }
    }
}

/* The integral of dN_i/dx_a times dN_j/dx_b. */
static double gradients(const int *i, const int *j, int a, int b)
{
    double product = 1;

    for (int axis = 0; axis < 3; axis++)
        product *= integral[axis][axis == a][axis == b][i[axis]][j[axis]];
    return product;
}

static bool is_held(const box *shape, const int *i)
{
    return i[0] == 0 && (!shape->hinged || i[1] == 0);
}

/* lambda di/da dj/db + mu (di/db dj/da + delta_ab grad i . grad j), with mu = 1. */
static double stiffness(const box *shape, const int *i, const int *j, int a, int b)
{
    double lambda = 2 * shape->poisson / (1 - 2 * shape->poisson);

    if (is_held(shape, i) || is_held(shape, j))
        return i == j && a == b;
    double sum = lambda * gradients(i, j, a, b) + gradients(i, j, b, a);
    for (int c = 0; a == b && c < 3; c++)
        sum += gradients(i, j, c, c);
    return sum;
}

/* Add the rows of one vertex, edge, face or cell, which lies at half the given coordinates. */
static void add_group(fixture *f, int p, const int twice[3], int group)
{
    for (int degree = 1; degree <= p; degree++)
        for (int n = 0; n < p * p * p; n++) {
            int k[3] = { n % p, n / p % p, n / p / p };
            bool belongs = sp_max(k[0], sp_max(k[1], k[2])) + 1 == degree;

            for (int axis = 0; axis < 3; axis++)
                belongs = belongs && (k[axis] > 0) == twice[axis] % 2;
            if (!belongs)
                continue;
            for (int axis = 0; axis < 3; axis++)
                SP_PUSH(&f->place, &f->err, twice[axis] / 2 * p + k[axis]);
            SP_PUSH(&f->degree, &f->err, degree);
            SP_PUSH(&f->group, &f->err, group);
        }
}

static void add_row(fixture *f, const box *shape, int row)
{
    const int *i = f->place.at + 3 * row;

    for (int other = row; other < f->degree.count; other++) {
        const int *j = f->place.at + 3 * other;

        if (j[0] > i[0] + 3 * shape->order)
            break;
        if (gradients(i, j, 0, 0) == 0 && gradients(i, j, 1, 1) == 0 &&
            gradients(i, j, 2, 2) == 0 && gradients(i, j, 0, 1) == 0 &&
            gradients(i, j, 1, 2) == 0 && gradients(i, j, 2, 0) == 0)
            continue;
        SP_PUSH(&f->column, &f->err, other);
        for (int a = 0; a < shape->block; a++)
            for (int b = 0; b < shape->block; b++)
                SP_PUSH(&f->value, &f->err, stiffness(shape, i, j, a, b));
    }
    SP_PUSH(&f->start, &f->err, f->column.count);
}

/* y += A x */
static void multiply(const sp_matrix *matrix, const double *x, double *y)
{
    int b = matrix->block;

    for (int i = 0; i < matrix->rows; i++)
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            for (int n = 0, j = matrix->column[k]; n < b * b; n++) {
                y[i * b + n / b] += matrix->value[k * b * b + n] * x[j * b + n % b];
                if (j != i)
                    y[j * b + n % b] += matrix->value[k * b * b + n] * x[i * b + n / b];
            }
}

/* Even solutions are noise; odd ones are smooth, and so made of the softest modes. */
static void add_loads(fixture *f, const box *shape)
{
    size_t size = sp_matrix_size(&f->problem.matrix);
    uint64_t seed = 1;

    f->exact = sp_alloc(size * 3 * LOADS, sizeof(double), &f->err);
    CHECK(f->exact, "no memory");
    f->problem.load = f->load = f->exact + LOADS * size;
    f->x = f->load + LOADS * size;
    for (int v = 0; v < LOADS; v++) {
        for (size_t n = 0; n < size; n++) {
            size_t row = n / shape->block;
            const int *i = f->place.at + 3 * row;
            double smooth = f->degree.at[row] == 1 ? sin(0.01 * v * i[0]) * i[0] : 0;

            if (!is_held(shape, i))
                f->exact[v * size + n] = v % 2 ? smooth : random_real(&seed) - 0.5;
        }
        multiply(&f->problem.matrix, f->exact + v * size, f->load + v * size);
        f->tolerance[v] = 1e-9;
    }
}

static void build(fixture *f, box shape)
{
    int ny = 2 * shape.cells[1] + 1, nz = 2 * shape.cells[2] + 1;

    *f = (fixture){ 0 };
    memset(integral, 0, sizeof integral);
    for (int n = 0; n < 12; n++)
        integrate_line(&shape, n / 4, n / 2 % 2, n % 2);
    for (int g = 0; g < (2 * shape.cells[0] + 1) * ny * nz; g++)
        add_group(f, shape.order, (int[]){ g / nz / ny, g / nz % ny, g % nz }, g);
    SP_PUSH(&f->start, &f->err, 0);
    for (int row = 0; row < f->degree.count; row++)
        add_row(f, &shape, row);
    CHECK_OK(f->err.status, &f->err);
    f->problem = (sp_linear_problem){
        .matrix = { f->degree.count, shape.block, f->start.at, f->column.at, f->value.at },
        .degree = f->degree.at,
        .group = f->group.at,
        .loads = LOADS,
        .tolerance = f->tolerance,
        .memory = 1e9,
    };
    add_loads(f, &shape);
}

static void release(fixture *f)
{
    void *owned[] = { f->start.at, f->column.at, f->degree.at, f->group.at,
                      f->place.at, f->value.at,  f->exact };

    for (int i = 0; i < SP_COUNT(owned); i++)
        free(owned[i]);
}

/* The relative error of solution v in the energy norm. */
static double energy_error(fixture *f, int v)
{
    size_t size = sp_matrix_size(&f->problem.matrix);
    double *error = sp_alloc(2 * size, sizeof *error, &f->err), lost = 0, whole = 0;

    CHECK(error, "no memory");
    for (size_t n = 0; n < size; n++)
        error[n] = f->x[v * size + n] - f->exact[v * size + n];
    multiply(&f->problem.matrix, error, error + size);
    for (size_t n = 0; n < size; n++) {
        lost += error[n] * error[size + n];
        whole += f->exact[v * size + n] * f->load[v * size + n];
    }
    free(error);
    return lost == 0 ? 0 : sqrt(lost / whole);
}

static sp_status solve_from_guess(fixture *f, sp_solver_kind kind)
{
    sp_error_clear(&f->err);
    return sp_linear_solve(&f->problem, kind, f->x, &f->report, &f->err);
}

static sp_status solve(fixture *f, sp_solver_kind kind)
{
    memset(f->x, 0, LOADS * sp_matrix_size(&f->problem.matrix) * sizeof *f->x);
    return solve_from_guess(f, kind);
}

static void check_errors(fixture *f)
{
    for (int v = 0; v < f->problem.loads; v++)
        CHECK_NEAR(energy_error(f, v), 0, f->tolerance[v]);
}

static void check_box(box shape, sp_solver_kind kind, double tolerance)
{
    fixture f;

    build(&f, shape);
    for (int v = 0; v < LOADS; v++)
        f.tolerance[v] = tolerance;
    CHECK_OK(solve(&f, kind), &f.err);
    check_errors(&f);
    release(&f);
}

static void test_direct(void)
{
    for (int threads = 1; threads <= 3; threads++) {
        sp_threads_set(threads);
        check_box((box){ { 8, 4, 4 }, 2, .block = threads, 0.3 }, SP_SOLVER_DIRECT, 1e-11);
    }
}

static void test_ill_conditioned(void)
{
    check_box((box){ { 100, 1, 1 }, 2, .block = 3, 0.4999 }, SP_SOLVER_DIRECT, 1e-5);
    check_box((box){ { 10, 2, 2 }, 2, .block = 3, 0.3, 1e6 }, SP_SOLVER_DIRECT, 1e-5);
}

static void test_mechanism(void)
{
    for (int length = 1; length <= 100; length += 11) {
        fixture f;

        build(&f, (box){ { length, 1, 2 }, 2, 3, 0.3, .hinged = true });
        for (sp_solver_kind kind = SP_SOLVER_AUTO; kind <= SP_SOLVER_ITERATIVE; kind++) {
            CHECK(solve(&f, kind) == SP_ESINGULAR, "length %d, solver %d", length, kind);
            int row = f.report.failed_row;
            CHECK(row >= 0 && f.degree.at[row] == 1, "only vertices move, not row %d", row);
        }
        release(&f);
    }
}

static void test_iterative(void)
{
    for (int order = 1; order <= 4; order++) {
        sp_threads_set(1 + (order + 1) % 4);
        for (int block = 1; block <= 3; block++)
            check_box((box){ { 48 / order / order, 2, 2 }, order, block, 0.3, 0, false },
                      SP_SOLVER_ITERATIVE, 1e-10);
    }
}

/* Linear bricks lock, so here the preconditioner is poor and the residual flatters the error. */
static void test_bound(void)
{
    fixture f;

    build(&f, (box){ { 12, 1, 1 }, 2, .block = 3, 0.4999 });
    for (int digits = 0; digits < 7; digits += 3) {
        for (int v = 0; v < LOADS; v++)
            f.tolerance[v] = pow(10, -1 - (digits + v) % 7);
        CHECK_OK(solve(&f, SP_SOLVER_ITERATIVE), &f.err);
        check_errors(&f);
    }
    release(&f);
}

static void test_guess(void)
{
    fixture f;

    build(&f, (box){ { 6, 3, 3 }, 2, .block = 3, 0.3 });
    size_t size = sp_matrix_size(&f.problem.matrix);
    CHECK_OK(solve(&f, SP_SOLVER_ITERATIVE), &f.err);
    int cold = f.report.iterations;

    for (size_t n = 0; n < LOADS * size; n++)
        f.x[n] = -1e6 * f.exact[n];
    CHECK_OK(solve_from_guess(&f, SP_SOLVER_ITERATIVE), &f.err);
    CHECK(f.report.iterations <= 1, "a multiple of the solution took %d", f.report.iterations);
    check_errors(&f);

    for (size_t n = 0; n < LOADS * size; n++)
        f.x[n] = n == size ? NAN : 1e30 * sin((double)n);
    CHECK_OK(solve_from_guess(&f, SP_SOLVER_ITERATIVE), &f.err);
    CHECK(f.report.iterations <= cold + 2, "nonsense took %d, zero %d", f.report.iterations, cold);
    check_errors(&f);
    release(&f);
}

static void test_load_range(void)
{
    static const double scale[LOADS] = { 0, 1e-200, 1e200, 1, 0, -1 };
    fixture f;

    build(&f, (box){ { 4, 2, 2 }, 3, .block = 3, 0.3 });
    size_t size = sp_matrix_size(&f.problem.matrix);
    for (size_t n = 0; n < LOADS * size; n++)
        f.load[n] *= scale[n / size];
    for (sp_solver_kind kind = SP_SOLVER_DIRECT; kind <= SP_SOLVER_ITERATIVE; kind++) {
        for (size_t n = 0; n < LOADS * size; n++)
            f.x[n] = 1;
        CHECK_OK(solve_from_guess(&f, kind), &f.err);
        for (size_t n = 0; n < LOADS * size; n++)
            CHECK_NEAR(f.x[n], scale[n / size] * f.exact[n], 1e-6 * fabs(scale[n / size]));
    }
    f.load[size] = NAN;
    CHECK(solve(&f, SP_SOLVER_AUTO) == SP_EINPUT, "%s", f.err.message);
    release(&f);
}

static void test_repeats(void)
{
    fixture f;

    sp_threads_set(3);
    build(&f, (box){ { 12, 4, 4 }, 2, .block = 3, 0.3 });
    size_t bytes = LOADS * sp_matrix_size(&f.problem.matrix) * sizeof *f.x;
    for (sp_solver_kind kind = SP_SOLVER_DIRECT; kind <= SP_SOLVER_ITERATIVE; kind++) {
        CHECK_OK(solve(&f, kind), &f.err);
        memcpy(f.exact, f.x, bytes);
        CHECK_OK(solve(&f, kind), &f.err);
        CHECK(memcmp((void *)f.exact, (void *)f.x, bytes) == 0, "solver %d", kind);
    }
    release(&f);
}

/* The vertices at the far end leave the coarse problem, which then holds no rotation. The loads
 * are balanced, so they would converge. */
static void test_hidden_mechanism(void)
{
    fixture f;

    build(&f, (box){ { 6, 2, 2 }, 2, 3, 0.3, .hinged = true });
    for (int row = 0; row < f.degree.count; row++)
        if (f.place.at[3 * row] == 12)
            f.degree.at[row] = 2;
    CHECK(solve(&f, SP_SOLVER_ITERATIVE) == SP_ESINGULAR, "%s", f.err.message);
    CHECK(f.report.failed_row >= 0, "no row");
    release(&f);
}

static void test_indefinite(void)
{
    fixture f;

    build(&f, (box){ { 3, 2, 2 }, 2, .block = 1, 0.3 });
    for (int row = f.degree.count - 2; row < f.degree.count; row++) { /* an edge, then a vertex */
        f.value.at[f.start.at[row]] *= -1;
        for (sp_solver_kind kind = SP_SOLVER_DIRECT; kind <= SP_SOLVER_ITERATIVE; kind++) {
            CHECK(solve(&f, kind) == SP_ESINGULAR, "solver %d", kind);
            CHECK(f.report.failed_row == row, "row %d, not %d", f.report.failed_row, row);
        }
        f.value.at[f.start.at[row]] *= -1;
    }
    release(&f);
}

static void check_choice(box shape, double memory, sp_solver_kind used, bool fell_back)
{
    fixture f;

    build(&f, shape);
    f.problem.loads = 1;
    f.problem.memory = memory;
    CHECK_OK(solve(&f, SP_SOLVER_AUTO), &f.err);
    CHECK(f.report.used == used && f.report.fell_back == fell_back, "used %d, fell back %d",
          f.report.used, f.report.fell_back);
    check_errors(&f);
    release(&f);
}

static void test_choice(void)
{
    check_choice((box){ { 3, 2, 2 }, 2, .block = 3, 0.3 }, 1e9, SP_SOLVER_DIRECT, false);
    check_choice((box){ { 12, 12, 12 }, 1, .block = 3, 0.3 }, 1e9, SP_SOLVER_DIRECT, false);
    check_choice((box){ { 11, 11, 11 }, 2, .block = 3, 0.3 }, 1e9, SP_SOLVER_ITERATIVE, false);
    check_choice((box){ { 11, 11, 11 }, 2, .block = 3, 0.4999 }, 1e9, SP_SOLVER_DIRECT, true);
}

static void test_memory(void)
{
    box shape = { { 5, 5, 5 }, 2, .block = 3, 0.49 };
    fixture f;

    check_choice(shape, 8e6, SP_SOLVER_ITERATIVE, false);
    build(&f, shape);
    f.problem.memory = 1e5;
    for (sp_solver_kind kind = SP_SOLVER_AUTO; kind <= SP_SOLVER_ITERATIVE; kind++)
        CHECK(solve(&f, kind) == SP_ENOMEM && strstr(f.err.message, "MB"), "%s", f.err.message);
    release(&f);
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "direct", test_direct },
        { "ill-conditioned", test_ill_conditioned },
        { "mechanism", test_mechanism },
        { "iterative", test_iterative },
        { "bound", test_bound },
        { "guess", test_guess },
        { "load-range", test_load_range },
        { "repeats", test_repeats },
        { "hidden-mechanism", test_hidden_mechanism },
        { "indefinite", test_indefinite },
        { "choice", test_choice },
        { "memory", test_memory },
    };

    sp_threads_prepare(argv);
    sp_threads_set(0);
    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

/* Solution of symmetric positive definite systems from a hierarchical basis. */
#ifndef SP_LINEAR_SOLVER_H
#define SP_LINEAR_SOLVER_H

#include <stdbool.h>

#include "base/error.h"
#include "linear/matrix.h"

typedef enum { SP_SOLVER_AUTO, SP_SOLVER_DIRECT, SP_SOLVER_ITERATIVE } sp_solver_kind;

/* Everything is borrowed. Rows that are near in number are near in space. */
typedef struct {
    sp_matrix matrix;
    /* For each block row, the lowest order that has its function, from 1. The rows up to any
     * one degree form a coarse problem. */
    const int *degree;
    /* For each block row, its edge, face or cell. The rows of one group are consecutive, in
     * rising degree, and strongly coupled. */
    const int *group;
    int loads;               /* right-hand sides */
    const double *load;      /* one after another */
    const double *tolerance; /* for each: the error to reach, relative, in the energy norm */
    /* NULL, or what gives for a row of degree 1 the motions that strain nothing: twice as many as
     * there are components, in a table with a line for each component, which starts as zeros. */
    void (*motions)(const void *context, int row, double *table);
    const void *context;
    double memory; /* bytes that the solver may allocate */
} sp_linear_problem;

typedef struct {
    sp_solver_kind used; /* direct or iterative */
    bool fell_back;      /* auto began to iterate, and found that too slow */
    int iterations;      /* the most that any right-hand side took */
    int coarse_degree;
    int failed_row; /* with SP_ESINGULAR: a block row that takes part in the motion, or -1 */
} sp_solver_report;

/* Solve for every right-hand side, with one factorisation for all. On entry x holds a guess for
 * each (zeros will do). Results repeat exactly for a given number of threads.
 * Fails with SP_ESINGULAR if the matrix is not positive definite to working precision,
 * SP_ESTALLED if iteration does not converge and nothing else is allowed or fits, or SP_ENOMEM. */
sp_status sp_linear_solve(const sp_linear_problem *problem, sp_solver_kind kind, double *x,
                          sp_solver_report *report, sp_error *err);

#endif

/* Solving a specimen, and measuring the result against a formula. Exits on failure. */
#ifndef SP_TESTS_ANALYSIS_H
#define SP_TESTS_ANALYSIS_H

#include "linear/solver.h"
#include "physics/solution.h"
#include "support/specimen.h"

/* It borrows the specimen and points into itself, so neither may move. */
typedef struct {
    specimen *s;
    sp_domain domain;
    sp_solution solution;
} analysis;

extern const char *const filling_names[FILLINGS];

/* Random orders, of which the first element gets the highest. */
void choose_orders(specimen *s, int lowest, int highest);

/* Six supports at three corners of a box, which stop rigid motion and nothing else. Linear
 * elements must be two along x and y, or the edge between two of those corners is held too. */
void hold_determinately(specimen *s);

/* Solve the specimen, after assembling it unless that has been done. */
void analyse(specimen *s, sp_solver_kind solver, analysis *a);

/* Frees the specimen too. */
void analysis_close(analysis *a);

/* The stress at x, both along the specimen's own x, y and z. `stress` arrives as zeros. */
typedef void stress_formula(const specimen *s, const double x[3], double stress[6]);

/* The largest error of any component, at points all over each element, corners included. */
double stress_error(const analysis *a, int subcase, stress_formula *exact);

#endif

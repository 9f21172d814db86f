/* How near a matrix A is to singular. The softness of a motion v is v'Av / v'Dv, with D the
 * diagonal of A. Rounding the entries moves it by about DBL_EPSILON, and so changes a solution by
 * up to DBL_EPSILON / softness of itself. */
#ifndef SP_LINEAR_SOFTNESS_H
#define SP_LINEAR_SOFTNESS_H

#include <float.h>

#include "base/error.h"
#include "linear/matrix.h"

#define SP_SINGULAR_SOFTNESS (10 * DBL_EPSILON)

/* Vectors over `rows` block rows of a matrix: block s belongs to row[s]. */
typedef struct {
    const sp_matrix *matrix;
    int rows;
    const int *row;
} sp_numbering;

/* A load that excites every mode: D^(1/2) times noise of unit variance, the same on every run. */
void sp_softness_load(sp_numbering numbering, double *load);

/* v'Dv, and in *busiest the block row that adds most to it. */
double sp_softness_weigh(sp_numbering numbering, const double *v, int *busiest);

/* Warn if the softness is doubtful. If it is no more than rounding noise, or not a number,
 * fail as sp_softness_fail does. */
sp_status sp_softness_judge(double softness, int row, int *failed_row, sp_error *err);

/* Fail with SP_ESINGULAR, and put `row` in *failed_row. */
sp_status sp_softness_fail(int row, int *failed_row, sp_error *err);

#endif

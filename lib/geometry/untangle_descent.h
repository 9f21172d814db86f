/* Minimisation of a smooth function by limited-memory BFGS. */
#ifndef SP_GEOMETRY_UNTANGLE_DESCENT_H
#define SP_GEOMETRY_UNTANGLE_DESCENT_H

#include "base/error.h"

/* Returns the value at x and fills in the gradient. */
typedef double sp_objective(void *context, const double *x, double *gradient);

/* Improve the n numbers x, whose natural scale is 1, until progress is slow or `steps` are made. */
sp_status sp_descend(sp_objective *objective, void *context, int n, double *x, int steps,
                     sp_error *err);

#endif

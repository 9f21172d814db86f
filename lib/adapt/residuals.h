/* One-pass evidence of error: where a solution breaks the continuity that the exact one has. */
#ifndef SP_ADAPT_RESIDUALS_H
#define SP_ADAPT_RESIDUALS_H

#include "physics/solution.h"
#include "space/holds.h"

/* Of one element. The first two are stresses. */
typedef struct {
    double jump;      /* the largest traction that is out of balance on its sides */
    double roughness; /* the furthest that its stress is from the smoothed one */
    double energy;    /* the square of its error in the energy norm, judged by the jumps */
} sp_residual_sizes;

/* Of one load. Start from { 0 }. */
typedef struct {
    sp_residual_sizes *element;
    double *smooth; /* for each entity: von Mises' value of the smoothed stress at its centre */
} sp_residuals;

/* `holds` are those of the load's support set. Free the result in either case. */
sp_status sp_residuals_measure(const sp_solution *solution, int load, const sp_holds *holds,
                               sp_residuals *residuals, sp_error *err);

void sp_residuals_free(sp_residuals *residuals);

/* The worse of the two kinds of evidence, as a stress. */
double sp_residual_stress(const sp_residuals *residuals, int element);

#endif

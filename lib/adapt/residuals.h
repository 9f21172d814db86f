/* One-pass evidence of error: where a solution breaks the continuity that the exact one has. */
#ifndef SP_ADAPT_RESIDUALS_H
#define SP_ADAPT_RESIDUALS_H

#include "adapt/jumps.h"

/* The furthest that an element's stress is from the smoothed one. */
typedef struct {
    double anywhere, on_crest;
} sp_roughness;

/* Of one load. Start from { 0 }. */
typedef struct {
    sp_jump *jump;           /* for each element */
    sp_roughness *roughness; /* for each element */
    double *smooth; /* for each entity: von Mises' value of the smoothed stress at its centre */
} sp_residuals;

/* Free the result in either case. */
sp_status sp_residuals_measure(const sp_trial *trial, sp_residuals *residuals, sp_error *err);

void sp_residuals_free(sp_residuals *residuals);

/* The worse of the two kinds of evidence, as a stress. */
double sp_residual_stress(const sp_residuals *residuals, int element);

#endif

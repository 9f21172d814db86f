#ifndef SP_ADAPT_DOUBT_H
#define SP_ADAPT_DOUBT_H

#include "adapt/extremes.h"
#include "adapt/wedges.h"

/* For each element, the fraction by which its stress may be off because the boundary that it
 * touches is uncertain, or not quite smooth. The caller frees it; NULL after a failure. */
double *sp_geometric_doubt(const sp_wedges *wedges, const sp_holds *holds, sp_error *err);

/* A temperature was given where the deck had the boundary, and may or may not be meant for where
 * that was moved to. Raise the doubt by the stress that this could make. */
void sp_add_thermal_doubt(const sp_solution *solution, int subcase, const sp_extreme *extreme,
                          double *doubt);

/* For each element, the largest angle by which cutting the mapping off at the solution's orders
 * tilts its boundary. The caller frees it; NULL after a failure. */
double *sp_surface_tilts(const sp_solution *solution, sp_error *err);

#endif

#ifndef SP_ADAPT_DOUBT_H
#define SP_ADAPT_DOUBT_H

#include "adapt/wedges.h"

/* For each element, the fraction by which its stress may be off because the boundary that it
 * touches is uncertain, or not quite smooth. The caller frees it; NULL after a failure. */
double *sp_geometric_doubt(const sp_wedges *wedges, const sp_holds *holds, sp_error *err);

#endif

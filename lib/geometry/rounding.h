/* How exactly a deck gives its coordinates. */
#ifndef SP_GEOMETRY_ROUNDING_H
#define SP_GEOMETRY_ROUNDING_H

#include "geometry/skin.h"

/* The step to which the skin's coordinates seem to be rounded. Its facets must be linked. */
double sp_skin_rounding(const sp_skin *skin, sp_error *err);

/* Rising order of doubles, for sp_sort. */
int sp_compare_reals(const void *a, const void *b);

#endif

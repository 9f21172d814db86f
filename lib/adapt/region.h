/* The elements that a breakout keeps. */
#ifndef SP_ADAPT_REGION_H
#define SP_ADAPT_REGION_H

#include "model/domain.h"

/* For each element: whether it is among the `count` nearest to x that can be reached from `seed`
 * through shared sides and, if `across_glue`, through glue. The caller frees it. */
bool *sp_region_grow(const sp_domain *domain, int seed, const double x[3], int count,
                     bool across_glue, sp_error *err);

#endif

/* The distinct local maxima of the stress. */
#ifndef SP_ADAPT_HOTSPOTS_H
#define SP_ADAPT_HOTSPOTS_H

#include "adapt/survey.h"

/* Append the highest hot spots of the surveyed subcase to the estimate, each with its local error.
 * The survey's flanks are marked, and its extremes are polished where that matters. */
sp_status sp_hotspots_find(sp_survey *survey, sp_estimate *estimate, sp_error *err);

/* The hot spot that is a point of an element, as yet without an error. */
sp_hotspot sp_hotspot_at(const sp_survey *survey, int element, const double xi[3]);

/* For qsort: highest first. */
int sp_hotspot_compare(const void *a, const void *b);

#endif

/* What a stress goal asks of each element in the next pass. */
#ifndef SP_ADAPT_DEMANDS_H
#define SP_ADAPT_DEMANDS_H

#include "adapt/verdict.h"

/* Set the indicators' `role` and `excess` for the peak, which is NULL if there is no finite one.
 * Returns whether the surroundings of the singularities are clear enough to trust that. */
bool sp_demand_for_peak(const sp_study *study, const sp_hotspot *peak);

/* Have the next pass confirm the error of an element in which the goal may be decided. */
void sp_watch(const sp_study *study, int element);

/* The stress error that the next pass may leave at a spot, as a fraction. */
double sp_local_allowance(const sp_goal *goal, const sp_hotspot *spot);

#endif

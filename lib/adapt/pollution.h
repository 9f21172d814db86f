/* How much the errors elsewhere change the stress at a hot spot.
 *
 * The error of that stress is the energy product of two errors: the subcase's, and that of the
 * response to the spot's influence load. The product of their jumps estimates it.
 */
#ifndef SP_ADAPT_POLLUTION_H
#define SP_ADAPT_POLLUTION_H

#include "adapt/survey.h"

/* The largest pollution at the targets of the surveyed subcase, as a fraction, or failing targets
 * a cautious guess. Each element's share raises its indicator. */
double sp_pollution_measure(const sp_survey *survey, const sp_singularities *features,
                            sp_indicator *indicators, sp_error *err);

/* Replace the model's influence loads with one for each of these spots. */
sp_status sp_pollution_aim(const sp_domain *domain, const sp_hotspot *spots, int count,
                           sp_model *model, sp_error *err);

#endif

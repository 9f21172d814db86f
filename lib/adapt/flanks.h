/* Sorting the elements onto the hills of the stress, and the flanks of its singularities. */
#ifndef SP_ADAPT_FLANKS_H
#define SP_ADAPT_FLANKS_H

#include "adapt/survey.h"

/* Set the survey's `flank` and `reach`, and group the other elements by the entity that is the
 * summit of their hill. The caller frees the groups in either case. */
sp_status sp_flanks_find(sp_survey *survey, sp_groups *hills, sp_error *err);

#endif

/* Suspected singularities, gathered into features and tried by how the stress behaves there. */
#ifndef SP_ADAPT_SINGULARITIES_H
#define SP_ADAPT_SINGULARITIES_H

#include "adapt/survey.h"

/* Mark the elements that touch a vertex or edge with a cause. */
void sp_mark_suspect_elements(const sp_topology *topology, const int *cause, bool *marked);

/* Append the features that the survey's causes form to `found`, each with its standing, and set
 * the survey's `pinned` and `feature_of` from those that are not dismissed. The model's own
 * singularities are the findings of the pass before. */
sp_status sp_singularities_try(sp_survey *survey, sp_singularities *found, sp_error *err);

#endif

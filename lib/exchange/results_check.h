/* Whether displacements can be a solution of the model. */
#ifndef SP_EXCHANGE_RESULTS_CHECK_H
#define SP_EXCHANGE_RESULTS_CHECK_H

#include "exchange/results_reader.h"
#include "model/domain.h"

/* Refuse displacements that break the supports, or that are far from equilibrium in the elements
 * without a `gap`. The model has them as its solution. */
void sp_results_check(const sp_results_reader *reader, const sp_domain *domain, const int *gap);

#endif

#ifndef SP_ADAPT_BUDGET_H
#define SP_ADAPT_BUDGET_H

#include "model/domain.h"

/* About how many bytes `assemble | solve` will take together at the model's orders. */
double sp_pass_memory(const sp_domain *domain, int *unknowns, sp_error *err);

#endif

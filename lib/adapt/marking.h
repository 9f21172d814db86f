/* Which elements the next pass should improve, and by how much. */
#ifndef SP_ADAPT_MARKING_H
#define SP_ADAPT_MARKING_H

#include "model/domain.h"

/* For each element of an estimated model, the factor by which its error should fall: 0 to leave
 * it as it is, otherwise at least 1. The caller frees the result; NULL after a failure. */
double *sp_mark_elements(const sp_domain *domain, sp_error *err);

#endif

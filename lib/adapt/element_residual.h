/* The implicit element residual method (Tworzydlo and others, section 6.2.1). */
#ifndef SP_ADAPT_ELEMENT_RESIDUAL_H
#define SP_ADAPT_ELEMENT_RESIDUAL_H

#include "physics/solution.h"
#include "space/holds.h"

/* Set energy[e], for each element, to its share of the square of the error of one load in the
 * energy norm: twice the strain energy of its local error. `holds` are those of the load's support
 * set. The error is that of the problem on the solution's own mapping; what a truer mapping would
 * change is not seen. The results do not depend on the number of threads. */
sp_status sp_element_residuals(const sp_solution *solution, int load, const sp_holds *holds,
                               double *energy, sp_error *err);

#endif

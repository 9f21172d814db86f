/* The constraints that a support set, with its ties, puts on the functions of a displacement field.
 */
#ifndef SP_SPACE_SUPPORTS_H
#define SP_SPACE_SUPPORTS_H

#include "space/constraints.h"
#include "space/holds.h"

/* Closed constraints for the unknowns 3 function + component of `numbering`, with an offset for
 * each subcase of the model; those of other sets get zeros. Free them in either case. */
sp_status sp_supports_constrain(const sp_domain *domain, int set, const sp_field *numbering,
                                const sp_field *mapping, sp_constraints *constraints,
                                sp_error *err);

#endif

/* The displacement that drives the cut of a breakout. */
#ifndef SP_SPACE_CUT_H
#define SP_SPACE_CUT_H

#include "model/domain.h"
#include "space/constraints.h"

/* Add `sign` times G x to each load of a displacement, with the model's gradients G. The mapping
 * counts up to the orders of the displacement. */
sp_status sp_cut_add_gradients(const sp_domain *domain, double sign, sp_field *u, sp_error *err);

/* Fix every function of the driven entities. */
sp_status sp_cut_constrain(const sp_domain *domain, const sp_field *numbering,
                           sp_constraints *constraints, sp_error *err);

/* Make a breakout an ordinary model, with supports and enforced displacements at the nodes of its
 * cut. At the deck's own orders it has the same solution. Any other model stays as it is. */
sp_status sp_cut_to_supports(sp_model *model, sp_error *err);

#endif

/* The constraints that ties and the supports of hubs put on a displacement field. */
#ifndef SP_SPACE_TIES_H
#define SP_SPACE_TIES_H

#include "space/constraints.h"
#include "space/freedoms.h"

/* Append a form's terms, at most 3 (SP_ORDER_MAX + 1) of them; returns how many. */
int sp_form_terms(const sp_model *model, const sp_field *numbering, const sp_form *form,
                  sp_term *terms);

/* Add all but what the holds of the rigid ties say, and close the constraints. Motions of hubs
 * that move no element are then held at 0; it is an error if a load works on one. */
sp_status sp_ties_constrain(const sp_domain *domain, int set, const sp_field *numbering,
                            const sp_field *mapping, sp_constraints *constraints, sp_error *err);

#endif

/* The constraints of glue between unmatched meshes. */
#ifndef SP_SPACE_MORTAR_H
#define SP_SPACE_MORTAR_H

#include "model/domain.h"
#include "space/constraints.h"

/* Add them for the unknowns 3 function + component of `numbering`. */
sp_status sp_mortar_constrain(const sp_domain *domain, const sp_field *numbering,
                              const sp_field *mapping, sp_constraints *constraints, sp_error *err);

#endif

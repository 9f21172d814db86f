#ifndef SP_PHYSICS_ASSEMBLE_H
#define SP_PHYSICS_ASSEMBLE_H

#include "model/model.h"

/* Give the model its linear system at its present orders: a matrix for each support set, with the
 * constraints eliminated, and a right-hand side for each load. */
sp_status sp_assemble(sp_model *model, sp_error *err);

#endif

#ifndef SP_PHYSICS_ASSEMBLE_H
#define SP_PHYSICS_ASSEMBLE_H

#include "model/model.h"

/* Give the model its linear system at its present orders: a matrix for each support set, with the
 * constraints eliminated, and a right-hand side for each load. */
sp_status sp_assemble(sp_model *model, sp_error *err);

/* The same from share `index` of `count`: a run of neighbouring elements, with its part of the
 * work. The matrices of all the shares add up to the whole, and so do their right-hand sides. */
sp_status sp_assemble_share(sp_model *model, int index, int count, sp_error *err);

#endif

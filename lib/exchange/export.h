/* A model as the input of another solver, at the order of its nodes. */
#ifndef SP_EXCHANGE_EXPORT_H
#define SP_EXCHANGE_EXPORT_H

#include <stdio.h>

#include "model/model.h"

/* Each writes all or nothing, and leaves the model fit only to be freed. */
sp_status sp_export_nastran(sp_model *model, FILE *out, sp_error *err);
sp_status sp_export_calculix(sp_model *model, FILE *out, sp_error *err);

#endif

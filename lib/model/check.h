/* The rules that a model must keep before anything indexes by it. */
#ifndef SP_MODEL_CHECK_H
#define SP_MODEL_CHECK_H

#include "model/model.h"

/* Fails with SP_EINPUT unless every index is in range, every real finite and every text ended.
 * The lengths of fields and of the system are checked where they meet the topology. */
sp_status sp_model_check(const sp_model *model, sp_error *err);

/* Fail with the message for a model that breaks the rules of its format. */
sp_status sp_model_damaged(const char *table, const char *fault, sp_error *err);

#endif

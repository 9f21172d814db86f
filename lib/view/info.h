/* A model in a few named values. */
#ifndef SP_VIEW_INFO_H
#define SP_VIEW_INFO_H

#include <stdio.h>

#include "model/model.h"

/* Print `key<TAB>value` lines for all that the model holds or, if `key` is given, that one value.
 * Results are those of `subcase`, or the highest of all for -1. */
sp_status sp_info(const sp_model *model, const char *key, int subcase, FILE *out, sp_error *err);

/* The word for an sp_verdict_kind. */
const char *sp_verdict_name(int verdict);

#endif

/* Between the rows of a table in memory and its section in a file. */
#ifndef SP_MODEL_CODEC_H
#define SP_MODEL_CODEC_H

#include "model/schema.h"

/* Fill the model's empty table from a section, matching columns by name. A raw section gives
 * its payload away to the model. */
sp_status sp_table_decode(const sp_table *table, sp_section *section, sp_model *model,
                          sp_error *err);

/* Write the model's table as a section. */
sp_status sp_table_write(const sp_table *table, const sp_model *model, FILE *out, sp_error *err);

#endif

/* Reading and writing model files; formats/spm.md is the specification. */
#ifndef SP_MODEL_FILE_H
#define SP_MODEL_FILE_H

#include "model/model.h"

/* Read and check a whole model from `path`, or from standard input if that is NULL.
 * The model starts as { 0 }, and the caller frees it whether or not this succeeds. */
sp_status sp_model_read(const char *path, sp_model *model, sp_error *err);

/* Add `command` to the model's history, and write the model. Nothing is written if the model
 * breaks the rules of the format. Write errors stay in the stream. */
sp_status sp_model_write(sp_model *model, const char *command, FILE *out, sp_error *err);

#endif

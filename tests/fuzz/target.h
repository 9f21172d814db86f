/* What the fuzz targets share. Each reads its input from files in a scratch folder of its own. */
#ifndef SP_TESTS_FUZZ_TARGET_H
#define SP_TESTS_FUZZ_TARGET_H

#include <stdint.h>
#include <stdlib.h>

#include "model/model.h"

/* libFuzzer's entry points, and its own mutator. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

enum { SCRATCH_FILES = 4 };

/* The path of the scratch file that is named "0", "1" and so on. */
const char *scratch_path(int file);

/* Replace that file, and return its path. */
const char *scratch_write(int file, const uint8_t *data, size_t size);

/* A stream to nowhere. */
FILE *sink(void);

/* End the run with a finding unless the condition holds. */
static inline void require(bool condition, const char *fault, const sp_error *err)
{
    if (condition)
        return;
    fprintf(stderr, "finding: %s: %s\n", fault, err ? err->message : "");
    abort();
}

/* A reader must explain a refusal, and what it accepts must be a model that the next tool opens. */
void check_import(sp_model *model, sp_error *err);

#endif

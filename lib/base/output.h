/* A tool's output: standard output, or a file that appears whole or not at all. */
#ifndef SP_BASE_OUTPUT_H
#define SP_BASE_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* One at a time per process, since a signal handler removes the unfinished file. */
typedef struct {
    FILE *stream;
    const char *name; /* for messages */
    char *target;     /* the file that the draft replaces; NULL when writing in place */
    char *draft;
    bool nameless; /* the draft gets its name only when it is whole */
} sp_output;

/* Open `path` (borrowed), or standard output for NULL or "-". Devices and pipes are written in
 * place. Call sp_output_close whether or not this succeeds. */
sp_status sp_output_open(sp_output *output, const char *path, sp_error *err);

/* If err holds no failure, flush and put the file in place; otherwise discard it. */
sp_status sp_output_close(sp_output *output, sp_error *err);

#endif

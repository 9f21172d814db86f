/* The tables of a model: one description drives reading, writing, checking and freeing. */
#ifndef SP_MODEL_SCHEMA_H
#define SP_MODEL_SCHEMA_H

#include <stddef.h>

#include "model/model.h"

typedef struct {
    sp_column_head head;
    size_t offset; /* in a row */
    /* An int is at least `low`, and at most `high` or, if `refers` is given, an index of it. */
    int low, high;
    const char *refers;
} sp_column;

typedef struct {
    const char *name;
    unsigned part;
    sp_encoding encoding; /* a raw table has one column */
    size_t offset;        /* of its SP_LIST in sp_model */
    size_t row_size;
    const sp_column *columns; /* ends with an empty name */
} sp_table;

/* Ends with a NULL name. */
extern const sp_table sp_schema[];

/* NULL if this version does not know the name. */
const sp_table *sp_schema_find(const char *name);

/* A borrowed view of a table's rows. */
sp_any_list sp_schema_rows(const sp_table *table, const sp_model *model);

/* The parts from which `part` is computed. */
unsigned sp_schema_sources(unsigned part);

#endif

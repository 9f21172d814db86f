/* A tab-separated table that is built in memory, so that a failure leaves no half of it. */
#ifndef SP_VIEW_SHEET_H
#define SP_VIEW_SHEET_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

typedef struct {
    FILE *stream;
    char *text;
    size_t size;
    bool in_row;
    bool failed; /* to grow, of which ferror knows nothing */
} sp_sheet;

/* Close it whether or not this succeeds. */
sp_status sp_sheet_open(sp_sheet *sheet, sp_error *err);

/* Unless err holds a failure, copy the table to `out`. */
sp_status sp_sheet_close(sp_sheet *sheet, FILE *out, sp_error *err);

/* Each adds cells to the row. */
void sp_sheet_int(sp_sheet *sheet, long value);
void sp_sheet_real(sp_sheet *sheet, double value);
void sp_sheet_reals(sp_sheet *sheet, const double *values, int count);
void sp_sheet_text(sp_sheet *sheet, const char *text);

void sp_sheet_end_row(sp_sheet *sheet);

/* A whole row, from names that spaces part. */
void sp_sheet_header(sp_sheet *sheet, const char *names);

#endif

/* Named results at a point, as one line. */
#ifndef SP_VIEW_READOUT_H
#define SP_VIEW_READOUT_H

#include <stdio.h>

#include "model/model.h"

typedef struct {
    double x[3];
    int subcase;
    int element;        /* the user's id of the one element to read, or 0 for all that meet at x */
    sp_ints quantities; /* from sp_quantity_find */
} sp_readout;

sp_status sp_readout_print(const sp_model *model, const sp_readout *readout, FILE *out,
                           sp_error *err);

#endif

/* A local model around one place of a solved one. */
#ifndef SP_ADAPT_BREAKOUT_H
#define SP_ADAPT_BREAKOUT_H

#include "model/model.h"

/* At most one of `at`, `element` and `site` is given; with none, the place is the peak. */
typedef struct {
    const double *at; /* or NULL */
    int element;      /* the user's id, or 0 */
    int site;         /* from 1 for the highest, or 0 */
    int elements;     /* how many to keep; 0 for the whole part */
    bool keep_loads;  /* leave nodal forces as they are */
    bool despite_omissions;
} sp_breakout_request;

/* Replace a solved model with the breakout. After a failure it is only fit to be freed. */
sp_status sp_breakout(sp_model *model, const sp_breakout_request *request, sp_error *err);

#endif

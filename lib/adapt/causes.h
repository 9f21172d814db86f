/* The causes of singularities, in the user's words. */
#ifndef SP_ADAPT_CAUSES_H
#define SP_ADAPT_CAUSES_H

#include <stdbool.h>

#include "model/results.h"

typedef struct {
    const char *name;
    const char *cure; /* what makes the stress finite */
} sp_cause_words;

extern const sp_cause_words sp_causes[SP_CAUSE_COUNT];

/* A finite force on a point or a line, whose strain energy is infinite too. */
static inline bool sp_cause_is_concentrated(int cause)
{
    return cause >= SP_POINT_LOAD && cause <= SP_LINE_SUPPORT;
}

/* A support on a point or a line, which gives way the more the finer the mesh is. */
static inline bool sp_cause_is_sharp_support(int cause)
{
    return cause == SP_POINT_SUPPORT || cause == SP_LINE_SUPPORT;
}

#endif

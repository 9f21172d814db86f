#ifndef SP_ADAPT_REFINE_H
#define SP_ADAPT_REFINE_H

#include "adapt/strategy.h"

typedef struct {
    sp_strategy strategy;
    int highest_order;
    double memory; /* bytes that the next pass may take */
} sp_refinement;

/* Choose the next pass of an estimated model, whose solution becomes the previous one.
 * Fails with SP_ESTALLED, saying why, if no better pass is within the limits. */
sp_status sp_refine(sp_model *model, const sp_refinement *limits, sp_error *err);

#endif

/* How each marked element is improved: by a higher order, or by splitting. */
#ifndef SP_ADAPT_STRATEGY_H
#define SP_ADAPT_STRATEGY_H

#include "model/domain.h"

typedef enum { SP_STRATEGY_AUTO, SP_STRATEGY_P, SP_STRATEGY_H, SP_STRATEGY_UNIFORM } sp_strategy;

/* Start from { 0 }, and free both arrays. */
typedef struct {
    int *order;        /* for each element */
    bool *split_edge;  /* for each entity */
    int raised, split; /* how many elements */
} sp_plan;

/* For an estimated model. */
sp_status sp_plan_pass(const sp_domain *domain, sp_strategy strategy, int highest_order,
                       sp_plan *plan, sp_error *err);

#endif

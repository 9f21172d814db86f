/* Where a region of a model is parted from the rest. */
#ifndef SP_ADAPT_SEVER_H
#define SP_ADAPT_SEVER_H

#include "model/domain.h"

/* Start from { 0 }. */
typedef struct {
    bool *driven; /* for each entity: the rest acts on it */
    bool *ties;   /* for each tie: it lies wholly in the region, and stays */
} sp_severance;

/* For the elements that are `kept`. Free it in either case. */
sp_status sp_sever(const sp_domain *domain, const bool *kept, sp_severance *out, sp_error *err);
void sp_severance_free(sp_severance *severance);

#endif

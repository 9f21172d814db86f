/* Hot spots that are distinct places. The maxima along one ridge are one site, and so are those
 * that several subcases have in one place. */
#ifndef SP_ADAPT_SITES_H
#define SP_ADAPT_SITES_H

#include "model/domain.h"

/* Start from { 0 }. */
typedef struct {
    sp_ints spots; /* the highest hot spot of each, as a row of the estimate; highest first */
    int *site_of;  /* for each element: the site whose high ground it is, or -1 */
} sp_sites;

/* From the model's estimate. Free them in either case. */
sp_status sp_sites_find(const sp_domain *domain, sp_sites *sites, sp_error *err);
void sp_sites_free(sp_sites *sites);

#endif

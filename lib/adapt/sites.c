/* The high ground of a hot spot is the elements that can be reached from it without the stress
 * falling much or rising above it. A spot whose ground meets a higher one's belongs to that. */
#include "adapt/sites.h"

#include <stdlib.h>

/* Shares of the spot's stress. Coarse elements scatter about it, so the ground may rise a little.
 */
static const double lowest_ground = 0.85, highest_ground = 1.05;

enum { NO_SITE = -1, FLOODED = -2 };

typedef struct {
    const sp_domain *domain;
    int *site_of;
    sp_ints ground;
    int met; /* the highest site that the ground has met, or NO_SITE */
} flood;

static void wet(flood *f, int element, double vm, sp_error *err)
{
    const sp_indicator *indicator = &f->domain->model->estimate.indicators.at[element];
    int site = f->site_of[element];

    if (site >= 0 && (f->met == NO_SITE || site < f->met))
        f->met = site;
    if (site == NO_SITE && !indicator->singular && indicator->vm >= lowest_ground * vm &&
        indicator->vm <= highest_ground * vm && SP_PUSH(&f->ground, err, element) == SP_OK)
        f->site_of[element] = FLOODED;
}

static void flood_from(flood *f, int element, sp_error *err)
{
    const sp_topology *topology = &f->domain->topology;
    double vm = f->domain->model->estimate.indicators.at[element].vm; /* in its worst subcase */

    f->ground.count = 0;
    f->met = NO_SITE;
    wet(f, element, vm, err);
    for (int next = 0; next < f->ground.count; next++) {
        const int *vertex = sp_groups_items(&topology->entities, f->ground.at[next]);
        for (int i = 0; i < sp_mesh_shape(topology->mesh, f->ground.at[next])->corners; i++)
            for (int k = 0; k < sp_groups_size(&topology->elements, vertex[i]); k++)
                wet(f, sp_groups_items(&topology->elements, vertex[i])[k], vm, err);
    }
}

sp_status sp_sites_find(const sp_domain *domain, sp_sites *sites, sp_error *err)
{
    const sp_estimate *estimate = &domain->model->estimate;
    flood f = { domain,
                .site_of = sp_alloc_ints((size_t)estimate->indicators.count, NO_SITE, err) };

    sites->site_of = f.site_of;
    for (int i = 0; f.site_of && i < estimate->hotspots.count; i++) {
        flood_from(&f, estimate->hotspots.at[i].element, err);
        int site = f.met == NO_SITE ? sites->spots.count : f.met;
        if (f.met == NO_SITE)
            SP_PUSH(&sites->spots, err, i);
        for (int k = 0; k < f.ground.count; k++)
            f.site_of[f.ground.at[k]] = site;
    }
    free(f.ground.at);
    return err->status;
}

void sp_sites_free(sp_sites *sites)
{
    free(sites->spots.at);
    free(sites->site_of);
    *sites = (sp_sites){ 0 };
}

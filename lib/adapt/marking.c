#include "adapt/marking.h"

#include <stdlib.h>

#include "base/vector.h"

/* Shares of the tolerance that the elements which are left alone may keep. */
static const double pollution_share = 0.15, energy_share = 0.6;

static const double probing_gain = 16; /* which asks for two more orders */

typedef struct {
    double size;
    int element;
} contribution;

static int smallest_first(const void *a, const void *b)
{
    const contribution *p = a, *q = b;

    return p->size != q->size ? (p->size < q->size ? -1 : 1)
                              : sp_compare_ints(&p->element, &q->element);
}

/* Leave alone the smallest contributions, as far as their sum stays within `budget` and within
 * `most` of the whole. The others share what is left of twice the budget. Each contribution is a
 * product of two errors. */
static void mark_largest(contribution *all, int count, double budget, double most, double *gain)
{
    double total = 0, kept = 0;
    int first = 0;

    sp_sort(all, (size_t)count, sizeof *all, smallest_first);
    for (int i = 0; i < count; i++)
        total += all[i].size;
    while (first < count && kept + all[first].size <= fmin(budget, most * total))
        kept += all[first++].size;
    for (int i = first; i < count; i++) {
        double allowed = (2 * budget - kept) / (count - first);
        gain[all[i].element] = fmax(gain[all[i].element], fmax(sqrt(all[i].size / allowed), 1));
    }
}

static sp_status mark_for_sums(const sp_model *model, double *gain, sp_error *err)
{
    const sp_goal *goal = model->goal.at;
    int count = model->estimate.indicators.count;
    bool energy = goal->kind == SP_GOAL_ENERGY, blind = !energy && model->influences.count == 0;
    contribution *all = sp_alloc((size_t)count, sizeof *all, err);
    double total = 0;

    if (!all)
        return SP_ENOMEM;
    for (int e = 0; e < count; e++) {
        const sp_indicator *indicator = &model->estimate.indicators.at[e];
        all[e] =
            (contribution){ energy || blind ? indicator->energy_error : indicator->pollution, e };
        if (blind && indicator->singular)
            all[e].size = 0;
        total += all[e].size;
    }
    if (energy)
        mark_largest(all, count, pow(energy_share * goal->tolerance, 2), 0.25, gain);
    else if (blind) /* without influence loads, half of the energy error is a fair guess */
        mark_largest(all, count, fmax(total / 2, pollution_share * goal->tolerance), 1, gain);
    else
        mark_largest(all, count, pollution_share * goal->tolerance, 1, gain);
    free(all);
    return SP_OK;
}

/* The watched elements are always improved, with their neighbours, so that the next pass can
 * confirm their error. */
static sp_status mark_for_stress(const sp_domain *domain, double *gain, sp_error *err)
{
    const sp_estimate *estimate = &domain->model->estimate;
    bool *near = sp_alloc((size_t)estimate->indicators.count, sizeof *near, err);

    if (!near)
        return SP_ENOMEM;
    for (int e = 0; e < estimate->indicators.count; e++)
        if (estimate->indicators.at[e].role == SP_WATCHED)
            sp_topology_mark_neighbours(&domain->topology, e, near);
    for (int e = 0; e < estimate->indicators.count; e++) {
        const sp_indicator *indicator = &estimate->indicators.at[e];
        if (indicator->role == SP_PROBED)
            gain[e] = fmax(indicator->excess, probing_gain);
        else if (indicator->role == SP_CROWDING || (near[e] && !indicator->singular) ||
                 indicator->excess > 1)
            gain[e] = fmax(indicator->excess, 1);
    }
    free(near);
    return SP_OK;
}

double *sp_mark_elements(const sp_domain *domain, sp_error *err)
{
    int count = domain->model->mesh.elements.count;
    double *gain = sp_alloc((size_t)count, sizeof *gain, err), highest = 0;

    if (!gain || mark_for_stress(domain, gain, err) != SP_OK ||
        mark_for_sums(domain->model, gain, err) != SP_OK) {
        free(gain);
        return NULL;
    }
    for (int e = 0; e < count; e++)
        highest = fmax(highest, gain[e]);
    for (int e = 0; highest == 0 && e < count; e++) /* no error at all still wants confirming */
        gain[e] = 1;
    return gain;
}

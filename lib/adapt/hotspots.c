#include "adapt/hotspots.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/flanks.h"
#include "base/vector.h"

enum { LISTED_MAX = 20 };               /* for each subcase */
static const double listed_share = 0.1; /* of the highest */

static const double drift_weight = 3.5; /* from the validation study */

/* The elements whose highest point lies on one hill of the smoothed stress. */
typedef struct {
    int summit; /* an entity */
    int top;    /* the element with the highest stress */
    double vm;
} hill;

typedef struct {
    sp_survey *survey;
    sp_groups slopes; /* the elements of each summit */
    SP_LIST(hill) hills;
} landscape;

static hill measure_hill(const landscape *land, int summit)
{
    hill found = { summit, -1, -1 };

    for (int k = land->slopes.start[summit]; k < land->slopes.start[summit + 1]; k++) {
        int e = land->slopes.item[k];
        if (land->survey->extreme[e].vm > found.vm)
            found = (hill){ summit, e, land->survey->extreme[e].vm };
    }
    return found;
}

static int highest_first(const void *a, const void *b)
{
    const hill *p = a, *q = b;

    return p->vm != q->vm ? (p->vm > q->vm ? -1 : 1) : sp_compare_ints(&p->top, &q->top);
}

static void polish_hill(const landscape *land, hill *h)
{
    const sp_survey *survey = land->survey;

#pragma omp parallel for schedule(dynamic)
    for (int k = land->slopes.start[h->summit]; k < land->slopes.start[h->summit + 1]; k++) {
        sp_extreme *extreme = &survey->extreme[land->slopes.item[k]];
        if (extreme->vm + extreme->headroom > h->vm * (1 + 1e-6))
            sp_extreme_polish(survey->trial.solution, survey->trial.load, land->slopes.item[k],
                              extreme);
    }
    *h = measure_hill(land, h->summit);
}

sp_hotspot sp_hotspot_at(const sp_survey *survey, int element, const double xi[3])
{
    sp_place place;
    sp_state state =
        sp_solution_at(survey->trial.solution, survey->trial.load, element, xi, &place);
    sp_hotspot spot = { .subcase = survey->trial.load,
                        .element = element,
                        .confirmed = sp_survey_confirms(survey, element),
                        .vm = sp_von_mises(state.stress),
                        .geometry = survey->doubt[element] };

    sp_copy(place.x, spot.x);
    memcpy(spot.stress, state.stress, sizeof spot.stress);
    return spot;
}

/* How far the top of a hill has moved since the pass before, both being read on the lattice. */
static double drift(const landscape *land, const hill *h)
{
    double before = 0;

    for (int k = land->slopes.start[h->summit]; k < land->slopes.start[h->summit + 1]; k++)
        before = fmax(before, land->survey->extreme[land->slopes.item[k]].vm_before);
    return land->survey->previous ? fabs(h->vm - before) : 0;
}

/* The error is the top element's, or what would let another element of the hill overtake it. An
 * error that all of them share shows only in the drift of the top. */
static sp_hotspot describe_hill(const landscape *land, hill *h)
{
    const sp_survey *survey = land->survey;
    double moved = drift(land, h);

    polish_hill(land, h);
    sp_hotspot spot = sp_hotspot_at(survey, h->top, survey->extreme[h->top].xi);
    double error =
        fmax(survey->error[h->top], drift_weight * moved * sp_survey_fall(survey, h->top));
    for (int k = land->slopes.start[h->summit]; k < land->slopes.start[h->summit + 1]; k++)
        error = fmax(error, sp_survey_ceiling(survey, land->slopes.item[k]) -
                                spot.vm * (1 + spot.geometry));
    spot.local = spot.vm > 0 ? error / spot.vm : 0;
    return spot;
}

sp_status sp_hotspots_find(sp_survey *survey, sp_estimate *estimate, sp_error *err)
{
    landscape land = { .survey = survey };

    sp_flanks_find(survey, &land.slopes, err);
    for (int summit = 0; err->status == SP_OK && summit < land.slopes.count; summit++)
        if (sp_groups_size(&land.slopes, summit) > 0)
            SP_PUSH(&land.hills, err, measure_hill(&land, summit));
    sp_sort(land.hills.at, (size_t)land.hills.count, sizeof *land.hills.at, highest_first);
    for (int i = 0; err->status == SP_OK && i < sp_min(land.hills.count, LISTED_MAX) &&
                    land.hills.at[i].vm >= listed_share * land.hills.at[0].vm;
         i++) {
        SP_PUSH(&estimate->hotspots, err, describe_hill(&land, &land.hills.at[i]));
    }
    free(land.hills.at);
    sp_groups_free(&land.slopes);
    return err->status;
}

int sp_hotspot_compare(const void *a, const void *b)
{
    const sp_hotspot *p = a, *q = b;

    if (p->vm != q->vm)
        return p->vm > q->vm ? -1 : 1;
    return p->subcase != q->subcase ? sp_compare_ints(&p->subcase, &q->subcase)
                                    : sp_compare_ints(&p->element, &q->element);
}

#include "adapt/hotspots.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/basins.h"
#include "base/vector.h"

enum { LISTED_MAX = 20 };               /* for each subcase */
static const double listed_share = 0.1; /* of the highest */
static const double least_prominence = 0.02;

/* The elements whose highest point lies on one hill of the smoothed stress. */
typedef struct {
    int summit; /* an entity */
    int top;    /* the element with the highest stress */
    double vm;
} hill;

typedef struct {
    sp_survey *survey;
    const sp_topology *topology;
    int *summit_of;   /* for each element */
    sp_groups slopes; /* the elements of each summit */
    SP_LIST(hill) hills;
} landscape;

/* The entity of an element whose centre is nearest to xi. */
static int nearest_entity(const sp_topology *topology, int element, const double xi[3])
{
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    double centre[3], least = INFINITY;
    int nearest = 0;

    for (int i = 0; i < shape->entities; i++) {
        sp_shape_entity_centre(shape, i, centre);
        if (sp_distance(centre, xi) < least) {
            least = sp_distance(centre, xi);
            nearest = i;
        }
    }
    return sp_groups_items(&topology->entities, element)[nearest];
}

/* A summit must stand out by more than the mean error of the elements around it. */
static double *measure_noise(const landscape *land, sp_error *err)
{
    const sp_groups *around = &land->topology->elements;
    double *noise = sp_alloc((size_t)around->count, sizeof *noise, err);

    for (int entity = 0; noise && entity < around->count; entity++) {
        for (int k = around->start[entity]; k < around->start[entity + 1]; k++)
            noise[entity] += land->survey->error[around->item[k]] / sp_groups_size(around, entity);
        noise[entity] =
            fmax(noise[entity], least_prominence * land->survey->residuals.smooth[entity]);
    }
    return noise;
}

static sp_status assign_slopes(landscape *land, sp_error *err)
{
    int elements = land->topology->mesh->elements.count;
    double *noise = measure_noise(land, err);
    int *summit =
        noise ? sp_basins_find(land->topology, land->survey->residuals.smooth, noise, err) : NULL;

    land->summit_of = sp_alloc((size_t)elements, sizeof *land->summit_of, err);
    if (summit && land->summit_of) {
        for (int e = 0; e < elements; e++)
            land->summit_of[e] =
                summit[nearest_entity(land->topology, e, land->survey->extreme[e].xi)];
        sp_groups_by_key(land->summit_of, sizeof(int), elements, sp_topology_count(land->topology),
                         &land->slopes, err);
    }
    free(summit);
    free(noise);
    return err->status;
}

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
            sp_extreme_polish(survey->solution, survey->subcase, land->slopes.item[k], extreme);
    }
    *h = measure_hill(land, h->summit);
}

sp_hotspot sp_hotspot_at(const sp_survey *survey, int element, const double xi[3])
{
    sp_place place;
    sp_state state = sp_solution_at(survey->solution, survey->subcase, element, xi, &place);
    sp_hotspot spot = { .subcase = survey->subcase,
                        .element = element,
                        .confirmed = survey->enriched[element],
                        .vm = sp_von_mises(state.stress) };

    sp_copy(place.x, spot.x);
    memcpy(spot.stress, state.stress, sizeof spot.stress);
    return spot;
}

/* The true maximum is at least the top element's stress less its error, and at most the highest
 * stress that the error of any element of the hill allows. */
static sp_hotspot describe_hill(const landscape *land, const hill *h)
{
    const sp_survey *survey = land->survey;
    sp_hotspot spot = sp_hotspot_at(survey, h->top, survey->extreme[h->top].xi);
    double ceiling = 0;

    for (int k = land->slopes.start[h->summit]; k < land->slopes.start[h->summit + 1]; k++) {
        int e = land->slopes.item[k];
        ceiling = fmax(ceiling, survey->extreme[e].vm + survey->error[e]);
    }
    spot.local = spot.vm > 0 ? fmax(ceiling / spot.vm - 1, 0) : 0;
    return spot;
}

sp_status sp_hotspots_find(sp_survey *survey, sp_estimate *estimate, sp_error *err)
{
    landscape land = { .survey = survey, .topology = &survey->solution->domain->topology };

    assign_slopes(&land, err);
    for (int summit = 0; err->status == SP_OK && summit < land.slopes.count; summit++)
        if (sp_groups_size(&land.slopes, summit) > 0)
            SP_PUSH(&land.hills, err, measure_hill(&land, summit));
    sp_sort(land.hills.at, (size_t)land.hills.count, sizeof *land.hills.at, highest_first);
    for (int i = 0; err->status == SP_OK && i < sp_min(land.hills.count, LISTED_MAX) &&
                    land.hills.at[i].vm >= listed_share * land.hills.at[0].vm;
         i++) {
        polish_hill(&land, &land.hills.at[i]);
        SP_PUSH(&estimate->hotspots, err, describe_hill(&land, &land.hills.at[i]));
    }
    free(land.hills.at);
    free(land.summit_of);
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

#include "adapt/hotspots.h"

#include <float.h>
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

/* Singularities stand infinitely high, so that their flanks are hills of their own. */
static int *find_summits(const landscape *land, sp_error *err)
{
    int count = sp_topology_count(land->topology);
    double *noise = measure_noise(land, err),
           *height = sp_alloc((size_t)count, sizeof *height, err);
    int *summit = NULL;

    if (noise && height) {
        for (int entity = 0; entity < count; entity++)
            height[entity] =
                land->survey->pinned[entity] ? DBL_MAX : land->survey->residuals.smooth[entity];
        summit = sp_basins_find(land->topology, height, noise, err);
    }
    free(height);
    free(noise);
    return summit;
}

/* An element that touches a singularity is always on its flank, but may reach onto a hill. */
static void place_element(const landscape *land, const int *summit, int e)
{
    const sp_groups *entities = &land->topology->entities;
    sp_survey *survey = land->survey;
    int own = summit[nearest_entity(land->topology, e, survey->extreme[e].xi)];

    survey->flank[e] = survey->pinned[own] || survey->feature_of[e] >= 0;
    land->summit_of[e] = survey->flank[e] ? -1 : own;
    for (int k = entities->start[e]; survey->feature_of[e] >= 0 && k < entities->start[e + 1]; k++)
        if (!survey->pinned[summit[entities->item[k]]])
            survey->reach[e] = fmax(survey->reach[e], survey->residuals.smooth[entities->item[k]]);
}

static sp_status assign_slopes(landscape *land, sp_error *err)
{
    int elements = land->topology->mesh->elements.count, *summit = find_summits(land, err);

    land->summit_of = sp_alloc((size_t)elements, sizeof *land->summit_of, err);
    land->survey->flank = sp_alloc((size_t)elements, sizeof(bool), err);
    land->survey->reach = sp_alloc((size_t)elements, sizeof(double), err);
    if (err->status == SP_OK) {
        for (int e = 0; e < elements; e++)
            place_element(land, summit, e);
        sp_groups_by_key(land->summit_of, sizeof(int), elements, sp_topology_count(land->topology),
                         &land->slopes, err);
    }
    free(summit);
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

/* The true maximum is at least the top element's stress less its error, and at most the highest
 * stress that the error of any element of the hill allows. */
static sp_hotspot describe_hill(const landscape *land, const hill *h)
{
    const sp_survey *survey = land->survey;
    sp_hotspot spot = sp_hotspot_at(survey, h->top, survey->extreme[h->top].xi);
    double ceiling = 0;

    for (int k = land->slopes.start[h->summit]; k < land->slopes.start[h->summit + 1]; k++)
        ceiling = fmax(ceiling, sp_survey_ceiling(survey, land->slopes.item[k]));
    spot.local = spot.vm > 0 ? fmax(ceiling / spot.vm - 1 - spot.geometry, 0) : 0;
    return spot;
}

sp_status sp_hotspots_find(sp_survey *survey, sp_estimate *estimate, sp_error *err)
{
    landscape land = { .survey = survey, .topology = &survey->trial.solution->domain->topology };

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

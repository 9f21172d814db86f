#include "adapt/flanks.h"

#include <float.h>
#include <stdlib.h>

#include "adapt/basins.h"
#include "adapt/focus.h"
#include "base/vector.h"

static const double least_prominence = 0.02; /* of a summit, as a share of its height */

static const sp_topology *topology_of(const sp_survey *survey)
{
    return &survey->trial.solution->domain->topology;
}

/* A summit must stand out by more than the mean residual of the elements around it. */
static double noise_at(const sp_survey *survey, int entity)
{
    const sp_groups *around = &topology_of(survey)->elements;
    double mean = 0;

    for (int k = around->start[entity]; k < around->start[entity + 1]; k++)
        mean += sp_residual_stress(&survey->residuals, around->item[k]) /
                sp_groups_size(around, entity);
    return fmax(mean, least_prominence * survey->residuals.smooth[entity]);
}

static bool is_breakout(const sp_survey *survey)
{
    return survey->trial.solution->domain->model->cut.centre.count > 0;
}

/* Singularities stand infinitely high, so that their flanks are hills of their own. The cut of a
 * breakout lies low instead, lest it claim a ridge that runs into it. */
static int *find_summits(const sp_survey *survey, sp_error *err)
{
    int count = sp_topology_count(topology_of(survey));
    double *height = sp_alloc(2 * (size_t)count, sizeof *height, err);

    if (!height)
        return NULL;
    double *noise = height + count;
    for (int entity = 0; entity < count; entity++) {
        height[entity] = survey->pinned[entity] ? DBL_MAX : survey->residuals.smooth[entity];
        if (is_breakout(survey) && sp_domain_drives(survey->trial.solution->domain, entity))
            height[entity] = -1;
        noise[entity] = noise_at(survey, entity);
    }
    int *summit = sp_basins_find(topology_of(survey), height, noise, err);
    free(height);
    return summit;
}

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

/* The summit of an element's hill, or -1 on a flank. An element that touches a singularity is
 * always on its flank, but may reach onto a hill. */
static int place_element(sp_survey *survey, const int *summit, int e)
{
    const sp_groups *entities = &topology_of(survey)->entities;
    int own = summit[nearest_entity(topology_of(survey), e, survey->extreme[e].xi)];

    survey->flank[e] = survey->pinned[own] || survey->feature_of[e] >= 0;
    for (int k = entities->start[e]; survey->feature_of[e] >= 0 && k < entities->start[e + 1]; k++)
        if (!survey->pinned[summit[entities->item[k]]])
            survey->reach[e] = fmax(survey->reach[e], survey->residuals.smooth[entities->item[k]]);
    return survey->flank[e] ? -1 : own;
}

/* A notch so near a singularity that one element touches both has no hill of its own yet. So the
 * element reaches onto any free curved surface that its singular corners are not on. */
static void reach_onto_surface(sp_survey *survey, const sp_ints *vertices, bool *on_surface)
{
    const sp_topology *topology = topology_of(survey);

    for (int i = 0; i < vertices->count; i++)
        on_surface[vertices->at[i]] = true;
    for (int i = 0; i < vertices->count; i++)
        for (int v = vertices->at[i], k = topology->elements.start[v];
             k < topology->elements.start[v + 1]; k++) {
            int e = topology->elements.item[k];
            bool apart = survey->feature_of[e] >= 0;
            for (int c = 0; apart && c < sp_mesh_shape(topology->mesh, e)->corners; c++) {
                int corner = topology->mesh->elements.at[e].node[c];
                apart = !(survey->pinned[corner] && on_surface[corner]);
            }
            if (apart)
                survey->reach[e] =
                    fmax(survey->reach[e], survey->residuals.smooth[v] / SP_RIVAL_SHARE);
        }
    for (int i = 0; i < vertices->count; i++)
        on_surface[vertices->at[i]] = false;
}

static sp_status reach_onto_notches(sp_survey *survey, sp_error *err)
{
    const sp_topology *topology = topology_of(survey);
    const sp_boundary *boundary = &survey->trial.solution->domain->model->boundary;
    bool *on_surface = sp_alloc((size_t)topology->first[1], sizeof *on_surface, err);
    sp_groups sides = { 0 };
    sp_ints vertices = { 0 };

    SP_GROUPS_BY(&boundary->sides, surface, boundary->surfaces.count, &sides, err);
    for (int s = 0; err->status == SP_OK && s < sides.count; s++) {
        vertices.count = 0;
        for (int k = sides.start[s];
             boundary->surfaces.at[s].kind != SP_PLANE && k < sides.start[s + 1]; k++) {
            const sp_surface_side *side = &boundary->sides.at[sides.item[k]];
            int entity = sp_topology_side(topology, side->element, side->side);
            sp_piece piece = sp_entity_piece(topology, entity);
            for (int c = 0;
                 sp_holds_at(survey->trial.holds, entity).count < 3 && c < piece.shape->corners;
                 c++)
                SP_PUSH(&vertices, err, piece.entity[c]);
        }
        reach_onto_surface(survey, &vertices, on_surface);
    }
    free(vertices.at);
    sp_groups_free(&sides);
    free(on_surface);
    return err->status;
}

sp_status sp_flanks_find(sp_survey *survey, sp_groups *hills, sp_error *err)
{
    int elements = topology_of(survey)->mesh->elements.count, *summit = find_summits(survey, err);
    int *summit_of = sp_alloc((size_t)elements, sizeof *summit_of, err);

    survey->flank = sp_alloc((size_t)elements, sizeof *survey->flank, err);
    survey->reach = sp_alloc((size_t)elements, sizeof *survey->reach, err);
    survey->beyond = sp_alloc((size_t)elements, sizeof *survey->beyond, err);
    if (summit && err->status == SP_OK) {
        for (int e = 0; e < elements; e++)
            summit_of[e] = place_element(survey, summit, e);
        if (is_breakout(survey))
            sp_focus_hills(survey, summit_of, err);
        sp_groups_by_key(summit_of, sizeof *summit_of, elements,
                         sp_topology_count(topology_of(survey)), hills, err);
        reach_onto_notches(survey, err);
    }
    free(summit_of);
    free(summit);
    return err->status;
}

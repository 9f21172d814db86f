#include "adapt/breakout.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "adapt/estimate.h"
#include "adapt/excise.h"
#include "adapt/region.h"
#include "adapt/sever.h"
#include "adapt/sites.h"
#include "base/vector.h"
#include "model/imported.h"
#include "physics/probe.h"
#include "physics/smooth.h"

typedef struct {
    sp_model *model;
    const sp_breakout_request *request;
    sp_domain domain;
    sp_solution global;
    sp_sites sites;
    sp_centre centre;
    int seed; /* the element of the centre */
    bool *kept;

    /* If imported displacements have gaps, the model is narrowed to the elements without any. */
    sp_model whole; /* the mesh and its glue before that */
    sp_domain whole_domain;
    int *gap; /* for each element of the whole: see sp_imported_gaps */
} cutting;

static sp_status check_omissions(const sp_model *model, bool accepted, sp_error *err)
{
    for (int i = 0; i < model->cut.omitted.count; i++) {
        const sp_omitted *kind = &model->cut.omitted.at[i];
        if (kind->inside && accepted)
            sp_say(err, SP_WARNING, "the breakout lacks the effect of %s", kind->name);
        else if (kind->inside)
            return sp_fail(err, SP_EINPUT,
                           "%s (%d) was left out of the model, and may change the stress inside "
                           "the breakout; if it does not there, give --despite-omissions",
                           kind->name, kind->count);
    }
    return SP_OK;
}

static sp_status refuse_gap(const cutting *c, int element, const char *remedy, sp_error *err)
{
    return sp_fail(err, SP_EINPUT,
                   "the breakout needs grid %d, of element %d, which the imported displacements "
                   "lack; add it and its neighbours to the output SET, or %s",
                   c->whole.mesh.nodes.at[c->gap[element]].id,
                   c->whole.mesh.elements.at[element].id, remedy);
}

static sp_status check_place_is_covered(const cutting *c, sp_error *err)
{
    sp_locations found = { 0 };

    if (c->request->at)
        sp_locate(&c->whole_domain.geometry, c->request->at, &found, err);
    for (int i = 0; i < found.count; i++)
        if (c->gap[found.at[i].element] >= 0)
            refuse_gap(c, found.at[i].element, "name another place", err);
    for (int e = 0; c->request->element && e < c->whole.mesh.elements.count; e++)
        if (c->whole.mesh.elements.at[e].id == c->request->element && c->gap[e] >= 0)
            refuse_gap(c, e, "name another place", err);
    free(found.at);
    return err->status;
}

/* The region that the whole mesh would give must have no gap. */
static sp_status check_region_is_covered(const cutting *c, int count, sp_error *err)
{
    int seed = -1;

    for (int covered = 0; covered <= c->seed;)
        covered += c->gap[++seed] < 0;
    bool *needed =
        sp_region_grow(&c->whole_domain, seed, c->centre.x, count, c->request->elements > 0, err);
    for (int e = 0; needed && err->status == SP_OK && e < c->whole.mesh.elements.count; e++)
        if (needed[e] && c->gap[e] >= 0)
            refuse_gap(c, e, "take fewer --elements", err);
    free(needed);
    if (err->status == SP_OK)
        sp_say(err, SP_WARNING,
               "the imported displacements cover %d of %d elements; the others may hold a higher "
               "stress, and their error is not in the error bar",
               c->model->mesh.elements.count, c->whole.mesh.elements.count);
    return err->status;
}

static sp_status open_whole(cutting *c, sp_error *err)
{
    const sp_model *model = c->model;

    for (int i = 0; i < model->mesh.nodes.count; i++)
        SP_PUSH(&c->whole.mesh.nodes, err, model->mesh.nodes.at[i]);
    for (int i = 0; i < model->mesh.elements.count; i++)
        SP_PUSH(&c->whole.mesh.elements, err, model->mesh.elements.at[i]);
    for (int i = 0; i < model->cases.glue.count; i++)
        SP_PUSH(&c->whole.cases.glue, err, model->cases.glue.at[i]);
    c->gap = sp_imported_gaps(model, err);
    return err->status == SP_OK ? sp_domain_open(&c->whole, &c->whole_domain, err) : err->status;
}

/* The elements with gaps become one more thing that the model lacks. */
static sp_status narrow(cutting *c, sp_error *err)
{
    sp_model *model = c->model;
    bool *covered = sp_alloc((size_t)model->mesh.elements.count, sizeof *covered, err);
    sp_displacements given = { 0 };
    sp_severance severance = { 0 };
    sp_domain domain = { 0 };

    if (covered && open_whole(c, err) == SP_OK && check_place_is_covered(c, err) == SP_OK) {
        for (int e = 0; e < model->mesh.elements.count; e++)
            covered[e] = c->gap[e] < 0;
        sp_list_move(&model->imported, &given);
        if (!memchr(covered, true, (size_t)model->mesh.elements.count))
            refuse_gap(c, 0, "import DISPLACEMENT = ALL", err);
        else if ((c->request->keep_loads || sp_smooth_loads(model, err) == SP_OK) &&
                 sp_domain_open(model, &domain, err) == SP_OK &&
                 sp_sever(&domain, covered, &severance, err) == SP_OK)
            sp_imported_narrow(model, &domain.topology, covered, severance.ties, severance.driven,
                               &given, err);
    }
    sp_severance_free(&severance);
    sp_domain_close(&domain);
    free(given.at);
    free(covered);
    return err->status;
}

static sp_status centre_on_site(cutting *c, int rank, sp_error *err)
{
    if (c->sites.spots.count == 0)
        return sp_fail(err, SP_EINPUT,
                       "the model has no hot spot that is not singular; name a place with --at or "
                       "--element");
    if (rank > c->sites.spots.count)
        return sp_fail(err, SP_EINPUT, "there is no spot %d: the model has %d that are distinct",
                       rank, c->sites.spots.count);
    const sp_hotspot *spot = &c->model->estimate.hotspots.at[c->sites.spots.at[rank - 1]];
    c->seed = spot->element;
    c->centre.subcase = spot->subcase;
    c->centre.vm = spot->vm;
    sp_copy(spot->x, c->centre.x);
    return SP_OK;
}

/* In the subcase that stresses the place most. */
static void centre_on_location(cutting *c, const sp_location *at)
{
    sp_place place;

    c->seed = at->element;
    for (int s = 0; s < c->model->cases.subcases.count; s++) {
        double vm = sp_von_mises(sp_solution_at(&c->global, s, c->seed, at->xi, &place).stress);
        if (vm > c->centre.vm) {
            c->centre.vm = vm;
            c->centre.subcase = s;
        }
        sp_copy(place.x, c->centre.x);
    }
}

static sp_status centre_on_point(cutting *c, sp_error *err)
{
    sp_locations found = { 0 };

    if (sp_locate(&c->domain.geometry, c->request->at, &found, err) == SP_OK)
        centre_on_location(c, found.at);
    free(found.at);
    return err->status;
}

static sp_status centre_on_element(cutting *c, sp_error *err)
{
    const sp_mesh *mesh = &c->model->mesh;

    for (sp_location at = { 0 }; at.element < mesh->elements.count; at.element++)
        if (mesh->elements.at[at.element].id == c->request->element) {
            sp_shape_centre(sp_mesh_shape(mesh, at.element), at.xi);
            centre_on_location(c, &at);
            return SP_OK;
        }
    return sp_fail(err, SP_EINPUT, "there is no solid element %d; mesh-dump elements lists them",
                   c->request->element);
}

static sp_status choose_region(cutting *c, sp_error *err)
{
    const sp_breakout_request *request = c->request;
    int count = request->elements ? request->elements : INT_MAX;

    if (request->at)
        centre_on_point(c, err);
    else if (request->element)
        centre_on_element(c, err);
    else
        centre_on_site(c, sp_max(request->site, 1), err);
    if (err->status == SP_OK && (!c->gap || check_region_is_covered(c, count, err) == SP_OK))
        c->kept =
            sp_region_grow(&c->domain, c->seed, c->centre.x, count, request->elements > 0, err);
    return err->status;
}

/* An error elsewhere shifts the load between paths by about its share of the energy. A global
 * model that is a breakout itself passes on the doubt of its own cut. */
static bool touches_dropped(const cutting *c, int element)
{
    const sp_topology *topology = &c->domain.topology;

    for (int i = 0; i < sp_mesh_shape(topology->mesh, element)->corners; i++) {
        int vertex = topology->mesh->elements.at[element].node[i];
        for (int k = 0; k < sp_groups_size(&topology->elements, vertex); k++)
            if (!c->kept[sp_groups_items(&topology->elements, vertex)[k]])
                return true;
    }
    return false;
}

/* An error elsewhere shifts the load between paths by about its share of the energy, and the cut
 * freezes that of the elements on it. A global model that is a breakout itself passes on the doubt
 * of its own cut. */
static double error_outside(const cutting *c)
{
    const sp_estimate *estimate = &c->model->estimate;
    double sum = estimate->hotspots.count ? estimate->hotspots.at->cut : 0;

    for (int e = 0; e < estimate->indicators.count; e++)
        if (!estimate->indicators.at[e].singular && touches_dropped(c, e))
            sum += estimate->indicators.at[e].energy_error / 2;
    return sum;
}

/* A site that was asked for is the only one that counts; otherwise all in the region do. */
static sp_status record_centre(cutting *c, sp_error *err)
{
    const sp_breakout_request *request = c->request;
    sp_cut *cut = &c->model->cut;
    int own = c->sites.site_of[c->seed];

    c->centre.element = c->model->mesh.elements.at[c->seed].id;
    c->centre.whole = (c->gap ? &c->whole : c->model)->mesh.elements.count;
    c->centre.outside = error_outside(c);
    c->centre.alone =
        own >= 0 && (request->site || (request->elements && (request->at || request->element)));
    cut->centre.count = cut->focus.count = 0;
    for (int e = 0; e < c->model->mesh.elements.count; e++)
        if (c->centre.alone ? c->sites.site_of[e] == own : c->sites.site_of[e] >= 0)
            SP_PUSH(&cut->focus, err, e);
    return SP_PUSH(&cut->centre, err, c->centre);
}

/* Nodal forces are smoothed now, while their patches are whole. */
static sp_status cut_out(cutting *c, sp_error *err)
{
    sp_model *model = c->model;

    if (record_centre(c, err) != SP_OK ||
        (!c->request->keep_loads && !c->gap && sp_smooth_loads(model, err) != SP_OK) ||
        sp_excise(&c->global, c->kept, model, err) != SP_OK)
        return err->status;
    if (model->goal.count > 0)
        model->goal.at->kind = SP_GOAL_STRESS;
    sp_say(err, SP_DETAIL, "%d of %d elements around (%.6g, %.6g, %.6g), where the stress is %.6g",
           model->mesh.elements.count, c->centre.whole, c->centre.x[0], c->centre.x[1],
           c->centre.x[2], c->centre.vm);
    return SP_OK;
}

sp_status sp_breakout(sp_model *model, const sp_breakout_request *request, sp_error *err)
{
    cutting c = { .model = model, .request = request };
    bool has_gaps = model->imported.count > 0 && !sp_model_has(model, SP_PART_SOLUTION);

    if (check_omissions(model, request->despite_omissions, err) == SP_OK &&
        (!has_gaps || narrow(&c, err) == SP_OK) && sp_estimate_for_ranking(model, err) == SP_OK &&
        sp_domain_open(model, &c.domain, err) == SP_OK &&
        sp_solution_open(&c.domain, &c.global, err) == SP_OK &&
        sp_sites_find(&c.domain, &c.sites, err) == SP_OK && choose_region(&c, err) == SP_OK)
        cut_out(&c, err);
    free(c.kept);
    sp_sites_free(&c.sites);
    sp_solution_close(&c.global);
    sp_domain_close(&c.domain);
    free(c.gap);
    sp_domain_close(&c.whole_domain);
    sp_model_free(&c.whole);
    return err->status;
}

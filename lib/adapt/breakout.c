#include "adapt/breakout.h"

#include <limits.h>
#include <stdlib.h>

#include "adapt/estimate.h"
#include "adapt/excise.h"
#include "adapt/region.h"
#include "adapt/sites.h"
#include "base/vector.h"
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

    if (request->at)
        centre_on_point(c, err);
    else if (request->element)
        centre_on_element(c, err);
    else
        centre_on_site(c, sp_max(request->site, 1), err);
    if (err->status == SP_OK)
        c->kept = sp_region_grow(&c->domain, c->seed, c->centre.x,
                                 request->elements ? request->elements : INT_MAX,
                                 request->elements > 0, err);
    return err->status;
}

/* An error elsewhere shifts the load between paths by about its share of the energy. A global
 * model that is a breakout itself passes on the doubt of its own cut. */
static double error_outside(const cutting *c)
{
    const sp_estimate *estimate = &c->model->estimate;
    double sum = estimate->hotspots.count ? estimate->hotspots.at->cut : 0;

    for (int e = 0; e < estimate->indicators.count; e++)
        if (!c->kept[e] && !estimate->indicators.at[e].singular)
            sum += estimate->indicators.at[e].energy_error / 4;
    return sum;
}

/* A site that was asked for is the only one that counts; otherwise all in the region do. */
static sp_status record_centre(cutting *c, sp_error *err)
{
    const sp_breakout_request *request = c->request;
    sp_cut *cut = &c->model->cut;
    int own = c->sites.site_of[c->seed];

    c->centre.element = c->model->mesh.elements.at[c->seed].id;
    c->centre.whole = c->model->mesh.elements.count;
    c->centre.outside = error_outside(c);
    c->centre.alone =
        own >= 0 && (request->site || (request->elements && (request->at || request->element)));
    cut->centre.count = cut->focus.count = 0;
    for (int e = 0; e < c->centre.whole; e++)
        if (c->centre.alone ? c->sites.site_of[e] == own : c->sites.site_of[e] >= 0)
            SP_PUSH(&cut->focus, err, e);
    return SP_PUSH(&cut->centre, err, c->centre);
}

/* Nodal forces are smoothed now, while their patches are whole. */
static sp_status cut_out(cutting *c, sp_error *err)
{
    sp_model *model = c->model;

    if (record_centre(c, err) != SP_OK ||
        (!c->request->keep_loads && sp_smooth_loads(model, err) != SP_OK) ||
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

    if (check_omissions(model, request->despite_omissions, err) != SP_OK ||
        (!sp_model_has(model, SP_PART_ESTIMATE) &&
         sp_estimate_errors(model, sp_model_goal(model), err) != SP_OK))
        return err->status;
    if (sp_domain_open(model, &c.domain, err) == SP_OK &&
        sp_solution_open(&c.domain, &c.global, err) == SP_OK &&
        sp_sites_find(&c.domain, &c.sites, err) == SP_OK && choose_region(&c, err) == SP_OK)
        cut_out(&c, err);
    free(c.kept);
    sp_sites_free(&c.sites);
    sp_solution_close(&c.global);
    sp_domain_close(&c.domain);
    return err->status;
}

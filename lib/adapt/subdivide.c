/* The fine model is drafted beside the coarse one, and replaces it only when it is complete. */
#include "adapt/subdivide.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/subdivide_draft.h"
#include "adapt/subdivide_supports.h"
#include "base/vector.h"

static void discard(sp_draft *d)
{
    sp_domain_close(&d->fine);
    sp_bisection_free(&d->bisection);
    d->model.frames.at = NULL;
    d->model.ties.all.at = NULL;
    d->model.cases.subcases.at = NULL;
    sp_model_free(&d->model);
}

/* Draft the mesh, its mapping and its supports. */
static sp_status start_afresh(sp_draft *d, const bool *split_edge, sp_error *err)
{
    const sp_field *mapping = &d->coarse->geometry;
    sp_mesh *mesh = &d->model.mesh;

    discard(d);
    d->model.frames = d->coarse->model->frames;
    d->model.cases.subcases = d->coarse->model->cases.subcases;
    d->model.ties.all = d->coarse->model->ties.all;
    d->fine.model = &d->model;
    if (sp_bisect(mapping, split_edge, mesh, &d->bisection, err) == SP_OK &&
        sp_topology_build(mesh, &d->fine.topology, err) == SP_OK &&
        sp_bisection_map(&d->bisection, mapping, &d->fine.topology, &d->fine.geometry,
                         mesh->nodes.at, err) == SP_OK)
        sp_supports_inherit(&d->bisection, d->holds, &d->model, err);
    return err->status;
}

static sp_status complete(sp_draft *d, const bool *split_edge, sp_error *err)
{
    size_t entities = (size_t)d->coarse->topology.first[2];
    bool *marks = sp_alloc(entities, sizeof *marks, err);

    if (!marks)
        return SP_ENOMEM;
    memcpy(marks, split_edge, entities * sizeof *marks);
    while (start_afresh(d, marks, err) == SP_OK &&
           sp_supports_review(&d->bisection, d->holds, &d->fine, marks, err) > 0)
        sp_say(err, SP_DETAIL, "splitting more elements, to keep the supports as they are");
    free(marks);
    return err->status == SP_OK ? sp_draft_inherit(d, err) : err->status;
}

/* The piece of a coarse element whose centre is nearest to x. */
static int piece_near(const sp_draft *d, int element, const double x[3])
{
    double least = INFINITY;
    int nearest = d->bisection.first[element];

    for (int e = nearest; e < d->bisection.first[element + 1]; e++) {
        sp_piece piece = sp_element_piece(&d->fine.topology, e);
        sp_place centre = sp_mapping_at_centre(&d->fine.geometry, &piece);
        if (sp_distance(centre.x, x) < least) {
            least = sp_distance(centre.x, x);
            nearest = e;
        }
    }
    return nearest;
}

static void adopt(sp_draft *d, sp_model *model)
{
    sp_model *fine = &d->model;

    sp_model_touch(model, SP_PART_MESH | SP_PART_GEOMETRY | SP_PART_CASES | SP_PART_ORDERS |
                              SP_PART_HISTORY);
    for (int i = 0; i < model->singularities.count; i++) {
        sp_singularity *row = &model->singularities.at[i];
        row->element = piece_near(d, row->element, row->x);
    }
    sp_list_move(&fine->mesh.nodes, &model->mesh.nodes);
    sp_list_move(&fine->mesh.elements, &model->mesh.elements);
    sp_list_move(&fine->named.members, &model->named.members);
    sp_list_move(&fine->geometry.order, &model->geometry.order);
    sp_list_move(&fine->geometry.value, &model->geometry.value);
    sp_list_move(&fine->boundary.sides, &model->boundary.sides);
    sp_list_move(&fine->boundary.flaws, &model->boundary.flaws);
    sp_list_move(&fine->cases.supports, &model->cases.supports);
    sp_list_move(&fine->cases.enforced, &model->cases.enforced);
    sp_list_move(&fine->cases.side_loads, &model->cases.side_loads);
    sp_list_move(&fine->cases.resultants, &model->cases.resultants);
    sp_list_move(&fine->cases.temperatures, &model->cases.temperatures);
    sp_list_move(&fine->cases.glue, &model->cases.glue);
    sp_list_move(&fine->ties.members, &model->ties.members);
    sp_list_move(&fine->ties.sides, &model->ties.sides);
    sp_list_move(&fine->cut.entities, &model->cut.entities);
    sp_list_move(&fine->cut.focus, &model->cut.focus);
    sp_list_move(&fine->cut.drive.order, &model->cut.drive.order);
    sp_list_move(&fine->cut.drive.value, &model->cut.drive.value);
    sp_list_move(&fine->orders, &model->orders);
    sp_list_move(&fine->previous.order, &model->previous.order);
    sp_list_move(&fine->previous.value, &model->previous.value);
    sp_list_move(&fine->split, &model->split);
    sp_list_move(&fine->influences, &model->influences);
    sp_list_move(&fine->targets, &model->targets);
}

sp_status sp_subdivide(sp_model *model, const bool *split_edge, sp_error *err)
{
    int sets = sp_model_support_sets(model);
    sp_domain coarse;
    sp_draft d = { .coarse = &coarse, .holds = sp_alloc((size_t)sets + 1, sizeof *d.holds, err) };

    sp_domain_open(model, &coarse, err);
    for (int set = 0; err->status == SP_OK && set <= sets; set++)
        sp_holds_find(&coarse, set < sets ? set : SP_RIGID_TIES, &d.holds[set], err);
    if (err->status == SP_OK && complete(&d, split_edge, err) == SP_OK)
        adopt(&d, model);
    discard(&d);
    for (int set = 0; d.holds && set <= sets; set++)
        sp_holds_free(&d.holds[set]);
    free(d.holds);
    sp_domain_close(&coarse);
    return err->status;
}

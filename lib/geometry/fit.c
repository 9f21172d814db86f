#include "geometry/fit.h"

#include "base/vector.h"
#include "geometry/lift.h"
#include "geometry/recognise.h"
#include "geometry/repair.h"
#include "geometry/report.h"
#include "model/domain.h"
#include "model/resultants.h"

/* How far a facet has moved along its normal, at the quarter points. */
static double distance_moved(const sp_field *from, const sp_field *to, int entity, sp_error *err)
{
    enum { ALONG = 5 };
    sp_piece piece = sp_entity_piece(from->topology, entity);
    sp_tabulation_key key = { piece.shape->kind, SP_ORDER_MAX, SP_LATTICE, ALONG, 0, 0 };
    const sp_tabulation *table = sp_tabulate(from->topology->tabulations, key, err);
    sp_place before[ALONG * ALONG], after[ALONG * ALONG];
    double moved = 0, shift[3];

    if (!table)
        return 0;
    sp_mapping_sample(from, &piece, table, before);
    sp_mapping_sample(to, &piece, table, after);
    for (int q = 0; q < table->count; q++) {
        sp_subtract(after[q].x, before[q].x, shift);
        moved = fmax(moved, fabs(sp_dot(shift, after[q].tangent[2])));
    }
    return moved;
}

static sp_status record(const sp_atlas *atlas, const sp_field *nodal, const sp_field *lifted,
                        sp_boundary *boundary, sp_error *err)
{
    const sp_skin *skin = atlas->skin;
    bool noticeable = false;

    if (SP_RESIZE(&boundary->surfaces, (size_t)atlas->surfaces.count, err) != SP_OK ||
        SP_RESIZE(&boundary->sides, (size_t)skin->facets.count, err) != SP_OK)
        return err->status;
    for (int s = 0; s < atlas->surfaces.count; s++)
        boundary->surfaces.at[s] = atlas->surfaces.at[s];
    for (int f = 0; f < skin->facets.count; f++) {
        const sp_facet *facet = &skin->facets.at[f];
        const sp_cover *cover = &atlas->cover[f];
        sp_surface *surface = &boundary->surfaces.at[cover->surface];
        double moved = distance_moved(nodal, lifted, facet->entity, err);
        boundary->sides.at[f] =
            (sp_surface_side){ facet->element, facet->side, cover->surface, cover->doubt };
        surface->moved = fmax(surface->moved, moved);
        noticeable |= moved > fmax(facet->size / 200, 2 * facet->tolerance);
    }
    return sp_report_surfaces(boundary, noticeable, err);
}

static sp_status recover(sp_model *model, const sp_domain *domain, double feature_angle,
                         sp_field *lifted, sp_error *err)
{
    const sp_field *nodal = &domain->geometry;
    sp_skin skin = { 0 };
    sp_atlas atlas = { 0 };
    sp_curves curves = { 0 };

    if (sp_skin_build(nodal, domain->driven, &skin, err) == SP_OK &&
        sp_atlas_new(&skin, feature_angle, &atlas, err) == SP_OK &&
        sp_recognise_surfaces(&atlas, err) == SP_OK &&
        sp_curves_find(&atlas, model, &curves, err) == SP_OK &&
        sp_lift_mapping(&curves, nodal, lifted, err) == SP_OK)
        record(&atlas, nodal, lifted, &model->boundary, err);
    sp_curves_free(&curves);
    sp_atlas_free(&atlas);
    sp_skin_free(&skin);
    return err->status;
}

/* The mesh cannot follow its surfaces. The stress on each is then in doubt by the slope of a
 * parabola as high as it would have moved. */
static void abandon(sp_model *model, const sp_topology *topology, sp_error *err)
{
    sp_boundary *boundary = &model->boundary;

    sp_error_clear(err);
    sp_say(err, SP_WARNING, "elements would fold on those surfaces, so the deck's own are kept");
    for (int i = 0; i < boundary->sides.count; i++) {
        sp_surface_side *side = &boundary->sides.at[i];
        sp_piece piece =
            sp_entity_piece(topology, sp_topology_side(topology, side->element, side->side));
        double slope =
            4 * boundary->surfaces.at[side->surface].moved / sp_piece_size(topology, &piece);
        side->doubt = fmin(side->doubt + 2 * slope, 1);
    }
    for (int s = 0; s < boundary->surfaces.count; s++)
        boundary->surfaces.at[s].moved = 0;
}

sp_status sp_fit_geometry(sp_model *model, const sp_fit_options *options, sp_error *err)
{
    sp_domain domain;
    sp_field lifted = { 0 }, *mapping = &domain.geometry;

    if (model->geometry.order.count > 0) {
        sp_say(err, options->feature_angle >= 0 ? SP_WARNING : SP_DETAIL,
               "the geometry is fitted already and stays; to fit it anew, start from the deck");
        return SP_OK;
    }
    sp_model_touch(model, SP_PART_GEOMETRY);
    sp_model_drop(model, SP_PART_GEOMETRY);
    if (sp_domain_open(model, &domain, err) == SP_OK && domain.topology.dim == 3 &&
        !options->keep_geometry) {
        recover(model, &domain, options->feature_angle, &lifted, err);
        mapping = &lifted;
    }
    if (err->status == SP_OK && sp_mapping_repair(model, mapping, err) == SP_EINPUT &&
        mapping == &lifted) {
        abandon(model, &domain.topology, err);
        mapping = &domain.geometry;
        sp_mapping_repair(model, mapping, err);
    }
    if (err->status == SP_OK && sp_field_store(mapping, &model->geometry, err) == SP_OK)
        sp_model_spread_resultants(model, mapping, err);
    sp_field_free(&lifted);
    sp_domain_close(&domain);
    return err->status;
}

#include "geometry/atlas.h"

#include <stdlib.h>

#include "base/vector.h"

const sp_cover sp_no_cover = { -1, { -1, -1, -1, -1 }, 0 };

/* Straight-sided meshes have holes of eight facets, and must keep a hexagon and a 30 degree
 * chamfer. A mesher that bends edges would have bent those of an octagon, were it round. */
static sp_angles choose_angles(const sp_skin *skin, double feature_angle)
{
    const double degree = SP_PI / 180, given = feature_angle * degree;

    if (feature_angle >= 0)
        return (sp_angles){ given, given, given, given };
    return (sp_angles){ .sharp = 80 * degree,
                        .soft = 55 * degree,
                        .facet = (skin->curved ? 37 : 55) * degree,
                        .smooth = (skin->curved ? 15 : 29) * degree };
}

sp_status sp_atlas_new(const sp_skin *skin, double feature_angle, sp_atlas *atlas, sp_error *err)
{
    *atlas = (sp_atlas){ .skin = skin, .angles = choose_angles(skin, feature_angle) };
    atlas->cover = sp_alloc((size_t)skin->facets.count, sizeof *atlas->cover, err);
    for (int f = 0; atlas->cover && f < skin->facets.count; f++)
        atlas->cover[f] = sp_no_cover;
    return err->status;
}

void sp_atlas_free(sp_atlas *atlas)
{
    sp_list_clear(&atlas->surfaces);
    sp_list_clear(&atlas->charts);
    free(atlas->cover);
    atlas->cover = NULL;
}

double sp_atlas_offset(const sp_atlas *atlas, int facet, const sp_blend *blend, const double x[3],
                       double normal[3])
{
    const sp_surface *surface = sp_atlas_surface(atlas, facet);
    double offset = 0;

    if (surface->kind != SP_FREE_FORM)
        return sp_primitive_offset(surface, x, normal);
    sp_copy((double[3]){ 0 }, normal);
    for (int k = 0; k < blend->count; k++) {
        int corner = sp_facet_place(&atlas->skin->facets.at[facet], blend->vertex[k]);
        const sp_chart *chart = &atlas->charts.at[atlas->cover[facet].chart[corner]];
        double own[3];
        offset += blend->weight[k] * sp_chart_offset(chart, x, own);
        sp_add_scaled(blend->weight[k], own, normal);
    }
    sp_normalise(normal);
    return offset;
}

/* Take from `normal` its parts along `count` unit vectors at right angles, and scale the rest to
 * unit length. Returns the length that it had: the sine of its angle to them. */
static double orthogonalise(double basis[][3], int count, double normal[3])
{
    for (int k = 0; k < count; k++)
        sp_add_scaled(-sp_dot(basis[k], normal), basis[k], normal);
    return sp_normalise(normal);
}

sp_carriers sp_atlas_carriers(const sp_atlas *atlas, int entity, const sp_blend *blend,
                              const double x[3])
{
    const int *around = sp_groups_items(&atlas->skin->around, entity);
    int count = sp_groups_size(&atlas->skin->around, entity);
    sp_carriers carriers = { 0 };
    double basis[SP_CARRIERS_MAX][3];

    for (int kind = SP_PLANE; kind <= SP_FREE_FORM; kind++)
        for (int k = 0; k < count && carriers.count < SP_CARRIERS_MAX; k++) {
            double least_sine = kind == SP_FREE_FORM ? 0.3 : 0.05, *normal = basis[carriers.count];
            if (sp_atlas_surface(atlas, around[k])->kind != kind ||
                sp_atlas_is_as_given(atlas, around[k]))
                continue;
            sp_atlas_offset(atlas, around[k], blend, x, normal);
            if (orthogonalise(basis, carriers.count, normal) > least_sine)
                carriers.facet[carriers.count++] = around[k];
        }
    return carriers;
}

/* The shortest step to where the tangent planes of the carriers meet. */
static void newton_step(const sp_atlas *atlas, const sp_carriers *carriers, const sp_blend *blend,
                        const double x[3], double step[3])
{
    double basis[SP_CARRIERS_MAX][3];

    sp_copy((double[3]){ 0 }, step);
    for (int k = 0; k < carriers->count; k++) {
        double offset = sp_atlas_offset(atlas, carriers->facet[k], blend, x, basis[k]);
        offset += sp_dot(step, basis[k]);
        double sine = orthogonalise(basis, k, basis[k]);
        sp_add_scaled(-offset / fmax(sine, 1e-3), basis[k], step);
    }
}

void sp_atlas_project(const sp_atlas *atlas, const sp_carriers *carriers, const sp_blend *blend,
                      double x[3])
{
    if (carriers->count == 0)
        return;
    double size = atlas->skin->facets.at[carriers->facet[0]].size, y[3], step[3];

    sp_copy(x, y);
    for (int pass = 0; pass < 12; pass++) {
        newton_step(atlas, carriers, blend, y, step);
        sp_add_scaled(1, step, y);
        if (sp_norm(step) < 1e-10 * size)
            break;
    }
    if (sp_distance(x, y) < size / 2)
        sp_copy(y, x);
}

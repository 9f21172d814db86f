#include "geometry/lift.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "mesh/interpolate.h"

typedef struct {
    const sp_curves *curves;
    const sp_atlas *atlas;
    const sp_skin *skin;
    sp_field field, gap;
    int facet; /* the one being lifted */
} lifter;

static double *coefficients(const sp_field *field, int entity)
{
    return sp_field_coefficients(field, 0, field->first[entity]);
}

static bool is_on_skin(const sp_skin *skin, int entity)
{
    return sp_groups_size(&skin->around, entity) > 0;
}

static bool is_curved(const sp_atlas *atlas, int facet)
{
    return sp_atlas_surface(atlas, facet)->kind != SP_PLANE && !sp_atlas_is_as_given(atlas, facet);
}

static bool needs_lifting(const sp_curves *curves, int edge)
{
    const sp_groups *around = &curves->atlas->skin->around;
    double bulge[3];

    for (int k = 0; k < sp_groups_size(around, edge); k++)
        if (is_curved(curves->atlas, sp_groups_items(around, edge)[k]))
            return true;
    for (int k = 0; k < sp_groups_size(around, edge); k++)
        if (sp_atlas_is_as_given(curves->atlas, sp_groups_items(around, edge)[k]))
            return false;
    if (!is_on_skin(curves->atlas->skin, edge) || !sp_curves_is_outline(curves, edge))
        return false;
    sp_curves_bulge(curves, edge, bulge);
    return sp_norm(bulge) > 0;
}

/* The highest order on what is to be lifted. An edge whose midside node is off its middle only
 * by rounding becomes straight. */
static int *choose_orders(const sp_curves *curves, const sp_field *nodal, sp_error *err)
{
    const sp_skin *skin = curves->atlas->skin;
    const sp_topology *topology = skin->topology;
    size_t count = (size_t)sp_topology_count(topology);
    int *order = sp_alloc(count, sizeof *order, err);

    if (!order)
        return NULL;
    memcpy(order, nodal->order, count * sizeof *order);
    for (int edge = topology->first[1]; edge < topology->first[2]; edge++)
        if (needs_lifting(curves, edge))
            order[edge] = SP_ORDER_MAX;
        else if (order[edge] == 2 && sp_norm(coefficients(nodal, edge)) < 2 * skin->rounding)
            order[edge] = 1;
    for (int f = 0; f < skin->facets.count; f++)
        if (is_curved(curves->atlas, f))
            order[skin->facets.at[f].entity] = SP_ORDER_MAX;
    return order;
}

static void snap_vertex(lifter *l, int vertex)
{
    double *x = coefficients(&l->field, vertex);
    sp_blend blend = { 1, { vertex }, { 1 } };
    sp_carriers carriers = sp_atlas_carriers(l->atlas, vertex, &blend, x);

    sp_atlas_project(l->atlas, &carriers, &blend, x);
}

/* An arc that is near the edge's true course, and the surfaces that it is projected onto. */
typedef struct {
    const sp_atlas *atlas;
    int vertex[2];
    const double *end[2];
    double bulge[3];
    sp_carriers carriers;
} course;

static sp_blend blend_along(const course *c, double t)
{
    return (sp_blend){ 2, { c->vertex[0], c->vertex[1] }, { 1 - t, t } };
}

static void course_point(const course *c, double t, double x[3])
{
    sp_blend blend = blend_along(c, t);

    sp_arc_point(c->end[0], c->end[1], c->bulge, t, x);
    sp_atlas_project(c->atlas, &c->carriers, &blend, x);
}

/* The arc is passed through the projected middle, so that projection barely stretches it. */
static course plan_course(const lifter *l, const sp_piece *piece)
{
    course c = { .atlas = l->atlas, .vertex = { piece->entity[0], piece->entity[1] } };
    sp_blend blend = blend_along(&c, 0.5);
    double middle[3];

    for (int end = 0; end < 2; end++)
        c.end[end] = coefficients(&l->field, c.vertex[end]);
    sp_curves_bulge(l->curves, sp_piece_self(piece), c.bulge);
    sp_arc_point(c.end[0], c.end[1], c.bulge, 0.5, middle);
    c.carriers = sp_atlas_carriers(l->atlas, sp_piece_self(piece), &blend, middle);
    course_point(&c, 0.5, middle);
    for (int i = 0; i < 3; i++)
        c.bulge[i] = middle[i] - (c.end[0][i] + c.end[1][i]) / 2;
    return c;
}

/* A vertex where many surfaces meet is not quite on them all; that gap is spread along the edge. */
static void edge_source(void *context, const sp_piece *piece, const sp_tabulation *table,
                        double *out, sp_error *err)
{
    course c = plan_course(context, piece);
    double gap[2][3], x[3];

    (void)err;
    for (int end = 0; end < 2; end++) {
        course_point(&c, end, x);
        sp_subtract(c.end[end], x, gap[end]);
    }
    for (int q = 0; q < table->count; q++) {
        double t = table->point[q].xi[0];
        course_point(&c, t, x);
        for (int i = 0; i < 3; i++)
            out[i * table->count + q] = x[i] + (1 - t) * gap[0][i] + t * gap[1][i];
    }
}

/* The way from the mapping to the surface of the facet that is being lifted. */
static void gap_source(void *context, const sp_piece *piece, const sp_tabulation *table,
                       double *out, sp_error *err)
{
    const lifter *l = context;
    const sp_carriers carrier = { 1, { l->facet } };
    sp_blend blend = { .count = piece->shape->corners };
    sp_dual now[3 * SP_DENSITY_MAX * SP_DENSITY_MAX];
    int points = table->count;

    (void)err;
    sp_field_sample(&l->field, 0, piece, table, now);
    for (int q = 0; q < points; q++) {
        double x[3] = { now[q].value, now[points + q].value, now[2 * points + q].value };
        for (int k = 0; k < blend.count; k++) {
            blend.vertex[k] = piece->entity[k];
            blend.weight[k] = sp_tabulated(table, k, 0)[q].value;
        }
        sp_atlas_project(l->atlas, &carrier, &blend, x);
        for (int i = 0; i < 3; i++)
            out[i * points + q] = x[i] - now[i * points + q].value;
    }
}

/* A face takes only the interior's part of its gap. Its rim may be a little off its surface, on a
 * tangent one; closing that gap from within would leave a steep lip. */
static void lift_face(lifter *l, int face, sp_error *err)
{
    sp_piece piece = sp_entity_piece(l->skin->topology, face);
    size_t own = (size_t)(l->field.first[face + 1] - l->field.first[face]);

    for (int i = 0; i < piece.shape->entities; i++)
        sp_field_interpolate(&l->gap, 0, piece.entity[i], gap_source, l, err);
    memcpy(coefficients(&l->field, face), coefficients(&l->gap, face), 3 * own * sizeof(double));
}

/* The lowest order that keeps every coefficient that matters on a facet of this size. The others
 * are set to 0. */
static int trim(sp_field *field, int entity, const sp_facet *facet)
{
    double negligible = fmax(1e-9 * facet->size, 1e-3 * facet->tolerance);
    double *own = coefficients(field, entity);
    sp_shape_kind kind = field->topology->kind[entity];
    int all = sp_function_count(kind, SP_ORDER_MAX), kept = all;

    while (kept > 0 && sp_norm(own + 3 * (kept - 1)) < negligible)
        kept--;
    int order = kept > 0 ? sp_function_degree(kind, kept - 1) : 1;
    kept = sp_function_count(kind, order);
    memset(own + 3 * kept, 0, 3 * (size_t)(all - kept) * sizeof *own);
    return order;
}

static void lift_entities(lifter *l, int *order, sp_error *err)
{
    const sp_skin *skin = l->skin;
    const int *first = skin->topology->first;

    for (int vertex = 0; vertex < first[1]; vertex++)
        if (is_on_skin(skin, vertex))
            snap_vertex(l, vertex);
    for (int edge = first[1]; edge < first[2]; edge++)
        if (order[edge] == SP_ORDER_MAX) {
            int f = sp_groups_items(&skin->around, edge)[0];
            sp_field_interpolate(&l->field, 0, edge, edge_source, l, err);
            order[edge] = trim(&l->field, edge, &skin->facets.at[f]);
        }
    for (l->facet = 0; l->facet < skin->facets.count; l->facet++) {
        const sp_facet *facet = &skin->facets.at[l->facet];
        if (order[facet->entity] == SP_ORDER_MAX) {
            lift_face(l, facet->entity, err);
            order[facet->entity] = trim(&l->field, facet->entity, facet);
        }
    }
}

sp_status sp_lift_mapping(const sp_curves *curves, const sp_field *nodal, sp_field *lifted,
                          sp_error *err)
{
    lifter l = { .curves = curves, .atlas = curves->atlas, .skin = curves->atlas->skin };
    int *order = choose_orders(curves, nodal, err);

    *lifted = (sp_field){ 0 };
    if (order && sp_field_new(nodal->topology, order, 3, 1, &l.field, err) == SP_OK &&
        sp_field_new(nodal->topology, order, 3, 1, &l.gap, err) == SP_OK) {
        sp_field_copy(nodal, &l.field);
        lift_entities(&l, order, err);
        sp_mapping_limited(&l.field, order, lifted, err);
    }
    sp_field_free(&l.field);
    sp_field_free(&l.gap);
    free(order);
    return err->status;
}

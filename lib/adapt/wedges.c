#include "adapt/wedges.h"

#include <stdlib.h>

#include "base/vector.h"

enum { POINTS = 3, MIDDLE = 1 }; /* along an edge */

bool sp_respond_alike(const sp_model *model, int a, int b)
{
    const sp_material *p = &model->cases.materials.at[model->mesh.elements.at[a].material];
    const sp_material *q = &model->cases.materials.at[model->mesh.elements.at[b].material];

    if (p->anisotropic || q->anisotropic)
        return p == q;
    return p->young == q->young && p->poisson == q->poisson && p->expansion == q->expansion &&
           p->reference_temperature == q->reference_temperature;
}

static int count_materials(const sp_domain *domain, int edge)
{
    const sp_groups *around = &domain->topology.elements;
    int first = around->item[around->start[edge]], second = -1;

    for (int k = around->start[edge]; k < around->start[edge + 1]; k++) {
        if (sp_respond_alike(domain->model, first, around->item[k]))
            continue;
        if (second >= 0 && !sp_respond_alike(domain->model, second, around->item[k]))
            return 3;
        second = around->item[k];
    }
    return second < 0 ? 1 : 2;
}

/* The two sides of a shape that meet at one of its edges. */
static void sides_at(const sp_shape *shape, int local_edge, int sides[2])
{
    unsigned ends = sp_shape_corner_set(shape, local_edge);

    for (int side = 0, found = 0; side < shape->sides && found < 2; side++)
        if ((sp_shape_corner_set(shape, shape->first_side + side) & ends) == ends)
            sides[found++] = side;
}

static void note_boundary_side(const sp_topology *topology, int element, int side,
                               const double normal[3], sp_wedge *wedge)
{
    int entity = sp_topology_side(topology, element, side);

    if (!sp_topology_is_boundary(topology, entity) || wedge->sides++ >= 2)
        return;
    wedge->side[wedge->sides - 1] = entity;
    wedge->element[wedge->sides - 1] = element;
    sp_copy(normal, wedge->normal[wedge->sides - 1]);
}

/* The angles of one element along the edge. */
static void measure_element(const sp_domain *domain, int element, sp_wedge *wedge,
                            double angle[POINTS], sp_error *err)
{
    const sp_topology *topology = &domain->topology;
    sp_piece piece = sp_element_piece(topology, element);
    sp_tabulation_key key = sp_key_on_entity(topology, element, wedge->edge, POINTS);
    sp_place places[POINTS];
    int sides[2] = { 0 };

    key.order = sp_field_order(&domain->geometry, &piece);
    const sp_tabulation *table = sp_tabulate(topology->tabulations, key, err);
    if (!table)
        return;
    sp_mapping_sample(&domain->geometry, &piece, table, places);
    sides_at(piece.shape, key.on_entity, sides);
    for (int q = 0; q < POINTS; q++) {
        double normal[2][3], along[3];
        for (int i = 0; i < 2; i++)
            sp_place_normal(&places[q], piece.shape, sides[i], normal[i]);
        sp_cross(normal[0], normal[1], along);
        angle[q] = atan2(sp_normalise(along), -sp_dot(normal[0], normal[1]));
        if (q != MIDDLE)
            continue;
        sp_copy(places[q].x, wedge->x);
        sp_copy(along, wedge->tangent);
        for (int i = 0; i < 2; i++)
            note_boundary_side(topology, element, sides[i], normal[i], wedge);
    }
}

static void measure_wedge(const sp_domain *domain, const int *surface_of, sp_wedge *wedge,
                          sp_error *err)
{
    const sp_groups *around = &domain->topology.elements;
    double whole[POINTS] = { 0 }, first[POINTS] = { 0 };

    for (int k = around->start[wedge->edge]; k < around->start[wedge->edge + 1]; k++) {
        double angle[POINTS] = { 0 };
        measure_element(domain, around->item[k], wedge, angle, err);
        sp_add_scaled(1, angle, whole);
        if (sp_respond_alike(domain->model, around->item[k],
                             around->item[around->start[wedge->edge]]))
            sp_add_scaled(1, angle, first);
    }
    const double *angle = wedge->sides ? whole : first;
    wedge->least = fmin(angle[0], fmin(angle[1], angle[2]));
    wedge->most = fmax(angle[0], fmax(angle[1], angle[2]));
    wedge->surface = wedge->sides < 2 ? SP_NO_SURFACE : surface_of[wedge->side[0]];
    if (wedge->sides >= 2 && surface_of[wedge->side[1]] != wedge->surface)
        wedge->surface = SP_TWO_SURFACES;
}

static void mark_boundary_edges(const sp_topology *topology, bool *marked)
{
    for (int side = topology->first[2]; side < topology->first[3]; side++) {
        if (!sp_topology_is_boundary(topology, side))
            continue;
        sp_piece piece = sp_entity_piece(topology, side);
        for (int i = 0; i < piece.shape->edges; i++)
            marked[piece.entity[piece.shape->corners + i]] = true;
    }
}

sp_status sp_wedges_find(const sp_domain *domain, sp_wedges *wedges, sp_error *err)
{
    const sp_topology *topology = &domain->topology;
    const sp_boundary *boundary = &domain->model->boundary;
    bool *on_boundary = sp_alloc((size_t)topology->first[2], sizeof *on_boundary, err);
    int *surface_of = sp_alloc_ints((size_t)topology->first[3], SP_NO_SURFACE, err);

    *wedges = (sp_wedges){ 0 };
    if (on_boundary && surface_of) {
        mark_boundary_edges(topology, on_boundary);
        for (const sp_surface_side *s = boundary->sides.at;
             s && s < boundary->sides.at + boundary->sides.count; s++)
            surface_of[sp_topology_side(topology, s->element, s->side)] = s->surface;
        for (int edge = topology->first[1]; edge < topology->first[2]; edge++) {
            int materials = count_materials(domain, edge);
            if (on_boundary[edge] || materials > 1)
                SP_PUSH(wedges, err, (sp_wedge){ .edge = edge, .materials = materials });
        }
#pragma omp parallel for schedule(dynamic, 64)
        for (int i = 0; i < wedges->count; i++)
            measure_wedge(domain, surface_of, &wedges->at[i], err);
    }
    free(on_boundary);
    free(surface_of);
    return err->status;
}

sp_restraint sp_wedge_restraint(const sp_wedge *wedge, int which, const sp_holds *holds)
{
    const double held = SP_KINK_MAX / 2, unheld = cos(held);
    sp_hold hold = sp_holds_at(holds, wedge->side[which]);
    double normal[3], across[3];

    sp_copy(wedge->normal[which], normal);
    sp_cross(normal, wedge->tangent, across);
    double left[2] = { sp_hold_release(holds->domain->model, &hold, wedge->x, normal),
                       sp_hold_release(holds->domain->model, &hold, wedge->x, across) };
    for (int i = 0; i < 2; i++)
        if (left[i] > held && left[i] < unheld)
            return SP_SKEWED;
    if (left[0] <= held)
        return left[1] <= held ? SP_CLAMPED : SP_ROLLER;
    return left[1] <= held ? SP_SLIDER : SP_FREE;
}

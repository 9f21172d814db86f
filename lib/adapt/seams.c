#include "adapt/seams.h"

#include <stdlib.h>

#include "base/vector.h"

/* The wedge of the edge of an element's side that xi lies on; NULL if it is inside the side. */
static const sp_wedge *wedge_under(const sp_wedges *wedges, const sp_topology *topology, int side,
                                   const double xi[3])
{
    const double nearly_on = 0.01;
    int element = sp_groups_items(&topology->elements, side)[0];
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    unsigned own = sp_shape_corner_set(shape, sp_topology_local(topology, element, side));
    const sp_wedge *sharpest = NULL;

    for (int i = shape->corners; i < shape->corners + shape->edges; i++) {
        double share = 0;
        for (int end = 0; end < 2; end++) {
            sp_dual value;
            sp_functions_at(shape, shape->entity[i].corner[end], 0, 1, xi, &value);
            share += value.value;
        }
        const sp_wedge *wedge =
            bsearch(&sp_groups_items(&topology->entities, element)[i], wedges->at,
                    (size_t)wedges->count, sizeof *wedges->at, sp_compare_ints);
        if (wedge && share > 1 - nearly_on && !(sp_shape_corner_set(shape, i) & ~own) &&
            (!sharpest || wedge->most < sharpest->most))
            sharpest = wedge;
    }
    return sharpest;
}

static void mark_side(const sp_topology *topology, int side, sp_cause why, int *cause)
{
    sp_piece piece = sp_entity_piece(topology, side);

    for (int i = 0; i < piece.shape->edges; i++)
        cause[piece.entity[piece.shape->corners + i]] = (int)why;
}

/* `glued` is the wedge's side that is. The partner's mesh need not have an edge along the rim, in
 * which case the rim crosses a side of it, all of which is marked. */
static void judge_rim(const sp_wedges *wedges, const sp_wedge *w, int glued, const sp_holds *holds,
                      int *cause)
{
    const sp_domain *domain = holds->domain;
    double xi[3];
    int partner = sp_glue_partner(&domain->glue, &domain->geometry, w->side[glued], w->x, xi);

    if (partner < 0)
        return;
    const sp_wedge *facing = wedge_under(wedges, &domain->topology, partner, xi);
    int element = sp_groups_items(&domain->topology.elements, partner)[0];
    sp_cause why = SP_SMOOTH;
    if (w->least + (facing ? facing->least : SP_PI) > SP_PI + SP_KINK_MAX)
        why = SP_REENTRANT;
    else if (!sp_respond_alike(domain->model, w->element[glued], element) &&
             sp_wedge_restraint(w, !glued, holds) != SP_ROLLER)
        why = SP_MATERIAL_JUNCTION;
    if (why == SP_SMOOTH)
        return;
    cause[w->edge] = (int)why;
    if (facing)
        cause[facing->edge] = (int)why;
    else
        mark_side(&domain->topology, partner, why, cause);
}

void sp_judge_seams(const sp_wedges *wedges, const sp_holds *holds, int *cause)
{
    const sp_glue *glue = &holds->domain->glue;

    for (int i = 0; glue->overlaps.count > 0 && i < wedges->count; i++) {
        const sp_wedge *w = &wedges->at[i];
        bool first = w->sides == 2 && sp_glue_count(glue, w->side[0]) > 0;
        bool second = w->sides == 2 && sp_glue_count(glue, w->side[1]) > 0;
        if (first && second)
            cause[w->edge] = SP_SMOOTH; /* it is inside the joined body */
        else if (first || second)
            judge_rim(wedges, w, second, holds, cause);
    }
}

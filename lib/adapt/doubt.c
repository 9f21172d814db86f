/* A kink of angle t makes the stress vary as r^(-2 t / pi) toward it, which over the two decades
 * of r that an element resolves is a change of about 2 t. */
#include "adapt/doubt.h"

#include <stdlib.h>

#include "base/vector.h"

/* A convex break between two surfaces is a true edge, and harmless. A roller side mirrors the
 * other, so there the break is twice the excess over a right angle. */
static double kink(const sp_wedge *wedge, const sp_holds *holds)
{
    double concave = wedge->most - SP_PI, convex = SP_PI - wedge->least;

    if (wedge->sides == 2 && (sp_wedge_restraint(wedge, 0, holds) == SP_ROLLER) !=
                                 (sp_wedge_restraint(wedge, 1, holds) == SP_ROLLER))
        concave = 2 * wedge->most - SP_PI;
    double angle = fmax(fmax(concave, 0),
                        wedge->surface == SP_TWO_SURFACES || convex > SP_KINK_MAX ? 0 : convex);
    return angle > SP_KINK_MAX ? 0 : angle; /* a sharper one is a singularity */
}

static void raise_around(const sp_topology *topology, int entity, double value, double *doubt)
{
    sp_piece piece = sp_entity_piece(topology, entity);

    for (int i = 0; i < piece.shape->corners; i++)
        for (int k = topology->elements.start[piece.entity[i]];
             k < topology->elements.start[piece.entity[i] + 1]; k++)
            doubt[topology->elements.item[k]] = fmax(doubt[topology->elements.item[k]], value);
}

double *sp_geometric_doubt(const sp_wedges *wedges, const sp_holds *holds, sp_error *err)
{
    const sp_topology *topology = &holds->domain->topology;
    const sp_boundary *boundary = &holds->domain->model->boundary;
    double *doubt = sp_alloc((size_t)topology->mesh->elements.count, sizeof *doubt, err);

    for (int i = 0; doubt && i < wedges->count; i++)
        raise_around(topology, wedges->at[i].edge, 2 * kink(&wedges->at[i], holds), doubt);
    for (int i = 0; doubt && i < boundary->sides.count; i++) {
        const sp_surface_side *side = &boundary->sides.at[i];
        raise_around(topology, sp_topology_side(topology, side->element, side->side), side->doubt,
                     doubt);
    }
    return doubt;
}

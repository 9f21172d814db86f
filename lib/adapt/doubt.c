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

/* A skin that is warmer by dT has the stress E alpha dT / (1 - nu). */
void sp_add_thermal_doubt(const sp_solution *solution, int subcase, const sp_extreme *extreme,
                          double *doubt)
{
    const sp_topology *topology = &solution->domain->topology;
    const sp_model *model = solution->domain->model;

    for (int i = 0; model->cases.subcases.at[subcase].thermal && i < model->boundary.sides.count;
         i++) {
        const sp_surface_side *side = &model->boundary.sides.at[i];
        const sp_material *material = sp_solution_material(solution, side->element);
        sp_piece piece = sp_element_piece(topology, side->element);
        double xi[3], gradient[3], normal[3], vm = extreme[side->element].vm;
        sp_dual temperature;
        sp_shape_entity_centre(piece.shape, piece.shape->first_side + side->side, xi);
        sp_place place = sp_mapping_at(&solution->mapping, &piece, xi);
        sp_field_at(&solution->temperature, subcase, &piece, xi, &temperature);
        sp_place_gradient(&place, &temperature, gradient);
        sp_place_normal(&place, piece.shape, side->side, normal);
        double stress = fabs(material->young * material->expansion * sp_dot(gradient, normal)) *
                        model->boundary.surfaces.at[side->surface].moved / (1 - material->poisson);
        if (vm > 0)
            raise_around(topology, piece.entity[piece.shape->first_side + side->side],
                         side->doubt + fmin(stress / vm, 1), doubt);
    }
}

static double tilt_of_side(const sp_solution *solution, const sp_surface_side *side, sp_error *err)
{
    enum { POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };
    const sp_domain *domain = solution->domain;
    sp_piece piece = sp_element_piece(&domain->topology, side->element);
    int order = sp_field_order(&domain->geometry, &piece);
    sp_tabulation_key key = { piece.shape->kind,
                              order,
                              SP_LATTICE,
                              sp_field_order(&solution->displacement, &piece) + 2,
                              piece.shape->first_side + side->side,
                              0 };
    const sp_tabulation *table = sp_tabulate(domain->topology.tabulations, key, err);
    sp_place whole[POINTS_MAX], cut_off[POINTS_MAX];
    double tilt = 0, truly[3], normal[3];

    if (!table)
        return 0;
    sp_mapping_sample(&domain->geometry, &piece, table, whole);
    sp_mapping_sample(&solution->mapping, &piece, table, cut_off);
    for (int q = 0; q < table->count; q++) {
        sp_place_normal(&whole[q], piece.shape, side->side, truly);
        sp_place_normal(&cut_off[q], piece.shape, side->side, normal);
        tilt = fmax(tilt, sp_distance(truly, normal));
    }
    return tilt;
}

double *sp_surface_tilts(const sp_solution *solution, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    double *tilt = sp_alloc((size_t)model->mesh.elements.count, sizeof *tilt, err);

    for (int i = 0; tilt && i < model->boundary.sides.count; i++) {
        const sp_surface_side *side = &model->boundary.sides.at[i];
        if (model->boundary.surfaces.at[side->surface].kind != SP_PLANE)
            tilt[side->element] = fmax(tilt[side->element], tilt_of_side(solution, side, err));
    }
    return tilt;
}

#include "physics/smooth_balance.h"

#include <stdlib.h>

#include "base/vector.h"
#include "physics/smooth_law.h"

/* A force, then a moment about the patch's centre divided by its radius. */
enum { WRENCH = 6 };

/* What a unit load at one corner of a facet comes to, on the present geometry. */
typedef struct {
    sp_facet *facet;
    int corner;
    double arm[3];          /* to the corner */
    double area, moment[3]; /* the integrals of its function, and of that times the arm */
    double pressure[WRENCH];
} corner_load;

typedef SP_LIST(corner_load) corner_loads;

static void arm_to(const sp_patch *patch, const double x[3], double arm[3])
{
    for (int i = 0; i < 3; i++)
        arm[i] = (x[i] - patch->centre[i]) / patch->radius;
}

/* Add `scale` times the wrench of a force spread as `weight` with the first moment `arm`. */
static void add_wrench(double scale, double weight, const double arm[3], const double force[3],
                       double wrench[WRENCH])
{
    double moment[3];

    sp_cross(arm, force, moment);
    sp_add_scaled(scale * weight, force, wrench);
    sp_add_scaled(scale, moment, wrench + 3);
}

static void integrate(const sp_patch *patch, sp_facet *facet, const sp_field *geometry,
                      corner_loads *corners, sp_error *err)
{
    sp_piece side = sp_entity_piece(geometry->topology, facet->entity);
    int order = sp_field_order(geometry, &side), density = sp_min(3 * order + 2, SP_DENSITY_MAX);
    sp_tabulation_key key = { side.shape->kind, order, SP_GAUSS, density, 0, 0 };
    const sp_tabulation *table = sp_tabulate(geometry->topology->tabulations, key, err);
    sp_place places[SP_DENSITY_MAX * SP_DENSITY_MAX];

    if (!table)
        return;
    sp_mapping_sample(geometry, &side, table, places);
    for (int c = 0; c < facet->corners; c++) {
        corner_load load = { .facet = facet, .corner = c };
        arm_to(patch, sp_field_coefficients(geometry, 0, geometry->first[side.entity[c]]),
               load.arm);
        for (int q = 0; q < table->count; q++) {
            double share =
                table->point[q].weight * places[q].measure * sp_tabulated(table, c, 0)[q].value;
            double arm[3], normal[3];
            arm_to(patch, places[q].x, arm);
            sp_side_normal(&side, &places[q], normal);
            load.area += share;
            sp_add_scaled(share, arm, load.moment);
            add_wrench(-share, 1, arm, normal, load.pressure);
        }
        SP_PUSH(corners, err, load);
    }
}

/* The resultants of the forces taken, less those of the loads. */
static void find_lack(const sp_patch *patch, const corner_loads *corners, double lack[WRENCH])
{
    double arm[3];

    for (int i = 0; i < WRENCH; i++)
        lack[i] = 0;
    for (int n = 0; n < patch->nodes.count; n++) {
        arm_to(patch, patch->mesh->nodes.at[patch->nodes.at[n].node].x, arm);
        add_wrench(1, 1, arm, patch->nodes.at[n].taken, lack);
    }
    for (int k = 0; k < corners->count; k++) {
        const corner_load *at = &corners->at[k];
        add_wrench(-1, at->area, at->moment, at->facet->load.traction[at->corner], lack);
        for (int i = 0; i < WRENCH; i++)
            lack[i] -= at->facet->load.pressure[at->corner] * at->pressure[i];
    }
}

/* a + b x arm, for the six numbers a and b. */
static void correction_at(const double amount[WRENCH], const double arm[3], double traction[3])
{
    sp_cross(amount + 3, arm, traction);
    sp_add_scaled(1, amount, traction);
}

/* The amounts whose correction has the resultants `lack`. On curved facets the matrix is not quite
 * symmetric, and on a line it is singular: hence least squares. */
static void find_amounts(const corner_loads *corners, const double lack[WRENCH],
                         double amount[WRENCH])
{
    double effect[WRENCH][WRENCH] = { { 0 } }, matrix[WRENCH * WRENCH] = { 0 };
    double right[WRENCH] = { 0 }, traction[3];

    for (int j = 0; j < WRENCH; j++) {
        double unit[WRENCH] = { 0 };
        unit[j] = 1;
        for (int k = 0; k < corners->count; k++) {
            correction_at(unit, corners->at[k].arm, traction);
            add_wrench(1, corners->at[k].area, corners->at[k].moment, traction, effect[j]);
        }
    }
    for (int i = 0; i < WRENCH; i++)
        for (int k = 0; k < WRENCH; k++) {
            right[i] += effect[i][k] * lack[k];
            for (int j = 0; j < WRENCH; j++)
                matrix[i * WRENCH + j] += effect[i][k] * effect[j][k];
        }
    sp_normal_equations_solve(WRENCH, matrix, right, 1e-15, amount);
}

static double correct(const sp_patch *patch, const corner_loads *corners)
{
    double lack[WRENCH], amount[WRENCH], traction[3], added = 0, whole = 0;

    find_lack(patch, corners, lack);
    find_amounts(corners, lack, amount);
    for (int k = 0; k < corners->count; k++) {
        const corner_load *at = &corners->at[k];
        double *own = at->facet->load.traction[at->corner];
        correction_at(amount, at->arm, traction);
        added += at->area * sp_dot(traction, traction);
        whole += at->area * (sp_dot(own, own) + pow(at->facet->load.pressure[at->corner], 2));
        sp_add_scaled(1, traction, own);
    }
    return whole > 0 ? sqrt(added / whole) : 0;
}

double sp_patch_balance(sp_patch *patch, const sp_field *geometry, sp_error *err)
{
    corner_loads corners = { 0 };

    for (int f = 0; f < patch->facets.count; f++)
        if (patch->facets.at[f].loaded)
            integrate(patch, &patch->facets.at[f], geometry, &corners, err);
    double size = correct(patch, &corners);
    correct(patch, &corners); /* recovers the digits that normal equations lose on a thin strip */
    sp_list_clear(&corners);
    return size;
}

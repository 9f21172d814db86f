#include "mesh/locate.h"

#include "base/dense.h"
#include "base/vector.h"

/* Distances, in sizes of the element. */
static const double same_point = 2e-5; /* about the rounding of an eight-column field */
static const double worth_a_warning = 1e-3, farthest = 0.1;

/* The step that minimises |gap - J step| on the chosen sides of the shape, by a penalty.
 * Returns the square of what is left of the gap, or infinity if the step leaves the shape. */
static double step_on_sides(const sp_shape *shape, const sp_place *place, const double gap[3],
                            unsigned sides, double xi[3])
{
    const double(*tangent)[3] = place->tangent;
    double matrix[3][3], step[3], rest[3], penalty = 0;

    for (int i = 0; i < 3; i++) {
        step[i] = sp_dot(tangent[i], gap);
        for (int j = 0; j < 3; j++)
            matrix[i][j] = sp_dot(tangent[i], tangent[j]);
        penalty += 1e6 * matrix[i][i];
    }
    for (int s = 0; s < shape->coordinates; s++) {
        const double *c = shape->coordinate[s];
        for (int i = 0; (sides >> s & 1) && i < 3; i++) {
            step[i] -= penalty * c[i] * (sp_dot(c, xi) + c[3]);
            sp_add_scaled(penalty * c[i], c, matrix[i]);
        }
    }
    if (!sp_dense_solve(3, matrix[0], 1, step))
        return INFINITY;
    sp_copy(gap, rest);
    for (int i = 0; i < shape->dim; i++) {
        xi[i] += step[i];
        sp_add_scaled(-step[i], tangent[i], rest);
    }
    for (int s = 0; s < shape->coordinates; s++)
        if (!(sides >> s & 1) && sp_dot(shape->coordinate[s], xi) + shape->coordinate[s][3] < 0)
            return INFINITY;
    sp_shape_clamp(shape, xi);
    return sp_dot(rest, rest);
}

/* One Gauss-Newton step that stays in the shape: the free one, or else the best on its sides. */
static void step_inside(const sp_shape *shape, const sp_place *place, const double gap[3],
                        double xi[3])
{
    double start[3], least = INFINITY;

    sp_copy(xi, start);
    for (unsigned sides = 0; sides < 1U << shape->coordinates; sides++) {
        double trial[3];
        sp_copy(start, trial);
        double left = step_on_sides(shape, place, gap, sides, trial);
        if (left < least) {
            least = left;
            sp_copy(trial, xi);
            if (sides == 0)
                return;
        }
    }
}

double sp_mapping_invert(const sp_field *mapping, const sp_piece *piece, const double x[3],
                         double xi[3])
{
    double before[3] = { -1, -1, -1 }, gap[3];

    for (int iteration = 0;; iteration++) {
        sp_place place = sp_mapping_at(mapping, piece, xi);
        sp_subtract(x, place.x, gap);
        if (iteration == 30 || sp_distance(before, xi) < 1e-11)
            return sp_norm(gap);
        sp_copy(xi, before);
        step_inside(piece->shape, &place, gap, xi);
    }
}

/* False if the element is surely further than `reach` from x. No shape function exceeds `tallest`,
 * which bounds how far the curved element strays from the box of its corners. */
static bool may_reach(const sp_field *mapping, const sp_piece *piece, const double x[3],
                      double reach)
{
    const double tallest = 3;
    int functions[SP_FUNCTIONS_MAX];
    int count = sp_field_functions(mapping, piece, NULL, functions, NULL);

    for (int i = 0; i < 3; i++) {
        double low = INFINITY, high = -INFINITY, margin = reach;
        for (int k = 0; k < count; k++) {
            double coefficient = sp_field_coefficients(mapping, 0, functions[k])[i];
            if (k >= piece->shape->corners) {
                margin += tallest * fabs(coefficient);
                continue;
            }
            low = fmin(low, coefficient);
            high = fmax(high, coefficient);
        }
        if (x[i] < low - margin || x[i] > high + margin)
            return false;
    }
    return true;
}

static double element_size(const sp_topology *topology, int element)
{
    sp_piece piece = sp_element_piece(topology, element);

    return sp_piece_size(topology, &piece);
}

static sp_status find_near(const sp_field *mapping, const double x[3], sp_locations *found,
                           sp_error *err)
{
    const sp_topology *topology = mapping->topology;

    for (int e = 0; err->status == SP_OK && e < topology->mesh->elements.count; e++) {
        sp_piece piece = sp_element_piece(topology, e);
        double reach = farthest * sp_piece_size(topology, &piece);
        sp_location at = { .element = e };
        if (!may_reach(mapping, &piece, x, reach))
            continue;
        sp_shape_centre(piece.shape, at.xi);
        at.distance = sp_mapping_invert(mapping, &piece, x, at.xi);
        if (at.distance <= reach)
            SP_PUSH(found, err, at);
    }
    return err->status;
}

sp_status sp_locate(const sp_field *mapping, const double x[3], sp_locations *found, sp_error *err)
{
    int kept = 0;

    *found = (sp_locations){ 0 };
    if (find_near(mapping, x, found, err) != SP_OK)
        return err->status;
    if (found->count == 0)
        return sp_fail(err, SP_EINPUT,
                       "the point %.9g,%.9g,%.9g is outside the mesh; give it in the basic system, "
                       "within the bounds that mesh-info prints",
                       x[0], x[1], x[2]);
    sp_location best = found->at[0];
    for (int i = 1; i < found->count; i++)
        if (found->at[i].distance < best.distance)
            best = found->at[i];
    double size = element_size(mapping->topology, best.element);
    for (int i = 0; i < found->count; i++)
        if (found->at[i].distance <= best.distance + same_point * size)
            found->at[kept++] = found->at[i];
    found->count = kept;
    if (best.distance > worth_a_warning * size)
        sp_say(err, SP_WARNING,
               "the point %.9g,%.9g,%.9g is %.3g outside the mesh; using the nearest on element %d",
               x[0], x[1], x[2], best.distance,
               mapping->topology->mesh->elements.at[best.element].id);
    return SP_OK;
}

#include "geometry/guess.h"

#include <string.h>

#include "base/dense.h"
#include "base/vector.h"

void sp_normals_add(sp_normals *normals, const double x[3], const double normal[3])
{
    double arm[3], moment[3];

    sp_subtract(x, normals->centre, arm);
    sp_cross(arm, normal, moment);
    sp_add_scaled(1, normal, normals->n);
    for (int i = 0; i < 3; i++) {
        sp_add_scaled(normal[i], normal, normals->nn[i]);
        sp_add_scaled(moment[i], normal, normals->nm[i]);
        sp_add_scaled(moment[i], moment, normals->mm[i]);
    }
}

/* The normals of a cone all have the same part along its axis, which three of them fix. */
static bool direction_of_cone(sp_normals sums, double direction[3])
{
    double count = sums.nn[0][0] + sums.nn[1][1] + sums.nn[2][2], values[3];

    for (int i = 0; i < 3; i++)
        sp_add_scaled(-sums.n[i] / count, sums.n, sums.nn[i]);
    if (!sp_dense_eigen(3, (double *)sums.nn, values))
        return false;
    sp_copy(sums.nn[0], direction);
    return true;
}

/* A surface of revolution slides in itself under the velocity v + a x (x - centre), where a is
 * its axis: v . n + a . m = 0 (Pottmann and Randrup). Eliminating v from the sum of the squares
 * leaves an eigenproblem for a. On a small piece of a torus the second vector may be the true one.
 */
static int axes_of_revolution(sp_normals sums, bool cone, sp_surface axes[SP_AXES_MAX])
{
    double slide[3][3], values[3], direction[3];

    if (cone && !direction_of_cone(sums, direction))
        return 0;
    memcpy(slide, sums.nm, sizeof slide);
    for (int i = 0; i < 3; i++)
        sums.nn[i][i] += 1e-10;
    if (!sp_dense_solve(3, (double *)sums.nn, 3, (double *)slide))
        return 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            sums.mm[i][j] -= sp_dot(sums.nm[i], slide[j]);
    if (!sp_dense_eigen(3, (double *)sums.mm, values))
        return 0;
    for (int k = 0; k < SP_AXES_MAX; k++) {
        double velocity[3] = { 0 };
        sp_copy(cone && k > 0 ? direction : sums.mm[k], axes[k].axis);
        for (int i = 0; i < 3; i++)
            sp_add_scaled(-axes[k].axis[i], slide[i], velocity);
        sp_cross(axes[k].axis, velocity, axes[k].origin);
        sp_add_scaled(1, sums.centre, axes[k].origin);
    }
    return SP_AXES_MAX;
}

int sp_guess_axes(const sp_normals *normals, sp_surface_kind kind, sp_surface axes[SP_AXES_MAX])
{
    sp_normals sums = *normals;
    double values[3];

    for (int k = 0; k < SP_AXES_MAX; k++)
        axes[k] = (sp_surface){ .kind = kind };
    if (kind == SP_CONE || kind == SP_TORUS)
        return axes_of_revolution(sums, kind == SP_CONE, axes);
    /* The normals of a cylinder have no part along its axis. */
    if (!sp_dense_eigen(3, (double *)sums.nn, values))
        return 0;
    sp_copy(sums.nn[0], axes[0].axis);
    return 1;
}

/* The coordinates in which the surface is a line, a circle or a sphere. */
static void flatten(const sp_surface *surface, const double x[3], double y[3])
{
    sp_subtract(x, surface->origin, y);
    if (surface->kind == SP_CYLINDER) {
        sp_add_scaled(-sp_dot(y, surface->axis), surface->axis, y);
    } else if (surface->kind != SP_SPHERE) {
        sp_meridian at = sp_meridian_at(surface, x);
        sp_copy((double[]){ at.radius, at.along, 0 }, y);
    }
}

/* The moments of the flattened points about their mean: of y y', and of y |y|^2 / 2. */
typedef struct {
    double mean[3], second[3][3], third[3];
} moments;

static moments take_moments(const sp_surface *surface, const sp_samples *points)
{
    moments sum = { .mean = { 0 } };
    double y[3], share = 1.0 / points->count;

    for (int p = 0; p < points->count; p++) {
        flatten(surface, points->at[p].x, y);
        sp_add_scaled(share, y, sum.mean);
    }
    for (int p = 0; p < points->count; p++) {
        flatten(surface, points->at[p].x, y);
        sp_subtract(y, sum.mean, y);
        for (int i = 0; i < 3; i++)
            sp_add_scaled(share * y[i], y, sum.second[i]);
        sp_add_scaled(share * sp_dot(y, y) / 2, y, sum.third);
    }
    return sum;
}

/* The fit of |y - centre|^2 = radius^2, which is linear. Returns the radius, or 0. */
static double fit_round(moments sum, double centre[3])
{
    double spread = sum.second[0][0] + sum.second[1][1] + sum.second[2][2];

    for (int i = 0; i < 3; i++)
        sum.second[i][i] += 1e-12 * spread;
    if (!sp_dense_solve(3, (double *)sum.second, 1, sum.third))
        return 0;
    sp_copy(sum.mean, centre);
    sp_add_scaled(1, sum.third, centre);
    return sqrt(spread + sp_dot(sum.third, sum.third));
}

bool sp_guess_profile(sp_surface *surface, const sp_samples *points)
{
    bool revolved = surface->kind == SP_CONE || surface->kind == SP_TORUS;
    double centre[3] = { 0 };

    if (!revolved)
        sp_samples_centre(points, surface->origin);
    moments sum = take_moments(surface, points);
    if (surface->kind == SP_CONE) {
        sp_add_scaled(sum.mean[1], surface->axis, surface->origin);
        surface->radius = sum.mean[0];
        surface->second = sum.second[0][1] / sum.second[1][1];
        return isfinite(surface->second);
    }
    double radius = fit_round(sum, centre);
    if (revolved)
        sp_add_scaled(centre[1], surface->axis, surface->origin);
    else
        sp_add_scaled(1, centre, surface->origin);
    surface->radius = revolved ? centre[0] : radius;
    surface->second = revolved ? radius : 0;
    return radius > 0;
}

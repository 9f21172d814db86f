#include "geometry/primitive.h"

#include <string.h>

#include "base/dense.h"
#include "base/vector.h"

/* Every kind is varied in the same eight ways: shifted, turned about its origin, and changed in
 * `radius` and `second`. Damping keeps still those that do nothing to it. */
enum { SHIFT = 0, TURN = 3, RADIUS = 6, SECOND = 7, WAYS = 8 };

/* More points than this add time, and no accuracy that matters. */
enum { POINTS_USED = 500 };

sp_meridian sp_meridian_at(const sp_surface *surface, const double x[3])
{
    sp_meridian at;

    sp_subtract(x, surface->origin, at.outward);
    at.along = sp_dot(at.outward, surface->axis);
    sp_add_scaled(-at.along, surface->axis, at.outward);
    at.radius = sp_normalise(at.outward);
    if (at.radius == 0)
        sp_perpendicular(surface->axis, at.outward);
    return at;
}

/* In a plane through the axis each kind is a line or a circle. */
double sp_primitive_offset(const sp_surface *surface, const double x[3], double normal[3])
{
    sp_meridian at = sp_meridian_at(surface, x);
    double out = 0, up = 1, offset = at.along;

    if (surface->kind == SP_CYLINDER || surface->kind == SP_CONE) {
        out = 1 / sqrt(1 + surface->second * surface->second);
        up = -surface->second * out;
        offset = (at.radius - surface->radius) * out + at.along * up;
    } else if (surface->kind != SP_PLANE) {
        bool torus = surface->kind == SP_TORUS;
        double across = at.radius - (torus ? surface->radius : 0);
        double distance = sqrt(across * across + at.along * at.along);
        out = distance > 0 ? across / distance : 1;
        up = distance > 0 ? at.along / distance : 0;
        offset = distance - (torus ? surface->second : surface->radius);
    }
    for (int i = 0; i < 3; i++)
        normal[i] = out * at.outward[i] + up * surface->axis[i];
    return offset;
}

int sp_primitive_freedoms(sp_surface_kind kind)
{
    static const int freedoms[SP_FREE_FORM] = { 3, 5, 6, 4, 7 };

    return freedoms[kind];
}

double sp_samples_centre(const sp_samples *points, double centre[3])
{
    double squares = 0;

    memset(centre, 0, 3 * sizeof *centre);
    for (int p = 0; p < points->count; p++)
        sp_add_scaled(1.0 / points->count, points->at[p].x, centre);
    for (int p = 0; p < points->count; p++)
        squares += pow(sp_distance(points->at[p].x, centre), 2);
    return sqrt(squares / points->count);
}

/* The offset of x, and the rates at which it falls with each way of varying the surface. All the
 * ways are lengths: an angle is multiplied by `scale`. */
static double linearise(const sp_surface *surface, const double x[3], double scale,
                        double rate[WAYS])
{
    double arm[3], offset = sp_primitive_offset(surface, x, rate + SHIFT);
    double up = sp_dot(rate + SHIFT, surface->axis);

    sp_subtract(x, surface->origin, arm);
    sp_cross(arm, rate + SHIFT, rate + TURN);
    for (int i = 0; i < 3; i++)
        rate[TURN + i] /= scale;
    rate[RADIUS] = surface->kind != SP_PLANE;
    rate[SECOND] = surface->kind == SP_TORUS;
    if (surface->kind == SP_CONE || surface->kind == SP_TORUS) {
        sp_meridian at = sp_meridian_at(surface, x);
        rate[RADIUS] = sp_dot(rate + SHIFT, at.outward);
        if (surface->kind == SP_CONE)
            rate[SECOND] = rate[RADIUS] * (at.along - offset * up) / scale;
    }
    return offset;
}

typedef struct {
    double matrix[WAYS * WAYS], right[WAYS];
    double misfit; /* root mean square */
} normal_equations;

static normal_equations gather(const sp_surface *surface, const sp_samples *points, double scale)
{
    normal_equations sum = { .misfit = 0 };
    int stride = 1 + points->count / POINTS_USED, used = 0;

    for (int p = 0; p < points->count; p += stride, used++) {
        double rate[WAYS], offset = linearise(surface, points->at[p].x, scale, rate);
        sum.misfit += offset * offset;
        for (int i = 0; i < WAYS; i++) {
            sum.right[i] += rate[i] * offset;
            for (int j = 0; j < WAYS; j++)
                sum.matrix[i * WAYS + j] += rate[i] * rate[j];
        }
    }
    sum.misfit = sqrt(sum.misfit / used);
    return sum;
}

static sp_surface varied(sp_surface surface, normal_equations at, double damping, double scale)
{
    double swing[3], *step = at.right;

    for (int i = 0; i < WAYS; i++)
        at.matrix[i * WAYS + i] += damping;
    if (!sp_dense_solve(WAYS, at.matrix, 1, step))
        return surface;
    sp_add_scaled(1, step + SHIFT, surface.origin);
    sp_cross(step + TURN, surface.axis, swing);
    sp_add_scaled(1 / scale, swing, surface.axis);
    sp_normalise(surface.axis);
    surface.radius += step[RADIUS];
    surface.second += step[SECOND] / (surface.kind == SP_CONE ? scale : 1);
    return surface;
}

/* Levenberg and Marquardt's method. */
double sp_primitive_refine(sp_surface *surface, const sp_samples *points)
{
    double centre[3], scale = sp_samples_centre(points, centre), damping = 1e-8;
    normal_equations now = gather(surface, points, scale);

    for (int pass = 0, idle = 0; pass < 40 && idle < 2 && damping < 1e3; pass++) {
        if (!(now.misfit > 1e-14 * scale))
            break;
        sp_surface trial = varied(*surface, now, damping, scale);
        normal_equations next = gather(&trial, points, scale);
        if (next.misfit < now.misfit) {
            idle = next.misfit > 0.97 * now.misfit ? idle + 1 : 0;
            *surface = trial;
            now = next;
            damping = fmax(damping / 30, 1e-11);
        } else {
            damping *= 100;
        }
    }
    return now.misfit;
}

#include "basis/points.h"

#include <assert.h>

#include "base/vector.h"
#include "basis/jacobi.h"

typedef struct {
    int count;
    double t[SP_DENSITY_MAX], weight[SP_DENSITY_MAX];
} line_rule;

/* P_n^(alpha,0) at 2t - 1, with its derivative in t. */
static sp_dual jacobi_at(int n, int alpha, double t)
{
    sp_dual all[SP_DENSITY_MAX + 1];

    sp_jacobi(alpha, 0, (sp_dual){ 1 - t, { -1 } }, (sp_dual){ t, { 1 } }, n + 1, all);
    return all[n];
}

/* Gauss's rule for the weight (1 - t)^alpha on [0, 1]. Newton's method, with the roots already
 * found divided out, rises from 0 to each root in turn; its weight is 1 / (t (1 - t) P'(t)^2). */
static line_rule gauss_jacobi(int count, int alpha)
{
    line_rule rule = { .count = count };

    for (int i = 0; i < count; i++) {
        double t = 0, step = 1;
        for (int iteration = 0; iteration < 100 && fabs(step) > 1e-15; iteration++) {
            sp_dual p = jacobi_at(count, alpha, t);
            double found = 0;
            for (int j = 0; j < i; j++)
                found += 1 / (t - rule.t[j]);
            step = p.value / (p.slope[0] - found * p.value);
            t -= step;
        }
        double slope = jacobi_at(count, alpha, t).slope[0];
        rule.t[i] = t;
        rule.weight[i] = 1 / (t * (1 - t) * slope * slope);
    }
    return rule;
}

/* The power of 1 - t[axis] in the Jacobian of the collapse. */
static int collapsed_axes(const sp_shape *shape, int axis)
{
    int count = 0;

    for (int i = 0; i < 3; i++)
        count += (int)(shape->collapse[i] >> axis & 1);
    return count;
}

static int gauss(const sp_shape *shape, int density, sp_point *points)
{
    line_rule rule[3];
    int count = 1;

    for (int axis = 0; axis < 3; axis++) {
        rule[axis] = axis < shape->dim ? gauss_jacobi(density, collapsed_axes(shape, axis))
                                       : (line_rule){ 1, { 0 }, { 1 } };
        count *= rule[axis].count;
    }
    for (int q = 0; q < count; q++) {
        sp_point *point = &points[q];
        point->weight = 1;
        for (int axis = 0, rest = q; axis < 3; rest /= rule[axis++].count) {
            point->xi[axis] = rule[axis].t[rest % rule[axis].count];
            point->weight *= rule[axis].weight[rest % rule[axis].count];
        }
        /* An axis shrinks only with later ones, which still hold their t. */
        for (int i = 0; i < 3; i++)
            for (int j = i + 1; j < 3; j++)
                point->xi[i] *= shape->collapse[i] >> j & 1 ? 1 - point->xi[j] : 1;
    }
    return count;
}

static int lattice(const sp_shape *shape, int density, sp_point *points)
{
    int count = 0, cube = (int)lround(pow(density, shape->dim));

    for (int q = 0; q < cube; q++) {
        sp_point point = { .weight = 1 };
        for (int axis = 0, rest = q; axis < shape->dim; axis++, rest /= density)
            point.xi[axis] = (double)(rest % density) / (density - 1);
        if (!sp_shape_clamp(shape, point.xi))
            points[count++] = point;
    }
    return count;
}

static int centres(const sp_shape *shape, sp_point *points)
{
    for (int e = 0; e < shape->entities; e++) {
        points[e].weight = 1;
        sp_shape_entity_centre(shape, e, points[e].xi);
    }
    return shape->entities;
}

/* The inner Chebyshev-Lobatto points. */
static int collocation(int order, sp_point *points)
{
    for (int i = 1; i < order; i++)
        points[i - 1] = (sp_point){ { (1 - cos(SP_PI * i / order)) / 2 }, 1 };
    return order - 1;
}

int sp_points_make(const sp_shape *shape, sp_points_kind kind, int density, sp_point *points)
{
    assert(density <= SP_DENSITY_MAX);
    if (kind == SP_CENTRES)
        return centres(shape, points);
    if (kind == SP_LATTICE)
        return lattice(shape, density, points);
    if (kind == SP_FITTING && shape->dim == 1)
        return collocation(density - 1, points);
    return gauss(shape, density, points);
}

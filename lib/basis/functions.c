/* Every entity is built from a smaller one, as a cone (triangle, tetrahedron, pyramid) or as a
 * prism (quadrilateral, wedge, brick), and so are its functions. Prisms keep the products of
 * total degree up to the order: the trunk space, which at order 2 is the serendipity element. */
#include "basis/functions.h"

#include "base/vector.h"
#include "basis/jacobi.h"

static const sp_dual one = { 1, { 0 } };

int sp_function_count(sp_shape_kind kind, int order)
{
    static const int lowest_order[SP_SHAPE_COUNT] = { 1, 2, 3, 4, 4, 3, 5, 6 };
    int n = sp_max(order - lowest_order[kind] + 1, 0);
    const int by_dimension[] = { n > 0, n, n * (n + 1) / 2, n * (n + 1) * (n + 2) / 6 };

    return kind == SP_PYRAMID ? n * (n + 1) * (2 * n + 1) / 6 : by_dimension[sp_shapes[kind].dim];
}

int sp_function_degree(sp_shape_kind kind, int index)
{
    int degree = 1;

    while (sp_function_count(kind, degree) <= index)
        degree++;
    return degree;
}

int sp_orientation_count(sp_shape_kind kind)
{
    return sp_shapes[kind].dim < 3 ? sp_shapes[kind].corners * sp_max(sp_shapes[kind].dim, 1) : 1;
}

/* An orientation is the starting corner, plus the number of corners if it runs backward. */
int sp_orientation(const sp_entity *entity, const int vertex[])
{
    int n = sp_shapes[entity->kind].corners, start = 0;

    if (sp_shapes[entity->kind].dim == 3)
        return 0;
    for (int i = 1; i < n; i++)
        if (vertex[entity->corner[i]] < vertex[entity->corner[start]])
            start = i;
    int next = start + 1 < n ? start + 1 : 0, previous = start > 0 ? start - 1 : n - 1;
    return start + (vertex[entity->corner[previous]] < vertex[entity->corner[next]] ? n : 0);
}

sp_entity sp_oriented(const sp_entity *entity, int orientation)
{
    int n = sp_shapes[entity->kind].corners, step = orientation < n ? 1 : n - 1;
    sp_entity turned = *entity;

    for (int i = 0; orientation > 0 && i < n; i++)
        turned.corner[i] = entity->corner[(orientation + i * step) % n];
    return turned;
}

/* Functions in rising degree; up_to[d] of them have degree d or less. */
typedef struct {
    int up_to[SP_DEGREE_MAX + 1];
    sp_dual function[SP_OWN_FUNCTIONS_MAX];
} family;

/* out[k] = 4 b P_k^(alpha,1)(a, b), which vanishes where b does. */
static void rising(int alpha, sp_dual a, sp_dual b, int count, sp_dual *out)
{
    sp_dual bubble = sp_dual_mix(4, b, 0, b);

    sp_jacobi(alpha, 1, a, b, count, out);
    for (int k = 0; k < count; k++)
        out[k] = sp_dual_product(bubble, out[k]);
}

/* 4 a b P_k^(1,1)(a, b): the integrated Legendre polynomials, the first being 1 at the middle. */
static void line(sp_dual a, sp_dual b, int order, family *out)
{
    rising(1, a, b, order - 1, out->function);
    for (int d = 0; d <= order; d++)
        out->up_to[d] = sp_max(d - 1, 0);
    for (int k = 0; k < order - 1; k++)
        out->function[k] = sp_dual_product(a, out->function[k]);
}

/* The functions of degree D are those of the base, each of some degree d <= D - step, times the
 * factor of degree D - d: for a cone (step 1) a Jacobi polynomial whose weight suits d, for a
 * prism (step 2) a function of the line. */
static void extend(const family *base, int step, sp_dual a, sp_dual b, int order, family *out)
{
    family factor;

    out->up_to[0] = 0;
    for (int total = 1; total <= order; total++)
        out->up_to[total] = out->up_to[total - 1] + base->up_to[sp_max(total - step, 0)];
    if (step == 2)
        line(a, b, order - 2, &factor);
    for (int d = 2; d + step <= order; d++) {
        if (step == 1)
            rising(2 * d - 1, a, b, order - d, factor.function);
        for (int total = d + step; total <= order; total++)
            for (int i = base->up_to[d - 1]; i < base->up_to[d]; i++)
                out->function[out->up_to[total - 1] + i] =
                    sp_dual_product(base->function[i], factor.function[total - d - step]);
    }
}

/* The functions of a simplex with the barycentric coordinates s[0] to s[count - 1]. */
static void simplex(const sp_dual *s, int count, int order, family *out)
{
    family spare;
    family *from = count == 3 ? &spare : out, *to = count == 3 ? out : &spare;
    sp_dual sum = s[0];

    line(s[0], s[1], order, from);
    for (int i = 2; i < count; i++) {
        family *done = to;
        sum = sp_dual_sum(sum, s[i - 1]);
        extend(from, 1, sum, s[i], order, to);
        to = from;
        from = done;
    }
}

/* A reference point, as the affine coordinates of its shape. */
typedef struct {
    const sp_shape *shape;
    sp_dual c[6];
    sp_dual width; /* 1 - z in a pyramid, otherwise 1 */
} location;

static location locate(const sp_shape *shape, const double xi[3])
{
    location at = { .shape = shape, .width = one };
    double point[3] = { xi[0], xi[1], xi[2] };

    /* A pyramid's functions have no one gradient at the apex: take the limit along the axis. */
    const double nearest = 0x1p-36;
    if (shape->kind == SP_PYRAMID && fabs(1 - xi[2]) < nearest)
        sp_copy((double[]){ nearest / 2, nearest / 2, 1 - nearest }, point);
    for (int i = 0; i < shape->coordinates; i++) {
        const double *c = shape->coordinate[i];
        at.c[i] = (sp_dual){ (c[3] + c[2] * point[2]) + c[0] * point[0] + c[1] * point[1],
                             { c[0], c[1], c[2] } };
    }
    if (shape->kind == SP_PYRAMID)
        at.width = sp_dual_mix(1, one, -1, at.c[4]);
    return at;
}

/* The product of the chosen coordinates, with all but `kept` of them divided by the width. */
static sp_dual product(const location *at, unsigned chosen, int kept)
{
    sp_dual out = one;

    for (int i = 0; i < at->shape->coordinates; i++)
        if (chosen >> i & 1)
            out = sp_dual_product(out, kept-- > 0 || at->shape->kind != SP_PYRAMID
                                           ? at->c[i]
                                           : sp_dual_quotient(at->c[i], at->width));
    return out;
}

/* The coordinate that is 1 at corner `from` and falls to 0 along the edge to corner `to`. */
static sp_dual along(const location *at, int from, int to, int kept)
{
    return product(at, at->shape->factors[from] & ~at->shape->factors[to], kept);
}

/* A line, triangle or tetrahedron, and the factor that carries it into the rest of the shape.
 * That is the product of the coordinates that its corners share; a pyramid's apex is passed
 * over when the others span an edge. */
static sp_dual simplex_entity(const location *at, const sp_entity *entity, int order, family *out)
{
    const unsigned apex = 1U << 4, *factors = at->shape->factors;
    int corners = sp_shapes[entity->kind].corners;
    unsigned shared = ~0U;
    sp_dual s[4] = { one, one };

    for (int i = 0; i < corners; i++)
        if (corners == 2 || factors[entity->corner[i]] != apex)
            shared &= factors[entity->corner[i]];
    for (int i = 0; i < corners; i++)
        s[i] = product(at, factors[entity->corner[i]] & ~shared, 1);
    simplex(s, corners, order, out);
    return product(at, shared, 0);
}

/* The prism over `base` along the edge between two corners. */
static void prism(const location *at, const family *base, int from, int to, int order, family *out)
{
    extend(base, 2, along(at, from, to, 0), along(at, to, from, 0), order, out);
}

static sp_dual quad_entity(const location *at, const int corner[], int order, family *out)
{
    const unsigned *factors = at->shape->factors;
    family base;

    line(along(at, corner[0], corner[1], 0), along(at, corner[1], corner[0], 0), order, &base);
    prism(at, &base, corner[0], corner[3], order, out);
    return product(at, factors[corner[0]] & factors[corner[2]], 0);
}

static sp_dual power(sp_dual x, int exponent)
{
    sp_dual out = one;

    while (exponent-- > 0)
        out = sp_dual_product(out, x);
    return out;
}

/* In a pyramid the product of degrees i and j on the base fades as (1 - z)^max(i, j), which
 * makes the space contain the polynomials of its order (Bergot, Cohen and Durufle). */
static void pyramid_base(const location *at, const int corner[], int order, family *out)
{
    int k = 0;

    quad_entity(at, corner, order, out);
    for (int total = 4; total <= order; total++)
        for (int i = 2; i <= total - 2; i++, k++)
            out->function[k] =
                sp_dual_product(out->function[k], power(at->width, sp_max(i, total - i)));
}

static void pyramid_interior(const location *at, int order, family *out)
{
    family x, y, base = { .up_to = { 0 } };
    int k = 0;

    line(along(at, 0, 1, 0), along(at, 1, 0, 0), order, &x);
    line(along(at, 0, 3, 0), along(at, 3, 0, 0), order, &y);
    for (int m = 2; m < order; base.up_to[m++] = k)
        for (int i = 2; i <= m; i++)
            for (int j = i < m ? m : 2; j <= m; j++)
                base.function[k++] = sp_dual_product(
                    sp_dual_product(x.function[i - 2], y.function[j - 2]), power(at->width, m));
    extend(&base, 1, at->width, at->c[4], order, out);
}

/* Fills `out` and returns the factor by which all of it is still to be multiplied. */
static sp_dual entity_functions(const location *at, const sp_entity *entity, int order, family *out)
{
    family base;

    switch (entity->kind) {
    case SP_POINT:
        out->function[0] = one;
        return product(at, at->shape->factors[entity->corner[0]], 1);
    case SP_QUAD:
        if (at->shape->kind != SP_PYRAMID)
            return quad_entity(at, entity->corner, order, out);
        pyramid_base(at, entity->corner, order, out);
        return one;
    case SP_PYRAMID:
        pyramid_interior(at, order, out);
        return one;
    case SP_WEDGE:
        simplex(at->c, 3, order, &base);
        prism(at, &base, 0, 3, order, out);
        return one;
    case SP_BRICK:
        quad_entity(at, entity->corner, order, &base);
        prism(at, &base, 0, 4, order, out);
        return one;
    default:
        return simplex_entity(at, entity, order, out);
    }
}

int sp_functions_at(const sp_shape *shape, int entity, int orientation, int order,
                    const double xi[3], sp_dual *out)
{
    int count = sp_function_count(shape->entity[entity].kind, order);
    family own;

    if (count == 0)
        return 0;
    location at = locate(shape, xi);
    sp_entity turned = sp_oriented(&shape->entity[entity], orientation);
    sp_dual blend = entity_functions(&at, &turned, order, &own);
    for (int k = 0; k < count; k++)
        out[k] = sp_dual_product(blend, own.function[k]);
    return count;
}

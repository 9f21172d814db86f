#include "basis/shape.h"

#include "base/vector.h"

// clang-format off
#define P(a) { SP_POINT, { a } }
#define L(a, b) { SP_LINE, { a, b } }
#define T(a, b, c) { SP_TRIANGLE, { a, b, c } }
#define Q(a, b, c, d) { SP_QUAD, { a, b, c, d } }

const sp_shape sp_shapes[SP_SHAPE_COUNT] = {
    { .name = "point", .kind = SP_POINT, .corners = 1, .entities = 1, .entity = { P(0) } },
    { .name = "line", .kind = SP_LINE, .dim = 1, .volume = 1,
      .corners = 2, .edges = 1, .entities = 3, .first_side = 0, .sides = 2,
      .xi = { { 0 }, { 1 } },
      .coordinates = 2, .coordinate = { { -1, 0, 0, 1 }, { 1, 0, 0, 0 } },
      .factors = { 1, 2 },
      .entity = { P(0), P(1), L(0, 1) } },
    { .name = "triangle", .kind = SP_TRIANGLE, .dim = 2, .volume = 1.0 / 2,
      .corners = 3, .edges = 3, .entities = 7, .first_side = 3, .sides = 3,
      .xi = { { 0, 0 }, { 1, 0 }, { 0, 1 } },
      .coordinates = 3, .coordinate = { { -1, -1, 0, 1 }, { 1, 0, 0, 0 }, { 0, 1, 0, 0 } },
      .factors = { 1, 2, 4 },
      .collapse = { 2 },
      .entity = { P(0), P(1), P(2), L(0, 1), L(1, 2), L(2, 0), T(0, 1, 2) } },
    { .name = "quadrilateral", .kind = SP_QUAD, .dim = 2, .volume = 1,
      .corners = 4, .edges = 4, .entities = 9, .first_side = 4, .sides = 4,
      .xi = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } },
      .coordinates = 4,
      .coordinate = { { -1, 0, 0, 1 }, { 1, 0, 0, 0 }, { 0, -1, 0, 1 }, { 0, 1, 0, 0 } },
      .factors = { 1 | 4, 2 | 4, 2 | 8, 1 | 8 },
      .entity = { P(0), P(1), P(2), P(3), L(0, 1), L(1, 2), L(2, 3), L(3, 0), Q(0, 1, 2, 3) } },
    { .name = "tetrahedron", .kind = SP_TET, .dim = 3, .volume = 1.0 / 6,
      .corners = 4, .edges = 6, .entities = 15, .first_side = 10, .sides = 4,
      .xi = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
      .coordinates = 4,
      .coordinate = { { -1, -1, -1, 1 }, { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 1, 0 } },
      .factors = { 1, 2, 4, 8 },
      .collapse = { 2 | 4, 4 },
      .entity = { P(0), P(1), P(2), P(3),
                  L(0, 1), L(1, 2), L(2, 0), L(0, 3), L(1, 3), L(2, 3),
                  T(0, 2, 1), T(0, 1, 3), T(1, 2, 3), T(2, 0, 3),
                  { SP_TET, { 0, 1, 2, 3 } } } },
    { .name = "pyramid", .kind = SP_PYRAMID, .dim = 3, .volume = 1.0 / 3,
      .corners = 5, .edges = 8, .entities = 19, .first_side = 13, .sides = 5,
      .xi = { { 0, 0, 0 }, { 1, 0, 0 }, { 1, 1, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
      .coordinates = 5,
      .coordinate = { { -1, 0, -1, 1 }, { 1, 0, 0, 0 }, { 0, -1, -1, 1 }, { 0, 1, 0, 0 },
                      { 0, 0, 1, 0 } },
      .factors = { 1 | 4, 2 | 4, 2 | 8, 1 | 8, 16 },
      .collapse = { 4, 4 },
      .entity = { P(0), P(1), P(2), P(3), P(4),
                  L(0, 1), L(1, 2), L(2, 3), L(3, 0), L(0, 4), L(1, 4), L(2, 4), L(3, 4),
                  Q(0, 3, 2, 1), T(0, 1, 4), T(1, 2, 4), T(2, 3, 4), T(3, 0, 4),
                  { SP_PYRAMID, { 0, 1, 2, 3, 4 } } } },
    { .name = "wedge", .kind = SP_WEDGE, .dim = 3, .volume = 1.0 / 2,
      .corners = 6, .edges = 9, .entities = 21, .first_side = 15, .sides = 5,
      .xi = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, 0, 1 }, { 0, 1, 1 } },
      .coordinates = 5,
      .coordinate = { { -1, -1, 0, 1 }, { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, -1, 1 },
                      { 0, 0, 1, 0 } },
      .factors = { 1 | 8, 2 | 8, 4 | 8, 1 | 16, 2 | 16, 4 | 16 },
      .collapse = { 2 },
      .entity = { P(0), P(1), P(2), P(3), P(4), P(5),
                  L(0, 1), L(1, 2), L(2, 0), L(0, 3), L(1, 4), L(2, 5), L(3, 4), L(4, 5), L(5, 3),
                  T(0, 2, 1), T(3, 4, 5), Q(0, 1, 4, 3), Q(1, 2, 5, 4), Q(2, 0, 3, 5),
                  { SP_WEDGE, { 0, 1, 2, 3, 4, 5 } } } },
    { .name = "brick", .kind = SP_BRICK, .dim = 3, .volume = 1,
      .corners = 8, .edges = 12, .entities = 27, .first_side = 20, .sides = 6,
      .xi = { { 0, 0, 0 }, { 1, 0, 0 }, { 1, 1, 0 }, { 0, 1, 0 },
              { 0, 0, 1 }, { 1, 0, 1 }, { 1, 1, 1 }, { 0, 1, 1 } },
      .coordinates = 6,
      .coordinate = { { -1, 0, 0, 1 }, { 1, 0, 0, 0 }, { 0, -1, 0, 1 }, { 0, 1, 0, 0 },
                      { 0, 0, -1, 1 }, { 0, 0, 1, 0 } },
      .factors = { 1 | 4 | 16, 2 | 4 | 16, 2 | 8 | 16, 1 | 8 | 16,
                   1 | 4 | 32, 2 | 4 | 32, 2 | 8 | 32, 1 | 8 | 32 },
      .entity = { P(0), P(1), P(2), P(3), P(4), P(5), P(6), P(7),
                  L(0, 1), L(1, 2), L(2, 3), L(3, 0), L(0, 4), L(1, 5), L(2, 6), L(3, 7),
                  L(4, 5), L(5, 6), L(6, 7), L(7, 4),
                  Q(0, 3, 2, 1), Q(4, 5, 6, 7), Q(0, 1, 5, 4), Q(1, 2, 6, 5), Q(2, 3, 7, 6),
                  Q(3, 0, 4, 7),
                  { SP_BRICK, { 0, 1, 2, 3, 4, 5, 6, 7 } } } },
};
// clang-format on

unsigned sp_shape_corner_set(const sp_shape *shape, int entity)
{
    const sp_entity *part = &shape->entity[entity];
    unsigned set = 0;

    for (int i = 0; i < sp_shapes[part->kind].corners; i++)
        set |= 1U << part->corner[i];
    return set;
}

int sp_shape_find(const sp_shape *shape, unsigned corner_set)
{
    for (int entity = 0; entity < shape->entities; entity++)
        if (sp_shape_corner_set(shape, entity) == corner_set)
            return entity;
    return -1;
}

void sp_shape_entity_centre(const sp_shape *shape, int entity, double xi[3])
{
    const sp_entity *part = &shape->entity[entity];
    int corners = sp_shapes[part->kind].corners;

    xi[0] = xi[1] = xi[2] = 0;
    for (int i = 0; i < corners; i++)
        sp_add_scaled(1.0 / corners, shape->xi[part->corner[i]], xi);
}

void sp_shape_centre(const sp_shape *shape, double xi[3])
{
    sp_shape_entity_centre(shape, shape->entities - 1, xi);
}

void sp_shape_embed(const sp_shape *shape, const sp_entity *part, const double at[3], double xi[3])
{
    const sp_shape *own = &sp_shapes[part->kind];
    const double *origin = shape->xi[part->corner[0]];
    /* The part's axes run from its first corner to its second and to its last. */
    const int tip[2] = { 1, own->corners - 1 };

    sp_copy(origin, xi);
    for (int axis = 0; axis < own->dim && axis < 2; axis++) {
        sp_add_scaled(at[axis], shape->xi[part->corner[tip[axis]]], xi);
        sp_add_scaled(-at[axis], origin, xi);
    }
}

/* Projects onto each violated side in turn, which converges because the shape is convex. */
bool sp_shape_clamp(const sp_shape *shape, double xi[3])
{
    enum { SWEEPS = 60 };
    bool outside = false, moved = true;

    for (int sweep = 0; moved && sweep < SWEEPS; sweep++) {
        moved = false;
        for (int i = 0; i < shape->coordinates; i++) {
            const double *c = shape->coordinate[i];
            double depth = sp_dot(c, xi) + c[3];
            if (depth < -1e-15) {
                sp_add_scaled(-depth / sp_dot(c, c), c, xi);
                outside = moved = true;
            }
        }
    }
    return outside;
}

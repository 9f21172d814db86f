/* Quadrature and shape functions. */
#include "base/vector.h"
#include "mesh/field.h"
#include "support/problems.h"
#include "unit/check.h"

static double factorial(int n)
{
    return tgamma(n + 1);
}

/* The integral of x^a y^b z^c, by Dirichlet's formula for a simplex. */
static double monomial_integral(sp_shape_kind kind, int a, int b, int c)
{
    double triangle = factorial(a) * factorial(b) / factorial(a + b + 2);
    double square = 1.0 / ((a + 1) * (b + 1));
    double cone = factorial(a + b + 2) * factorial(c) / factorial(a + b + c + 3);
    const double by_shape[SP_SHAPE_COUNT] = {
        [SP_LINE] = square,
        [SP_TRIANGLE] = triangle,
        [SP_QUAD] = square,
        [SP_TET] = triangle * cone,
        [SP_PYRAMID] = square * cone,
        [SP_WEDGE] = triangle / (c + 1),
        [SP_BRICK] = square / (c + 1),
    };

    return by_shape[kind];
}

static void check_rule(const sp_shape *shape, int density)
{
    sp_point point[SP_POINTS_MAX];
    int count = sp_points_make(shape, SP_GAUSS, density, point), degree = 2 * density - 1;

    for (int a = 0; a <= degree; a++)
        for (int b = 0; b <= (shape->dim > 1 ? degree - a : 0); b++)
            for (int c = 0; c <= (shape->dim > 2 ? degree - a - b : 0); c++) {
                double sum = 0;
                for (const sp_point *p = point; p < point + count; p++)
                    sum += p->weight * pow(p->xi[0], a) * pow(p->xi[1], b) * pow(p->xi[2], c);
                CHECK(fabs(sum / monomial_integral(shape->kind, a, b, c) - 1) < 1e-12,
                      "%s, %d points, x^%d y^%d z^%d", shape->name, density, a, b, c);
            }
}

static void quadrature_is_exact(void)
{
    for (int kind = SP_LINE; kind < SP_SHAPE_COUNT; kind++)
        for (int density = 1; density <= SP_DENSITY_MAX; density++)
            check_rule(&sp_shapes[kind], density);
}

/* Against central differences, whose error is about step^2 times the third derivative. */
static void check_slopes(const sp_shape *shape, int entity, int orientation)
{
    const double step = 1e-6, xi[3] = { 0.31, 0.23, 0.17 };
    sp_dual here[SP_OWN_FUNCTIONS_MAX], near[2][SP_OWN_FUNCTIONS_MAX];
    int count = sp_functions_at(shape, entity, orientation, SP_ORDER_MAX, xi, here);

    for (int axis = 0; axis < 3; axis++) {
        for (int side = 0; side < 2; side++) {
            double moved[3] = { xi[0], xi[1], xi[2] };
            moved[axis] += side ? step : -step;
            sp_functions_at(shape, entity, orientation, SP_ORDER_MAX, moved, near[side]);
        }
        for (int k = 0; k < count; k++)
            CHECK_NEAR(here[k].slope[axis], (near[1][k].value - near[0][k].value) / (2 * step),
                       1e-6);
    }
}

static void check_prefixes(const sp_shape *shape, int entity, int orientation)
{
    const double xi[3] = { 0.31, 0.23, 0.17 };
    sp_dual all[SP_OWN_FUNCTIONS_MAX], some[SP_OWN_FUNCTIONS_MAX];

    sp_functions_at(shape, entity, orientation, SP_ORDER_MAX, xi, all);
    for (int order = 1; order < SP_ORDER_MAX; order++)
        for (int k = sp_functions_at(shape, entity, orientation, order, xi, some); k-- > 0;)
            CHECK_NEAR(some[k].value, all[k].value, 1e-13);
}

static void for_every_entity(void (*check)(const sp_shape *shape, int entity, int orientation))
{
    for (const sp_shape *shape = &sp_shapes[SP_LINE]; shape < sp_shapes + SP_SHAPE_COUNT; shape++)
        for (int entity = 0; entity < shape->entities; entity++)
            for (int turn = 0; turn < sp_orientation_count(shape->entity[entity].kind); turn++)
                check(shape, entity, turn);
}

static void slopes_are_derivatives(void)
{
    for_every_entity(check_slopes);
}

static void orders_are_nested(void)
{
    for_every_entity(check_prefixes);
}

typedef bool face_tally[SP_SHAPE_COUNT][SP_ENTITIES_MAX][SP_ORIENTATIONS_MAX];

/* The field in an element, at the point of a face that has these weights on its vertices. */
static double value_on_face(const sp_field *field, int element, const sp_piece *face,
                            const double weight[4], face_tally seen)
{
    sp_piece piece = sp_element_piece(field->topology, element);
    int local = sp_topology_local(field->topology, element, sp_piece_self(face));
    double xi[3] = { 0 };
    sp_dual value;

    for (int c = 0; c < face->shape->corners; c++)
        sp_add_scaled(weight[c],
                      piece.shape->xi[sp_topology_local(field->topology, element, face->entity[c])],
                      xi);
    seen[piece.shape->kind][local][piece.orientation[local]] = true;
    sp_field_at(field, 0, &piece, xi, &value);
    return value.value;
}

static void check_continuity(const sp_field *field, uint64_t *random, face_tally seen)
{
    const sp_topology *topology = field->topology;

    for (int entity = topology->first[2]; entity < topology->first[3]; entity++) {
        if (sp_topology_is_boundary(topology, entity))
            continue;
        const int *both = sp_groups_items(&topology->elements, entity);
        sp_piece face = sp_entity_piece(topology, entity);
        double s = random_real(random), t = random_real(random);
        double weight[4] = { (1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t };
        if (face.shape->kind == SP_TRIANGLE)
            weight[2] = t;
        CHECK_NEAR(value_on_face(field, both[0], &face, weight, seen),
                   value_on_face(field, both[1], &face, weight, seen), 1e-10);
    }
}

static void check_random_field(int filling, face_tally seen)
{
    specimen s;
    sp_topology topology;
    sp_field field = { 0 };

    specimen_make(&box, (recipe){ filling, LINEAR, .cells = { 5, 5, 5 }, .shuffled = true }, &s);
    CHECK_OK(sp_topology_build(&s.model.mesh, &topology, &s.err), &s.err);
    int *order = sp_alloc_ints((size_t)sp_topology_count(&topology), 1, &s.err);
    CHECK(order, "no memory");
    for (int entity = topology.first[1]; entity < sp_topology_count(&topology); entity++)
        order[entity] = sp_min(1 + random_below(&s.random, 2 * SP_ORDER_MAX), SP_ORDER_MAX);
    CHECK_OK(sp_field_new(&topology, order, 1, 1, &field, &s.err), &s.err);
    for (int k = 0; k < field.functions; k++)
        field.value[k] = 2 * random_real(&s.random) - 1;
    check_continuity(&field, &s.random, seen);
    free(order);
    sp_field_free(&field);
    sp_topology_free(&topology);
    specimen_free(&s);
}

static void fields_are_continuous(void)
{
    face_tally seen = { { { false } } };

    for (int filling = 0; filling < FILLINGS; filling++)
        check_random_field(filling, seen);
    for (const sp_shape *shape = &sp_shapes[SP_TET]; shape <= &sp_shapes[SP_BRICK]; shape++)
        for (int face = shape->first_side; face < shape->first_side + shape->sides; face++)
            for (int turn = 0; turn < sp_orientation_count(shape->entity[face].kind); turn++)
                CHECK(seen[shape->kind][face][turn], "%s: entity %d was never turned by %d",
                      shape->name, face, turn);
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "quadrature", quadrature_is_exact },
        { "slopes", slopes_are_derivatives },
        { "nested", orders_are_nested },
        { "continuous", fields_are_continuous },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

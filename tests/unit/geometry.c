/* Surface recovery on walls whose profile is drawn from lines and arcs, and on others. */
#include "base/vector.h"
#include "geometry/fit.h"
#include "model/domain.h"
#include "support/specimen.h"
#include "unit/check.h"

static const double degree = SP_PI / 180;

/* Turn left by `corner`, then go `length` while turning steadily by `sweep`; in degrees. */
typedef struct {
    double corner, length, sweep;
    int cells;
} stroke;

/* The outer profile starts at (10, 0) along +y, and the inner one is it at half the size. The
 * area between them is extruded by 4 along z, or revolved by 90 degrees about y. */
typedef struct {
    stroke stroke[5]; /* ended by one without cells */
    bool revolved;
    int layers;
} wall;

static const wall *drawn; /* the one that wall_map follows */

static int count_cells(const wall *w)
{
    int cells = 0;

    for (const stroke *s = w->stroke; s->cells > 0; s++)
        cells += s->cells;
    return cells;
}

static void profile_at(const wall *w, double t, double x[2])
{
    double heading = 90 * degree, left = t * count_cells(w);

    x[0] = 10;
    x[1] = 0;
    for (const stroke *s = w->stroke; s->cells > 0 && left > 0; s++) {
        double share = fmin(left / s->cells, 1), half = share * s->sweep * degree / 2;
        double chord = share * s->length * (half != 0 ? sin(half) / half : 1);
        heading += s->corner * degree + half;
        x[0] += chord * cos(heading);
        x[1] += chord * sin(heading);
        heading += half;
        left -= s->cells;
    }
}

static void wall_map(const double size[3], const double t[3], double x[3])
{
    double p[2], scale = (1 + t[0]) / 2, angle = drawn->revolved * 90 * degree * t[2];

    profile_at(drawn, t[1], p);
    x[0] = scale * p[0] * cos(angle);
    x[1] = scale * p[1];
    x[2] = drawn->revolved ? scale * p[0] * sin(angle) : size[2] * t[2];
}

/* By Green's and Pappus's theorems, on a polygon that is within 1e-9 of the profile. */
static double wall_volume(const wall *w)
{
    int steps = 20000 * count_cells(w);
    double sum = 0, a[2], b[2];

    for (int i = 0; i < steps; i++) {
        profile_at(w, (double)i / steps, a);
        profile_at(w, (i + 1.0) / steps, b);
        sum += (a[0] * b[1] - a[1] * b[0]) / 2 * (w->revolved ? (a[0] + b[0]) / 3 : 1);
    }
    return sum * (w->revolved ? 7.0 / 8 * 90 * degree : 3.0 / 4 * 4);
}

static void make_wall(const wall *w, int filling, int edges, specimen *s)
{
    static const body shape = { .map = wall_map, .size = { 1, 1, 4 } };

    drawn = w;
    specimen_make(&shape,
                  (recipe){ .filling = filling,
                            .edges = edges,
                            .cells = { 1, count_cells(w), w->layers },
                            .shuffled = true,
                            .placed = true,
                            .seed = 1 + filling + 7 * edges },
                  s);
}

/* As a field of eight characters holds -123.456. */
static void round_far_from_origin(specimen *s)
{
    for (int n = 0; n < s->model.mesh.nodes.count; n++)
        for (int i = 0; i < 3; i++) {
            double *x = &s->model.mesh.nodes.at[n].x[i];
            *x = round(1e3 * (*x - 300)) / 1e3;
        }
}

static void fit(specimen *s, double feature_angle)
{
    CHECK_OK(sp_fit_geometry(&s->model, &(sp_fit_options){ feature_angle, false }, &s->err),
             &s->err);
}

/* Of the elements of one material, or of all for -1. */
static double volume(specimen *s, int material)
{
    sp_domain domain;
    double sum = 0;

    CHECK_OK(sp_domain_open(&s->model, &domain, &s->err), &s->err);
    for (int e = 0; e < s->model.mesh.elements.count; e++) {
        sp_piece piece = sp_element_piece(&domain.topology, e);
        if (material < 0 || s->model.mesh.elements.at[e].material == material)
            sum += sp_piece_measure(&domain.geometry, &piece, &s->err);
    }
    sp_domain_close(&domain);
    return sum;
}

/* Those of this kind and, unless it is 0, this least radius. */
static int count_surfaces(const specimen *s, sp_surface_kind kind, double radius, double within)
{
    int count = 0;

    for (int i = 0; i < s->model.boundary.surfaces.count; i++) {
        const sp_surface *found = &s->model.boundary.surfaces.at[i];
        double own = kind == SP_TORUS ? found->second : found->radius;
        count += found->kind == (int)kind && (radius == 0 || fabs(own - radius) < within * radius);
    }
    return count;
}

static double greatest_doubt(const specimen *s, sp_surface_kind kind)
{
    double doubt = 0;

    for (int i = 0; i < s->model.boundary.sides.count; i++)
        if (s->model.boundary.surfaces.at[s->model.boundary.sides.at[i].surface].kind == (int)kind)
            doubt = fmax(doubt, s->model.boundary.sides.at[i].doubt);
    return doubt;
}

/* The wall's own volume, and two surfaces of this kind: one of `radius`, one of half that. */
static void check_wall(const wall *w, int edges, sp_surface_kind kind, double radius)
{
    const int fillings[] = { BRICKS, WEDGES, TETS };
    double wanted = wall_volume(w);

    for (int k = 0; k < 2 * SP_COUNT(fillings); k++) {
        bool rounded = k % 2;
        specimen s;
        make_wall(w, fillings[k / 2], edges, &s);
        if (rounded)
            round_far_from_origin(&s);
        fit(&s, -1);
        double error = volume(&s, -1) / wanted - 1, within = rounded ? 1e-2 : 1e-7;
        int found = count_surfaces(&s, kind, radius, within);
        if (radius > 0)
            found += count_surfaces(&s, kind, radius / 2, within);
        CHECK(fabs(error) < within / 30 && found == 2 && greatest_doubt(&s, kind) < within,
              "filling %d, edges %d, rounded %d, revolved %d: volume off by %g, %d found, doubt %g",
              fillings[k / 2], edges, rounded, w->revolved, error, found, greatest_doubt(&s, kind));
        specimen_free(&s);
    }
}

static wall rounded_corner(int across, bool revolved)
{
    return (wall){ { { 0, 5, 0, 2 }, { 0, 3 * 90 * degree, 90, across }, { 0, 4, 0, 2 } },
                   revolved,
                   revolved ? 5 : 1 };
}

static void fillet_of_one_curved_element(void)
{
    wall extruded = rounded_corner(1, false), revolved = rounded_corner(1, true);

    check_wall(&extruded, CURVED, SP_CYLINDER, 3);
    check_wall(&revolved, CURVED, SP_TORUS, 3);
}

static void fillet_of_two_flat_facets(void)
{
    wall extruded = rounded_corner(2, false), revolved = rounded_corner(2, true);

    for (int edges = STRAIGHT; edges <= LINEAR; edges++) {
        check_wall(&extruded, edges, SP_CYLINDER, 3);
        check_wall(&revolved, edges, SP_TORUS, 3);
    }
}

static void sphere_zone(void)
{
    const wall w = { { { 0, 10 * 60 * degree, 60, 3 } }, true, 4 };

    for (int edges = CURVED; edges <= LINEAR; edges++)
        check_wall(&w, edges, SP_SPHERE, 10);
}

static void two_rings_are_a_cone(void)
{
    const wall w = { { { 0, 4, 0, 1 }, { 45, 3, 0, 1 }, { 45, 3, 0, 1 } }, true, 5 };

    for (int edges = CURVED; edges <= LINEAR; edges++)
        check_wall(&w, edges, SP_CYLINDER, 10);
}

static void check_polyhedron(const wall *w, int edges, double feature_angle)
{
    for (int filling = BRICKS; filling <= TETS; filling++) {
        specimen s;
        make_wall(w, filling, edges, &s);
        double before = volume(&s, -1);
        fit(&s, feature_angle);
        CHECK(count_surfaces(&s, SP_PLANE, 0, 0) == s.model.boundary.surfaces.count,
              "filling %d, edges %d, first corner %g", filling, edges, w->stroke[1].corner);
        CHECK_NEAR(volume(&s, -1), before, 1e-10 * before);
        specimen_free(&s);
    }
}

/* The corners of each lie on a circle. */
static void polyhedra_stay(void)
{
    const wall walls[] = {
        { { { 0, 5, 0, 1 }, { 45, 3, 0, 1 }, { 45, 5, 0, 1 } }, false, 1 }, /* a chamfer */
        { { { 0, 4, 0, 2 }, { 45, 2, 0, 1 }, { 45, 4, 0, 2 } }, false, 2 }, /* in even cells */
        { { { 10, 5, 0, 1 }, { 20, 5, 0, 1 } }, false, 2 },                 /* a roof */
        { { { 30, 10, 0, 1 }, { 60, 10, 0, 1 }, { 60, 10, 0, 1 }, { 60, 10, 0, 1 } }, false, 1 },
        { { { 10, 3, 0, 2 }, { 20, 3, 0, 2 }, { 20, 3, 0, 2 }, { 20, 3, 0, 2 } }, false, 2 },
    };

    for (int k = 0; k < SP_COUNT(walls); k++)
        for (int edges = STRAIGHT; edges <= LINEAR; edges++)
            check_polyhedron(&walls[k], edges, -1);
}

static void feature_angle_decides(void)
{
    const wall octagon = { { { 0, 10 * SP_PI, 180, 4 } }, false, 1 };
    const wall coarser = { { { 0, 10 * 232 * degree, 232, 4 } }, false, 1 };
    specimen s;

    check_wall(&octagon, LINEAR, SP_CYLINDER, 10);
    check_polyhedron(&octagon, LINEAR, 40);
    check_polyhedron(&coarser, LINEAR, -1);
    make_wall(&coarser, BRICKS, LINEAR, &s);
    fit(&s, 60);
    CHECK_NEAR(volume(&s, -1), 4 * 37.5 * 232 * degree, 1e-5);
    specimen_free(&s);
}

/* A flat on a shaft, whose corners are on the shaft's circle. */
static void flat_among_curved_sides_stays(void)
{
    const wall w = { { { 0, 10 * 60 * degree, 60, 2 },
                       { 15, 20 * sin(15 * degree), 0, 1 },
                       { 15, 10 * 60 * degree, 60, 2 } },
                     false,
                     1 };
    double wanted = 4 * 0.75 * 50 * (120 * degree + sin(30 * degree));

    for (int filling = BRICKS; filling <= TETS; filling++) {
        specimen s;
        make_wall(&w, filling, CURVED, &s);
        fit(&s, -1);
        CHECK_NEAR(volume(&s, -1), wanted, 1e-8 * wanted);
        specimen_free(&s);
    }
}

static void straightened_edges_are_bent_again(void)
{
    const wall w = { { { 0, 10 * 120 * degree, 120, 6 } }, false, 3 };

    for (int filling = BRICKS; filling <= TETS; filling++) {
        specimen s;
        make_wall(&w, filling, CURVED, &s);
        sp_node *nodes = s.model.mesh.nodes.at;
        for (int e = 0; e < s.model.mesh.elements.count; e += 3) {
            const sp_shape *shape = sp_mesh_shape(&s.model.mesh, e);
            const int *node = s.model.mesh.elements.at[e].node;
            const int *end = shape->entity[shape->corners].corner;
            for (int i = 0; i < 3; i++)
                nodes[node[shape->corners]].x[i] =
                    (nodes[node[end[0]]].x[i] + nodes[node[end[1]]].x[i]) / 2;
        }
        fit(&s, -1);
        CHECK_NEAR(volume(&s, -1), 4 * 75 * SP_PI / 3, 1e-6);
        specimen_free(&s);
    }
}

static void barely_determined_arc_is_doubted(void)
{
    const wall w = { { { 0, 10 * 60 * degree, 60, 1 } }, false, 1 };
    specimen s;

    make_wall(&w, BRICKS, CURVED, &s);
    fit(&s, -1);
    CHECK_NEAR(volume(&s, -1), 4 * 75 * SP_PI / 6, 1e-6);
    CHECK(greatest_doubt(&s, SP_CYLINDER) > 0.02, "%g", greatest_doubt(&s, SP_CYLINDER));
    specimen_free(&s);
}

/* A quarter of a ring, whose radii 5 to 10 are stretched by size[0] along x and rippled by the
 * share size[1]. */
static void ring_map(const double size[3], const double t[3], double x[3])
{
    double angle = 90 * degree * t[1], radius = 5 * (1 + t[0]) * (1 + size[1] * cos(4 * angle));

    sp_copy((double[]){ size[0] * radius * cos(angle), radius * sin(angle), size[2] * t[2] }, x);
}

static const body circle = { .map = ring_map, .size = { 1, 0, 4 }, .cells = { 2, 4, 1 } };

static void elliptic_wall(void)
{
    const body ellipse = { .map = ring_map, .size = { 1.6, 0, 4 }, .cells = { 1, 6, 1 } };

    for (int k = 0; k < 18; k++) {
        bool rounded = k >= 9;
        specimen s;
        specimen_make(&ellipse, (recipe){ .filling = k % 3, .edges = k / 3 % 3, .placed = true },
                      &s);
        if (rounded)
            round_far_from_origin(&s);
        fit(&s, -1);
        CHECK(count_surfaces(&s, SP_FREE_FORM, 0, 0) == 2, "case %d", k);
        CHECK_NEAR(volume(&s, -1), 1.6 * 75 * SP_PI, rounded ? 0.1 : 1e-3);
        specimen_free(&s);
    }
}

/* The greatest angle by which the outer wall's normals miss those of r = 1 + a cos 4 phi. */
static double slope_error(specimen *s, double a)
{
    sp_domain domain;
    double error = 0;

    CHECK_OK(sp_domain_open(&s->model, &domain, &s->err), &s->err);
    for (int i = 0; i < s->model.boundary.sides.count; i++) {
        const sp_surface_side *side = &s->model.boundary.sides.at[i];
        sp_piece piece = sp_entity_piece(
            &domain.topology, sp_topology_side(&domain.topology, side->element, side->side));
        sp_place at = sp_mapping_at(&domain.geometry, &piece, (double[3]){ 0.15, 0.2 });
        double phi = atan2(at.x[1], at.x[0]), cross[3];
        double heading = phi + atan2(4 * a * sin(4 * phi), 1 + a * cos(4 * phi));
        sp_cross(at.tangent[2], (double[]){ cos(heading), sin(heading), 0 }, cross);
        if (s->model.boundary.surfaces.at[side->surface].kind != SP_PLANE)
            error = fmax(error, sp_norm(cross));
    }
    sp_domain_close(&domain);
    return error;
}

static void free_form_converges_within_its_doubt(void)
{
    const body rippled = { .map = ring_map, .size = { 1, 0.04, 4 } };

    for (int k = 0; k < 6; k++) {
        double error[2];
        for (int fine = 0; fine < 2; fine++) {
            specimen s;
            recipe wanted = { .filling = k % 3, .edges = k < 3 ? CURVED : LINEAR };
            memcpy(wanted.cells, (int[]){ 1, (k < 3 ? 6 : 10) << fine, 2 }, sizeof wanted.cells);
            specimen_make(&rippled, wanted, &s);
            fit(&s, -1);
            error[fine] = slope_error(&s, 0.04);
            CHECK(2 * error[fine] < greatest_doubt(&s, SP_FREE_FORM), "case %d: slope %g, doubt %g",
                  k, error[fine], greatest_doubt(&s, SP_FREE_FORM));
            specimen_free(&s);
        }
        CHECK(error[1] < error[0] / 2 && error[1] < 5e-4, "case %d: %g, then %g", k, error[0],
              error[1]);
    }
}

static bool is_inner(const specimen *s, const int *nodes, int count)
{
    for (int i = 0; i < count; i++)
        if (hypot(specimen_ideal(s, nodes[i])[0], specimen_ideal(s, nodes[i])[1]) > 7.6)
            return false;
    return true;
}

static void interface_of_materials(void)
{
    for (int k = 0; k < 9; k++) {
        specimen s;
        specimen_make(&circle, (recipe){ .filling = k % 3, .edges = k / 3, .placed = true }, &s);
        sp_material second = s.model.cases.materials.at[0];
        CHECK_OK(SP_PUSH(&s.model.cases.materials, &s.err, second), &s.err);
        for (int e = 0; e < s.model.mesh.elements.count; e++)
            s.model.mesh.elements.at[e].material = is_inner(
                &s, s.model.mesh.elements.at[e].node, sp_mesh_shape(&s.model.mesh, e)->corners);
        fit(&s, -1);
        CHECK_NEAR(volume(&s, 1), SP_PI * (7.5 * 7.5 - 25), 1e-6);
        specimen_free(&s);
    }
}

static void outline_of_a_support(void)
{
    for (int k = 0; k < 9; k++) {
        specimen s;
        sp_domain domain;
        double area = 0;
        specimen_make(&circle, (recipe){ .filling = k % 3, .edges = k / 3, .placed = true }, &s);
        for (int n = 0; n < s.model.mesh.nodes.count; n++)
            if (specimen_ideal(&s, n)[2] == 0 && is_inner(&s, &n, 1))
                specimen_hold_node(&s, n, 2, 0);
        fit(&s, -1);
        CHECK_OK(sp_domain_open(&s.model, &domain, &s.err), &s.err);
        for (int side = domain.topology.first[2]; side < domain.topology.first[3]; side++) {
            sp_piece piece = sp_entity_piece(&domain.topology, side);
            bool held = is_inner(&s, piece.entity, piece.shape->corners);
            for (int i = 0; i < piece.shape->corners; i++)
                held &= specimen_ideal(&s, piece.entity[i])[2] == 0;
            area += held ? sp_piece_measure(&domain.geometry, &piece, &s.err) : 0;
        }
        CHECK_NEAR(area, SP_PI * (7.5 * 7.5 - 25) / 4, 1e-6);
        sp_domain_close(&domain);
        specimen_free(&s);
    }
}

int main(int argc, char **argv)
{
    const named_test tests[] = {
        { "curved-fillet", fillet_of_one_curved_element },
        { "faceted-fillet", fillet_of_two_flat_facets },
        { "sphere-zone", sphere_zone },
        { "two-rings", two_rings_are_a_cone },
        { "polyhedra", polyhedra_stay },
        { "feature-angle", feature_angle_decides },
        { "flat-on-shaft", flat_among_curved_sides_stays },
        { "straightened", straightened_edges_are_bent_again },
        { "barely-determined", barely_determined_arc_is_doubted },
        { "ellipse", elliptic_wall },
        { "free-form", free_form_converges_within_its_doubt },
        { "interface", interface_of_materials },
        { "outline", outline_of_a_support },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

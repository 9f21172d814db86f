/* Repair of mappings. Jacobians are checked as assembly sees them, not by the repair's measure. */
#include "geometry/repair.h"
#include "base/vector.h"
#include "model/domain.h"
#include "support/problems.h"
#include "unit/check.h"

static const surface faces[] = { { 0, 0 }, { 0, 40 }, { 1, 0 }, { 1, 20 }, { 2, 0 }, { 2, 10 } };

static void open_domain(specimen *s, sp_domain *domain)
{
    CHECK_OK(sp_domain_open(&s->model, domain, &s->err), &s->err);
}

static void repair(specimen *s, sp_domain *domain)
{
    CHECK_OK(sp_mapping_repair(&s->model, &domain->geometry, &s->err), &s->err);
}

static void close_both(specimen *s, sp_domain *domain)
{
    sp_domain_close(domain);
    specimen_free(s);
}

/* The least of the elements' lowest Jacobians over their highest. */
static double worst_ratio(const sp_field *mapping)
{
    sp_point points[SP_POINTS_MAX];
    double worst = 1;

    for (int e = 0; e < mapping->topology->mesh->elements.count; e++) {
        sp_piece piece = sp_element_piece(mapping->topology, e);
        double least = INFINITY, greatest = 0;
        for (int q = sp_points_make(piece.shape, SP_LATTICE, 4, points); q-- > 0;) {
            double measure = sp_mapping_at(mapping, &piece, points[q].xi).measure;
            least = fmin(least, measure);
            greatest = fmax(greatest, fabs(measure));
        }
        worst = fmin(worst, least / greatest);
    }
    return worst;
}

static double volume_of_material(specimen *s, const sp_field *mapping, int material)
{
    double volume = 0;

    for (int e = 0; e < s->model.mesh.elements.count; e++) {
        sp_piece piece = sp_element_piece(mapping->topology, e);
        if (s->model.mesh.elements.at[e].material == material)
            volume += sp_piece_measure(mapping, &piece, &s->err);
    }
    return volume;
}

static double distance_moved(const specimen *s, const sp_field *mapping, int node)
{
    double x[3];

    sp_field_at_node(mapping, 0, node, x);
    return sp_distance(x, s->model.mesh.nodes.at[node].x);
}

/* A box of 4 x 2 x 2 cells whose vertex at (10, 10, 5) is pushed through its neighbour. */
static void make_tangled(int filling, int edges, specimen *s)
{
    recipe wanted = { filling, edges, .cells = { 4, 2, 2 }, .shuffled = true, .seed = 1 };

    specimen_make(&box, wanted, s);
    s->model.mesh.nodes.at[specimen_node(s, (double[]){ 10, 10, 5 })].x[0] = -2;
}

static void good_mesh(void)
{
    specimen s;
    sp_domain domain, untouched;

    problem_pose("sphere", (recipe){ MIXED, .cells = { 3, 3, 2 }, .distortion = 0.05 }, &s);
    open_domain(&s, &domain);
    open_domain(&s, &untouched);
    repair(&s, &domain);
    CHECK(domain.geometry.functions == untouched.geometry.functions, "the orders changed");
    for (int i = 0; i < 3 * domain.geometry.functions; i++)
        CHECK_NEAR(domain.geometry.value[i], untouched.geometry.value[i], 0);
    CHECK(s.model.boundary.flaws.count == 0, "it has flaws");
    sp_domain_close(&untouched);
    close_both(&s, &domain);
}

static void every_shape(void)
{
    for (int i = 0; i < 2 * MIXED; i++) {
        specimen s;
        sp_domain domain;
        make_tangled(i / 2, i % 2 ? CURVED : LINEAR, &s);
        open_domain(&s, &domain);
        CHECK(worst_ratio(&domain.geometry) < 0, "case %d is not tangled", i);
        repair(&s, &domain);
        CHECK(worst_ratio(&domain.geometry) > 0.1, "case %d", i);
        CHECK(s.model.boundary.flaws.count == 0, "case %d has flaws", i);
        CHECK_NEAR(volume_of_material(&s, &domain.geometry, 0), 40 * 20 * 10, 1e-8);
        close_both(&s, &domain);
    }
}

static void loads_and_interfaces(void)
{
    specimen s;
    sp_domain domain;

    make_tangled(TETS, CURVED, &s);
    int loaded = specimen_node(&s, (double[]){ 10, 15, 10 });
    CHECK_OK(SP_PUSH(&s.model.cases.forces, &s.err, (sp_force){ 0, loaded, { 1 } }), &s.err);
    specimen_hold(&s, faces[4], 2, 0);
    for (int e = 0; e < s.model.mesh.elements.count; e++)
        for (int c = 0; c < 4; c++)
            s.model.mesh.elements.at[e].material |=
                specimen_ideal(&s, s.model.mesh.elements.at[e].node[c])[0] > 21;
    open_domain(&s, &domain);
    repair(&s, &domain);
    CHECK(worst_ratio(&domain.geometry) > 0.1, "not repaired");
    CHECK_NEAR(volume_of_material(&s, &domain.geometry, 1), 20 * 20 * 10, 1e-8);
    for (int n = 0; n < s.model.mesh.nodes.count; n++) {
        double x[3];
        sp_field_at_node(&domain.geometry, 0, n, x);
        for (int f = 0; f < SP_COUNT(faces); f++)
            if (specimen_is_on(&s, n, faces[f]))
                CHECK_NEAR(x[faces[f].coordinate], faces[f].value, 1e-10);
        if (n == loaded || specimen_is_on(&s, n, faces[4]))
            CHECK_NEAR(distance_moved(&s, &domain.geometry, n), 0, 1e-12);
    }
    close_both(&s, &domain);
}

static void loaded_midside_node(void)
{
    specimen s;
    sp_domain domain;

    specimen_make(&box, (recipe){ .cells = { 4, 2, 2 } }, &s);
    s.model.mesh.nodes.at[specimen_node(&s, (double[]){ 5, 10, 5 })].x[0] = 9;
    int loaded = specimen_node(&s, (double[]){ 15, 10, 5 });
    CHECK_OK(SP_PUSH(&s.model.cases.forces, &s.err, (sp_force){ 0, loaded, { 1 } }), &s.err);
    s.model.mesh.nodes.at[loaded].x[0] = 14;
    open_domain(&s, &domain);
    repair(&s, &domain);
    CHECK(worst_ratio(&domain.geometry) > 0.1, "not repaired");
    CHECK_NEAR(distance_moved(&s, &domain.geometry, loaded), 0, 1e-12);
    close_both(&s, &domain);
}

static void temperatures(void)
{
    const double slope[3] = { 3, -2, 5 };
    specimen s;
    sp_domain domain;
    double x[3], furthest = 0;

    make_tangled(TETS, CURVED, &s);
    specimen_heat(&s, (ramp){ 0 });
    sp_temperature *given = s.model.cases.temperatures.at;
    for (int n = 0; n < s.model.mesh.nodes.count; n++)
        given[n].value = sp_dot(slope, s.model.mesh.nodes.at[n].x);
    open_domain(&s, &domain);
    repair(&s, &domain);
    for (int n = 0; n < s.model.mesh.nodes.count; n++) {
        sp_field_at_node(&domain.geometry, 0, n, x);
        CHECK_NEAR(given[n].value, sp_dot(slope, x), 1e-8);
        furthest = fmax(furthest, distance_moved(&s, &domain.geometry, n));
    }
    CHECK(furthest > 2, "the stray vertex is still outside the box");
    close_both(&s, &domain);
}

/* One brick of 40 x 20 x 10, clamped at all its nodes, with a top edge that sags. Below its middle
 * the Jacobian is 1 - sag / 10 of the greatest. */
static void make_sagging(double sag, specimen *s, sp_domain *domain)
{
    specimen_make(&box, (recipe){ .cells = { 1, 1, 1 } }, s);
    for (int n = 0; n < s->model.mesh.nodes.count; n++)
        specimen_hold_node(s, n, 0, 0);
    s->model.mesh.nodes.at[specimen_node(s, (double[]){ 20, 0, 10 })].x[2] -= sag;
    open_domain(s, domain);
}

static void distorted(void)
{
    specimen s;
    sp_domain domain;

    make_sagging(9.5, &s, &domain);
    repair(&s, &domain);
    CHECK(s.model.boundary.flaws.count == 1, "%d flaws", s.model.boundary.flaws.count);
    CHECK_NEAR(s.model.boundary.flaws.at[0].quality, 0.05, 1e-12);
    CHECK_NEAR(s.model.boundary.flaws.at[0].flattened, 0, 0);
    close_both(&s, &domain);
}

static void flattening(void)
{
    const double sag = 12.5, needed = 1 - 10 / sag;
    specimen s;
    sp_domain domain;

    make_sagging(sag, &s, &domain);
    repair(&s, &domain);
    CHECK(s.model.boundary.flaws.count == 1, "%d flaws", s.model.boundary.flaws.count);
    sp_flaw flaw = s.model.boundary.flaws.at[0];
    CHECK(flaw.flattened > needed && flaw.flattened < 1.3 * needed, "by %g", flaw.flattened);
    CHECK_NEAR(flaw.quality, 1 - (1 - flaw.flattened) * sag / 10, 1e-12);
    CHECK_NEAR(distance_moved(&s, &domain.geometry, specimen_node(&s, (double[]){ 20, 0, 10 })),
               flaw.flattened * sag, 1e-12);
    close_both(&s, &domain);
}

static void hopeless(void)
{
    specimen s;
    sp_domain domain;
    char name[40];

    make_sagging(0, &s, &domain);
    int corner = specimen_node(&s, (double[]){ 0, 0, 10 });
    sp_field_coefficients(&domain.geometry, 0, domain.geometry.first[corner])[2] = -5;
    CHECK(sp_mapping_repair(&s.model, &domain.geometry, &s.err) == SP_EINPUT, "no error");
    snprintf(name, sizeof name, "element %d ", s.model.mesh.elements.at[0].id);
    CHECK(strstr(s.err.message, name), "%s", s.err.message);
    close_both(&s, &domain);
}

/* Besides the stray vertex, an inner edge folds its elements only from order 3 on. */
static void truncations(void)
{
    specimen s;
    sp_domain domain;
    sp_field cut;

    make_tangled(TETS, CURVED, &s);
    open_domain(&s, &domain);
    int entities = sp_topology_count(&domain.topology);
    int *order = sp_alloc_ints((size_t)entities, 4, &s.err);
    CHECK(order, "no memory");
    memcpy(order, domain.geometry.order, (size_t)domain.topology.first[1] * sizeof *order);
    CHECK_OK(sp_field_new(&domain.topology, order, 3, 1, &cut, &s.err), &s.err);
    sp_field_copy(&domain.geometry, &cut);
    sp_field_free(&domain.geometry);
    domain.geometry = cut;
    int edge = domain.topology.site[specimen_node(&s, (double[]){ 25, 10, 5 })];
    sp_field_coefficients(&cut, 0, cut.first[edge] + 1)[1] = 2;
    sp_field_coefficients(&cut, 0, cut.first[edge] + 2)[2] = 0.1;
    repair(&s, &domain);
    for (int trial = 0; trial < 6; trial++) {
        for (int e = domain.topology.first[1]; e < entities; e++)
            order[e] = 2 + (trial < 3 ? trial : random_below(&s.random, 3));
        CHECK_OK(sp_mapping_limited(&domain.geometry, order, &cut, &s.err), &s.err);
        CHECK(worst_ratio(&cut) > 0.1, "trial %d", trial);
        sp_field_free(&cut);
    }
    free(order);
    close_both(&s, &domain);
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "good_mesh", good_mesh },
        { "every_shape", every_shape },
        { "loads_and_interfaces", loads_and_interfaces },
        { "loaded_midside_node", loaded_midside_node },
        { "temperatures", temperatures },
        { "distorted", distorted },
        { "flattening", flattening },
        { "hopeless", hopeless },
        { "truncations", truncations },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

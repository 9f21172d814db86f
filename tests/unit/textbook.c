/* The deck's own order against the isoparametric elements of the textbooks, which are written out
 * here with Nastran's numbering of nodes and share no table with the library. */
#include "base/vector.h"
#include "model/domain.h"
#include "support/problems.h"
#include "unit/check.h"

/* The functions of the corners and, if `quadratic`, of the midside nodes. */
typedef void textbook_element(const double xi[3], bool quadratic, double n[SP_NODES_MAX]);

static void tetrahedron(const double xi[3], bool quadratic, double n[SP_NODES_MAX])
{
    static const int ends[6][2] = { { 0, 1 }, { 1, 2 }, { 2, 0 }, { 0, 3 }, { 1, 3 }, { 2, 3 } };
    const double l[4] = { 1 - xi[0] - xi[1] - xi[2], xi[0], xi[1], xi[2] };

    for (int i = 0; i < 4; i++)
        n[i] = quadratic ? l[i] * (2 * l[i] - 1) : l[i];
    for (int i = 0; quadratic && i < 6; i++)
        n[4 + i] = 4 * l[ends[i][0]] * l[ends[i][1]];
}

static void wedge(const double xi[3], bool quadratic, double n[SP_NODES_MAX])
{
    const double l[3] = { 1 - xi[0] - xi[1], xi[0], xi[1] }, t = 2 * xi[2] - 1;

    for (int i = 0; i < 6; i++) {
        double own = l[i % 3], level = i < 3 ? 1 - t : 1 + t;
        n[i] = quadratic ? own * ((2 * own - 1) * level - (1 - t * t)) / 2 : own * level / 2;
        if (quadratic) {
            n[i < 3 ? 6 + i : 9 + i] = 2 * own * l[(i + 1) % 3] * level;
            n[9 + i % 3] = own * (1 - t * t);
        }
    }
}

/* The corners of the square from -1 to 1, and the middles of its sides. */
static const int corner[4][2] = { { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, 1 } };
static const int middle[4][2] = { { 0, -1 }, { 1, 0 }, { 0, 1 }, { -1, 0 } };

static double side_factor(int i, double r, double s, double half_width)
{
    double along = middle[i][0] ? s : r, across = middle[i][0] * r + middle[i][1] * s;

    return (half_width * half_width - along * along) * (half_width + across);
}

static void brick(const double xi[3], bool quadratic, double n[SP_NODES_MAX])
{
    const double r = 2 * xi[0] - 1, s = 2 * xi[1] - 1, t = 2 * xi[2] - 1;

    for (int i = 0; i < 8; i++) {
        double a = corner[i % 4][0] * r, b = corner[i % 4][1] * s, c = i < 4 ? -t : t;
        n[i] = (1 + a) * (1 + b) * (1 + c) * (quadratic ? a + b + c - 2 : 1) / 8;
        if (quadratic) {
            n[i < 4 ? 8 + i : 12 + i] = side_factor(i % 4, r, s, 1) * (1 + c) / 4;
            n[12 + i % 4] = (1 + a) * (1 + b) * (1 - t * t) / 4;
        }
    }
}

/* Bedrosian's rational functions. */
static void pyramid(const double xi[3], bool quadratic, double n[SP_NODES_MAX])
{
    const double t = xi[2], width = 1 - t, r = 2 * xi[0] - width, s = 2 * xi[1] - width;

    n[4] = quadratic ? t * (2 * t - 1) : t;
    for (int i = 0; i < 4; i++) {
        double a = corner[i][0] * r, b = corner[i][1] * s;
        double linear = (width + a) * (width + b) / (4 * width);
        n[i] = quadratic ? linear * (a + b - 1) : linear;
        if (quadratic) {
            n[5 + i] = side_factor(i, r, s, width) / (2 * width);
            n[9 + i] = 4 * t * linear;
        }
    }
}

static textbook_element *const textbook[SP_SHAPE_COUNT] = {
    [SP_TET] = tetrahedron, [SP_PYRAMID] = pyramid, [SP_WEDGE] = wedge, [SP_BRICK] = brick
};

/* Both the position and a displacement with the values `nodal` are the textbook's sums. */
static void check_element(specimen *s, const sp_domain *domain, const sp_field *u,
                          const double *nodal, int e)
{
    const sp_element *element = &s->model.mesh.elements.at[e];
    sp_piece piece = sp_element_piece(&domain->topology, e);
    double xi[3], n[SP_NODES_MAX] = { 0 }, x[3] = { 0 }, wanted[3] = { 0 };
    sp_dual got[3];
    int nodes = 0;

    for (int i = 0; i < 3; i++)
        xi[i] = random_real(&s->random) / 3;
    textbook[element->shape](xi, s->recipe.edges != LINEAR, n);
    for (; nodes < SP_NODES_MAX && element->node[nodes] >= 0; nodes++) {
        sp_add_scaled(n[nodes], s->model.mesh.nodes.at[element->node[nodes]].x, x);
        sp_add_scaled(n[nodes], nodal + 3 * (size_t)element->node[nodes], wanted);
    }
    CHECK(sp_field_functions(u, &piece, NULL, NULL, NULL) == nodes, "%s", piece.shape->name);
    sp_place place = sp_mapping_at(&domain->geometry, &piece, xi);
    sp_field_at(u, 0, &piece, xi, got);
    for (int i = 0; i < 3; i++) {
        CHECK_NEAR(place.x[i], x[i], 1e-12);
        CHECK_NEAR(got[i].value, wanted[i], 1e-13);
    }
}

static void check_mesh(int edges)
{
    specimen s;
    sp_domain domain;
    sp_field u = { 0 };
    sp_reals nodal = { 0 };

    problem_pose("sphere", (recipe){ MIXED, edges, .distortion = 0.3, .shuffled = true }, &s);
    CHECK_OK(sp_domain_open(&s.model, &domain, &s.err), &s.err);
    CHECK_OK(sp_domain_unknowns(&domain, 1, &u, &s.err), &s.err);
    CHECK_OK(SP_RESIZE(&nodal, (size_t)s.ideal.count, &s.err), &s.err);
    for (int i = 0; i < nodal.count; i++)
        nodal.at[i] = random_real(&s.random);
    sp_field_set_nodal(&u, 0, nodal.at, 3);
    for (int e = 0; e < s.model.mesh.elements.count; e++)
        check_element(&s, &domain, &u, nodal.at, e);
    free(nodal.at);
    sp_field_free(&u);
    sp_domain_close(&domain);
    specimen_free(&s);
}

static void linear_elements_match(void)
{
    check_mesh(LINEAR);
}

static void quadratic_elements_match(void)
{
    check_mesh(CURVED);
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "linear", linear_elements_match },
        { "quadratic", quadratic_elements_match },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

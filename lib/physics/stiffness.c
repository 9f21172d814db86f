/* With M[ai, bj] the integral of dN_a/dx_i dN_b/dx_j, the stiffness is
 *     K[ai, bj] = lambda M[ai, bj] + mu M[aj, bi] + mu delta_ij M[ak, bk].
 * M is G G' for the weighted gradients G: one rank update, with a sixth of the work of B' D B. */
#include "physics/stiffness.h"

#include <cblas.h>
#include <stdlib.h>

#include "base/kernel.h"
#include "base/vector.h"
#include "physics/anisotropy.h"

/* On a straight simplex the integrand has degree 2 order - 2. Bulges as small as the rounding
 * of a deck do not call for more. */
static int points_per_axis(const sp_field *mapping, const sp_piece *piece, int order)
{
    int functions[SP_FUNCTIONS_MAX], corners = piece->shape->corners;
    int count = sp_field_functions(mapping, piece, NULL, functions, NULL);

    if (corners != piece->shape->dim + 1)
        return order + 1;
    double small = count > corners ? 1e-4 * sp_piece_size(mapping->topology, piece) : 0;
    for (int k = corners; k < count; k++)
        if (sp_norm(sp_field_coefficients(mapping, 0, functions[k])) > small)
            return order + 1;
    return order;
}

/* G has a row for each function and direction, and a column for each point. */
SP_KERNEL bool weigh_gradients(const sp_tabulation *table, const sp_place *places,
                               const sp_dual *const *rows, int count, double *restrict g)
{
    size_t points = (size_t)table->count;
    double factor[3][3][SP_POINTS_MAX];

    for (size_t q = 0; q < points; q++) {
        if (!(places[q].measure > 0))
            return false;
        double root = sqrt(table->point[q].weight * places[q].measure);
        for (int k = 0; k < 9; k++)
            factor[k / 3][k % 3][q] = root * places[q].gradient[k % 3][k / 3];
    }
    for (int f = 0; f < count; f++, g += 3 * points)
        for (size_t q = 0; q < points; q++)
            for (size_t i = 0; i < 3; i++)
                g[i * points + q] = rows[f][q].slope[0] * factor[i][0][q] +
                                    rows[f][q].slope[1] * factor[i][1][q] +
                                    rows[f][q].slope[2] * factor[i][2][q];
    return true;
}

/* From the upper triangle of M to the whole of K, in place. */
static void apply_law(sp_law law, size_t size, double *matrix)
{
    for (size_t a = 0; a < size; a += 3)
        for (size_t b = a; b < size; b += 3) {
            double *upper = matrix + a * size + b, *lower = matrix + b * size + a, m[3][3];
            for (size_t i = 0; i < 3; i++)
                for (size_t j = 0; j < 3; j++)
                    m[i][j] = a == b && j < i ? upper[j * size + i] : upper[i * size + j];
            double shear = law.mu * (m[0][0] + m[1][1] + m[2][2]);
            for (size_t i = 0; i < 3; i++)
                for (size_t j = 0; j < 3; j++)
                    upper[i * size + j] = lower[j * size + i] =
                        law.lambda * m[i][j] + law.mu * m[j][i] + (i == j ? shear : 0);
        }
}

/* Any other law takes K = H H', where H has six columns for each point: the root of the law times
 * the gradient. */
static void integrate_anisotropic(const sp_material *material, const sp_place *places,
                                  size_t points, size_t size, double *g, double *matrix)
{
    double *h = g + size * points, root[6][9];

    for (size_t q = 0; q < points; q++) {
        sp_anisotropic_root(material, places[q].x, root);
        for (size_t row = 0; row < size; row++) {
            const double *own = g + (row - row % 3) * points + q;
            const double gradient[3] = { own[0], own[points], own[2 * points] };
            for (size_t r = 0; r < 6; r++)
                h[(row * points + q) * 6 + r] = sp_dot(root[r] + 3 * (row % 3), gradient);
        }
    }
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, (int)size, 6 * (int)points, 1, h,
                6 * (int)points, 0, matrix, (int)size);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            matrix[i * size + j] = matrix[j * size + i];
}

static sp_status reserve(sp_reals *list, size_t count, sp_error *err)
{
    return count > (size_t)list->count ? SP_RESIZE(list, count, err) : SP_OK;
}

sp_status sp_stiffness_integrate(const sp_tabulation *table, const sp_place *places,
                                 const sp_dual *const *rows, sp_law law, int element_id,
                                 sp_stiffness *stiffness, sp_error *err)
{
    size_t size = 3 * (size_t)stiffness->count;

    stiffness->points = table->count;
    if (reserve(&stiffness->matrix, size * size, err) != SP_OK ||
        reserve(&stiffness->gradients, (law.anisotropic ? 7 : 1) * size * (size_t)table->count,
                err) != SP_OK)
        return SP_ENOMEM;
    if (!weigh_gradients(table, places, rows, stiffness->count, stiffness->gradients.at))
        return sp_fail(err, SP_EINPUT,
                       "element %d is inverted or flat: its Jacobian is not positive throughout; "
                       "run mesh-fit-geometry to untangle it, or remesh there",
                       element_id);
    if (law.anisotropic) {
        integrate_anisotropic(law.anisotropic, places, (size_t)table->count, size,
                              stiffness->gradients.at, stiffness->matrix.at);
        return SP_OK;
    }
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, (int)size, table->count, 1,
                stiffness->gradients.at, table->count, 0, stiffness->matrix.at, (int)size);
    apply_law(law, size, stiffness->matrix.at);
    return SP_OK;
}

sp_status sp_stiffness_compute(const sp_field *numbering, const sp_field *mapping, int element,
                               sp_law law, sp_stiffness *stiffness, sp_error *err)
{
    const sp_topology *topology = numbering->topology;
    sp_piece piece = sp_element_piece(topology, element);
    int order = sp_field_order(numbering, &piece);
    sp_tabulation_key key = { piece.shape->kind,
                              order,
                              SP_GAUSS,
                              law.anisotropic ? order + 1 : points_per_axis(mapping, &piece, order),
                              0,
                              0 };
    const sp_tabulation *table = sp_tabulate(topology->tabulations, key, err);
    const sp_dual *rows[SP_FUNCTIONS_MAX];
    sp_place places[SP_POINTS_MAX];

    if (!table)
        return SP_ENOMEM;
    stiffness->count = sp_field_functions(numbering, &piece, table, stiffness->function, rows);
    sp_mapping_sample(mapping, &piece, table, places);
    return sp_stiffness_integrate(table, places, rows, law, topology->mesh->elements.at[element].id,
                                  stiffness, err);
}

void sp_stiffness_free(sp_stiffness *stiffness)
{
    sp_list_clear(&stiffness->matrix);
    sp_list_clear(&stiffness->gradients);
}

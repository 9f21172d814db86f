/* The material's stiffness is L L' in its own directions, for engineering shear strains. */
#include "physics/anisotropy.h"

#include "base/vector.h"

static const int first_index[6] = { 0, 1, 2, 0, 1, 2 }, second_index[6] = { 0, 1, 2, 1, 2, 0 };

/* turn[k][3 i + j] is the engineering strain k, in the material's directions, of du_i / dx_j. */
static void strain_map(const sp_material *material, const double x[3], double turn[6][9])
{
    double d[3][3];

    sp_frame_directions(&material->frame, x, d);
    for (int k = 0; k < 6; k++) {
        const double *a = d[first_index[k]], *b = d[second_index[k]];
        for (int ij = 0; ij < 9; ij++)
            turn[k][ij] = a[ij / 3] * b[ij % 3] + (k < 3 ? 0 : b[ij / 3] * a[ij % 3]);
    }
}

/* The sum over i and j of weights[3 i + j] times the tensor's component i j. */
static double contract(const double weights[9], const double tensor[6])
{
    double sum = 0;

    for (int k = 0; k < 6; k++)
        sum += (k < 3 ? 1 : 2) * weights[3 * first_index[k] + second_index[k]] * tensor[k];
    return sum;
}

/* The tensor that is the sum of amount[k] times map[k]. */
static void combine(double map[6][9], const double amount[6], double tensor[6])
{
    for (int c = 0; c < 6; c++) {
        tensor[c] = 0;
        for (int k = 0; k < 6; k++)
            tensor[c] += amount[k] * map[k][3 * first_index[c] + second_index[c]];
    }
}

void sp_anisotropic_root(const sp_material *material, const double x[3], double root[6][9])
{
    double turn[6][9];

    strain_map(material, x, turn);
    for (int r = 0; r < 6; r++)
        for (int ij = 0; ij < 9; ij++) {
            root[r][ij] = 0;
            for (int k = r; k < 6; k++)
                root[r][ij] += material->root[k][r] * turn[k][ij];
        }
}

void sp_anisotropic_stress(const sp_material *material, const double x[3], const double strain[6],
                           double stress[6])
{
    double root[6][9], weighted[6];

    sp_anisotropic_root(material, x, root);
    for (int r = 0; r < 6; r++)
        weighted[r] = contract(root[r], strain);
    combine(root, weighted, stress);
}

/* |L^-1 s|^2, for the stress s in the material's directions. */
double sp_anisotropic_energy(const sp_material *material, const double x[3], const double stress[6])
{
    double turn[6][9], solved[6], energy = 0;

    strain_map(material, x, turn);
    for (int k = 0; k < 6; k++) {
        solved[k] = contract(turn[k], stress) / (k < 3 ? 1 : 2);
        for (int j = 0; j < k; j++)
            solved[k] -= material->root[k][j] * solved[j];
        solved[k] /= material->root[k][k];
        energy += solved[k] * solved[k];
    }
    return energy;
}

void sp_anisotropic_expansion(const sp_material *material, const double x[3], double strain[6])
{
    double turn[6][9], own[6];

    strain_map(material, x, turn);
    for (int k = 0; k < 6; k++)
        own[k] = material->expansions[k] / (k < 3 ? 1 : 2);
    combine(turn, own, strain);
}

/* MAT9 and MAT11. Both orders of components are x, y, z, xy, yz, zx, with engineering shears. */
#include <math.h>
#include <string.h>

#include "base/dense.h"
#include "exchange/deck_card.h"

enum { MAT9_G11 = 1, MAT9_RHO = 22, MAT9_A1, MAT9_TREF = 29 };
enum { MAT11_E1 = 1, MAT11_NU12 = 4, MAT11_G12 = 7, MAT11_RHO = 10, MAT11_A1, MAT11_TREF = 14 };

static void read_mat9(const sp_deck *deck, const sp_card *card, double stiffness[6][6])
{
    for (int i = 0, at = MAT9_G11; i < 6; i++)
        for (int j = i; j < 6; j++)
            stiffness[i][j] = stiffness[j][i] = sp_card_real_or(deck, card, at++, "Gij", 0);
}

/* NUij is the contraction along j for a pull along i. False if the compliance is impossible. */
static bool read_mat11(const sp_deck *deck, const sp_card *card, double stiffness[6][6])
{
    static const int pair[3][2] = { { 0, 1 }, { 0, 2 }, { 1, 2 } }, shear[3] = { 3, 5, 4 };
    double compliance[6][6] = { { 0 } };

    for (int i = 0; i < 3; i++) {
        compliance[i][i] = 1 / sp_card_real(deck, card, MAT11_E1 + i, "Ei");
        compliance[shear[i]][shear[i]] = 1 / sp_card_real(deck, card, MAT11_G12 + i, "Gij");
    }
    for (int k = 0; k < 3; k++) {
        int i = pair[k][0], j = pair[k][1];
        compliance[i][j] = compliance[j][i] =
            -sp_card_real(deck, card, MAT11_NU12 + k, "NUij") * compliance[i][i];
    }
    for (int i = 0; i < 6; i++)
        stiffness[i][i] = 1;
    return sp_dense_solve(6, compliance[0], 6, stiffness[0]);
}

/* Voigt's averages, by which errors and sizes are judged. */
static void set_mean_constants(double stiffness[6][6], sp_material *material)
{
    double normal = 0, coupling = 0, shear = 0;

    for (int i = 0; i < 3; i++) {
        normal += stiffness[i][i];
        coupling += stiffness[i][(i + 1) % 3];
        shear += stiffness[3 + i][3 + i];
        material->expansion += material->expansions[i] / 3;
    }
    double bulk = (normal + 2 * coupling) / 9, mu = (normal - coupling + 3 * shear) / 15;
    material->young = 9 * bulk * mu / (3 * bulk + mu);
    material->poisson = (3 * bulk - 2 * mu) / (6 * bulk + 2 * mu);
}

void sp_deck_read_anisotropic(const sp_deck *deck, const sp_card *card, sp_material *material)
{
    bool general = strcmp(card->name, "MAT9") == 0, possible = true;
    double stiffness[6][6] = { { 0 } };

    sp_card_expect_end(deck, card, (general ? MAT9_TREF : MAT11_TREF) + 2);
    if (general)
        read_mat9(deck, card, stiffness);
    else
        possible = read_mat11(deck, card, stiffness);
    material->anisotropic = 1;
    material->density =
        deck->mass_factor * sp_card_real_or(deck, card, general ? MAT9_RHO : MAT11_RHO, "RHO", 0);
    for (int i = 0; i < (general ? 6 : 3); i++)
        material->expansions[i] =
            sp_card_real_or(deck, card, (general ? MAT9_A1 : MAT11_A1) + i, "Ai", 0);
    material->reference_temperature =
        sp_card_real_or(deck, card, general ? MAT9_TREF : MAT11_TREF, "TREF", 0);
    set_mean_constants(stiffness, material);
    memcpy(material->root, stiffness, sizeof stiffness);
    if (!possible || !sp_dense_factor(6, material->root[0]) ||
        !(material->young > 0 && material->poisson < 0.5))
        sp_card_fail(
            deck, card, 1,
            "some strain would store no energy; check the moduli, and the order of the fields");
}

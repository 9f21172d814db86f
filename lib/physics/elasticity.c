#include "physics/elasticity.h"

#include <math.h>

#include "base/dense.h"
#include "physics/anisotropy.h"

sp_law sp_law_of(const sp_material *material)
{
    double mu = material->young / (2 * (1 + material->poisson));

    return (sp_law){ 2 * mu * material->poisson / (1 - 2 * material->poisson), mu,
                     material->anisotropic ? material : NULL };
}

static double trace(const double tensor[6])
{
    return tensor[0] + tensor[1] + tensor[2];
}

void sp_law_stress(sp_law law, const double x[3], const double strain[6], double stress[6])
{
    double dilatation = trace(strain);

    if (law.anisotropic) {
        sp_anisotropic_stress(law.anisotropic, x, strain, stress);
        return;
    }
    for (int i = 0; i < 6; i++)
        stress[i] = 2 * law.mu * strain[i] + (i < 3 ? law.lambda * dilatation : 0);
}

/* vm^2 / 3 mu + p^2 / K, with the mean stress p and the bulk modulus K. */
double sp_law_energy(sp_law law, const double x[3], const double stress[6])
{
    double vm = sp_von_mises(stress), mean = trace(stress) / 3;

    if (law.anisotropic)
        return sp_anisotropic_energy(law.anisotropic, x, stress);
    return vm * vm / (3 * law.mu) + mean * mean / (law.lambda + 2 * law.mu / 3);
}

double sp_von_mises(const double stress[6])
{
    double sum = 0;

    for (int i = 0; i < 3; i++) {
        double difference = stress[i] - stress[i < 2 ? i + 1 : 0];
        sum += difference * difference / 2 + 3 * stress[3 + i] * stress[3 + i];
    }
    return sqrt(sum);
}

/* 3 s / 2 vm, with the deviator s. */
void sp_von_mises_slope(const double stress[6], double slope[6])
{
    double vm = sp_von_mises(stress), mean = trace(stress) / 3;

    for (int i = 0; i < 6; i++)
        slope[i] = vm > 0 ? 1.5 * (stress[i] - (i < 3 ? mean : 0)) / vm : 0;
}

void sp_principal_values(const double tensor[6], double values[3])
{
    const double *t = tensor;
    double matrix[9] = { t[0], t[3], t[5], t[3], t[1], t[4], t[5], t[4], t[2] }, rising[3];
    bool found = sp_dense_eigen(3, matrix, rising);

    for (int i = 0; i < 3; i++)
        values[i] = found ? rising[2 - i] : NAN;
}

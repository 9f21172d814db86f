/* Hooke's law at a point. A symmetric tensor is its components xx, yy, zz, xy, yz, zx; the shear
 * strains are those of the tensor, half the engineering ones. */
#ifndef SP_PHYSICS_ELASTICITY_H
#define SP_PHYSICS_ELASTICITY_H

#include "model/cases.h"

typedef struct {
    double lambda, mu;              /* Lame's constants */
    const sp_material *anisotropic; /* if not NULL, the law itself, of which those are means */
} sp_law;

sp_law sp_law_of(const sp_material *material);

/* x is the place in the material. */
void sp_law_stress(sp_law law, const double x[3], const double strain[6], double stress[6]);

/* Twice the strain energy per unit volume that goes with a stress. */
double sp_law_energy(sp_law law, const double x[3], const double stress[6]);

double sp_von_mises(const double stress[6]);

/* The tensor n for which n : stress is von Mises' stress, to first order; 0 where that is 0. */
void sp_von_mises_slope(const double stress[6], double slope[6]);

/* In falling order. */
void sp_principal_values(const double tensor[6], double values[3]);

static inline void sp_tensor_apply(const double tensor[6], const double v[3], double out[3])
{
    out[0] = tensor[0] * v[0] + tensor[3] * v[1] + tensor[5] * v[2];
    out[1] = tensor[3] * v[0] + tensor[1] * v[1] + tensor[4] * v[2];
    out[2] = tensor[5] * v[0] + tensor[4] * v[1] + tensor[2] * v[2];
}

#endif

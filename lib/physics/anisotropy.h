/* Hooke's law for a material with directions of its own, which may turn from place to place. */
#ifndef SP_PHYSICS_ANISOTROPY_H
#define SP_PHYSICS_ANISOTROPY_H

#include "model/cases.h"

/* Tensors are as in elasticity.h, in the basic system. x is the place in the material. */
void sp_anisotropic_stress(const sp_material *material, const double x[3], const double strain[6],
                           double stress[6]);

/* Twice the strain energy per unit volume. */
double sp_anisotropic_energy(const sp_material *material, const double x[3],
                             const double stress[6]);

/* The strain of a rise by one degree. */
void sp_anisotropic_expansion(const sp_material *material, const double x[3], double strain[6]);

/* A matrix R for which twice the energy density is |R e|^2, where e[3 i + j] is du_i / dx_j. */
void sp_anisotropic_root(const sp_material *material, const double x[3], double root[6][9]);

#endif

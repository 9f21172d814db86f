/* How far the Jacobian of a mapping is from vanishing, whatever orders it is truncated to. */
#ifndef SP_GEOMETRY_QUALITY_H
#define SP_GEOMETRY_QUALITY_H

#include "mesh/mapping.h"

/* Row i is dx / dxi[i]. The third row of a plane element is the unit z. */
typedef struct {
    double row[3][3];
} sp_jacobian;

/* One function of a mapping on an element. */
typedef struct {
    int function, entity, degree;
    const double *coefficient;
    const sp_dual *values; /* at the points of the table */
} sp_term;

/* An element's mapping at a set of points. The terms are by entity, and then by degree. */
typedef struct {
    const sp_tabulation *table;
    int lowest; /* order that assembly may use: the deck's own, 1 or 2 */
    int count;
    sp_term term[SP_FUNCTIONS_MAX];
} sp_expansion;

/* False when out of memory. */
bool sp_expansion_make(const sp_field *mapping, int element, sp_points_kind points, int density,
                       sp_expansion *expansion, sp_error *err);

/* Leave out the terms whose coefficient is zero. */
void sp_expansion_prune(sp_expansion *expansion);

/* At point q, from the terms of degree up to `order`. */
sp_jacobian sp_expansion_jacobian(const sp_expansion *expansion, int q, int order);

/* Add the term of a function with this coefficient. */
static inline void sp_jacobian_add(sp_jacobian *jacobian, const sp_dual *function,
                                   const double coefficient[3])
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            jacobian->row[i][j] += function->slope[i] * coefficient[j];
}

/* The determinant. Its derivatives with respect to the entries go to `cofactors`. */
double sp_jacobian_determinant(const sp_jacobian *jacobian, sp_jacobian *cofactors);

/* The least determinant in an element over the greatest, at the worst truncation: 1 if it is
 * affine, 0 if it has a flat corner, and down to -1 if it is folded, inverted or has no volume. */
double sp_element_quality(const sp_field *mapping, int element, sp_error *err);

/* The same for the element with straight edges. */
double sp_element_straight_quality(const sp_field *mapping, int element, sp_error *err);

#endif

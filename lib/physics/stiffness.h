/* The stiffness matrix of one element. */
#ifndef SP_PHYSICS_STIFFNESS_H
#define SP_PHYSICS_STIFFNESS_H

#include "mesh/mapping.h"
#include "physics/elasticity.h"

typedef struct {
    int points; /* of its quadrature */
    int count;
    int function[SP_FUNCTIONS_MAX];
    sp_reals matrix;    /* 3 count squared, by rows; unknown 3 i + c is component c of function i */
    sp_reals gradients; /* work space */
} sp_stiffness;

/* Start from { 0 }; the memory is reused from call to call. Fails if the element is inverted. */
sp_status sp_stiffness_compute(const sp_field *numbering, const sp_field *mapping, int element,
                               sp_law law, sp_stiffness *stiffness, sp_error *err);

/* The same for any stiffness->count functions, given by their rows in a table of Gauss points. */
sp_status sp_stiffness_integrate(const sp_tabulation *table, const sp_place *places,
                                 const sp_dual *const *rows, sp_law law, int element_id,
                                 sp_stiffness *stiffness, sp_error *err);

void sp_stiffness_free(sp_stiffness *stiffness);

#endif

/* Loads that a few numbers describe: a pressure or a traction, uniform or linear in space. */
#ifndef SP_PHYSICS_SMOOTH_LAW_H
#define SP_PHYSICS_SMOOTH_LAW_H

#include "physics/smooth_patch.h"

enum { SP_LOAD_TERMS = 4, SP_LOAD_PARAMETERS_MAX = 3 * SP_LOAD_TERMS };

/* The terms are 1, x, y and z, measured from the patch's centre in units of its radius. */
typedef struct {
    int components;                           /* 1 for a pressure, 3 for a traction */
    int terms;                                /* 1 if uniform, else SP_LOAD_TERMS */
    double parameter[SP_LOAD_PARAMETERS_MAX]; /* by term, then component */
} sp_load_law;

/* The force on a node if one term, as a traction or as a pressure, acts on all its facets. */
typedef struct {
    double pull[SP_LOAD_TERMS], push[SP_LOAD_TERMS][3];
} sp_response;

/* One for each node, which the caller frees. NULL when out of memory. */
sp_response *sp_responses_make(const sp_patch *patch, sp_error *err);

/* Fit the parameters to the forces on some nodes, by least squares; to all for NULL. */
void sp_load_law_fit(sp_load_law *law, const sp_patch *patch, const sp_response *responses,
                     const sp_ints *nodes);

void sp_load_law_force(const sp_load_law *law, const sp_response *response, double force[3]);

/* The components at a node of the patch. */
void sp_load_law_at(const sp_load_law *law, const sp_patch *patch, int node, double value[3]);

/* The size of the forces that the law causes near a node, even where it passes through zero. */
double sp_load_law_scale(const sp_load_law *law, const sp_patch *patch, int node);

/* Set the load of a facet at one corner: a pressure for 1 component, a traction for 3. */
void sp_facet_set(sp_facet *facet, int corner, int components, const double *value);

/* The shortest x that solves the normal equations `matrix` x = `right` of n unknowns, at most
 * SP_LOAD_PARAMETERS_MAX. Eigenvalues below `cut` times the largest count as 0. Destroys `matrix`.
 */
void sp_normal_equations_solve(int n, double *matrix, const double *right, double cut, double *x);

#endif

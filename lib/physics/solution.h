/* Displacements for the loads of a model, and the strains and stresses that follow from them. */
#ifndef SP_PHYSICS_SOLUTION_H
#define SP_PHYSICS_SOLUTION_H

#include "model/domain.h"
#include "physics/elasticity.h"

typedef struct {
    const sp_domain *domain;
    sp_field displacement;
    sp_field mapping;     /* the geometry, up to the orders of the displacement */
    sp_field temperature; /* for each subcase; without functions if none is thermal */
    int *target;          /* by influence load, then element: its row of the targets, or -1 */
    sp_groups side_loads; /* on each element */
    /* Empty until sp_solution_add_spread. */
    sp_groups tied_sides; /* of each element */
    double (*spread)[6];  /* by load, then tie: the motion that stands for its traction */
} sp_solution;

typedef struct {
    double u[3];
    double strain[6]; /* the total one, thermal strain included */
    double stress[6];
} sp_state;

/* The model's solution; the error names the tool to run if there is none.
 * Each of these borrows the domain, and is closed whether or not it succeeds. */
sp_status sp_solution_open(const sp_domain *domain, sp_solution *solution, sp_error *err);

/* The subcases of the pass before, which the model must hold. */
sp_status sp_solution_open_previous(const sp_domain *domain, sp_solution *solution, sp_error *err);

/* No displacement, at the orders at which the model is to be solved. */
sp_status sp_solution_open_zero(const sp_domain *domain, sp_solution *solution, sp_error *err);

void sp_solution_close(sp_solution *solution);

const sp_material *sp_solution_material(const sp_solution *solution, int element);

/* The order that a tabulation needs for an element. */
int sp_solution_order(const sp_solution *solution, const sp_piece *element);

/* The initial strain that an influence load has in an element; otherwise NULL. */
const double *sp_solution_target(const sp_solution *solution, int load, int element);

/* An element at a set of points, for one load after another. It is large, but needs no set-up. */
typedef struct {
    int element;
    sp_piece piece;
    const sp_tabulation *table;
    sp_place place[SP_POINTS_MAX];
    sp_state state[SP_POINTS_MAX];
} sp_samples;

/* Fill all but the states. The shape and order of `key` are set here; a density of 0 stands for
 * the element's order plus one. False when out of memory. */
bool sp_solution_place(const sp_solution *solution, int element, sp_tabulation_key key,
                       sp_samples *samples, sp_error *err);

/* Fill the states. */
void sp_solution_sample(const sp_solution *solution, int load, sp_samples *samples);

/* The state at one point. `place` may be NULL. */
sp_state sp_solution_at(const sp_solution *solution, int load, int element, const double xi[3],
                        sp_place *place);

#endif

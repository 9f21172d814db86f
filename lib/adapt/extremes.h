/* The highest stress in each element, and how its stress has changed since the pass before. */
#ifndef SP_ADAPT_EXTREMES_H
#define SP_ADAPT_EXTREMES_H

#include "physics/solution.h"

typedef struct {
    double vm, xi[3];         /* the highest of von Mises' stress on a lattice, and where */
    double headroom;          /* how much higher it may be between the points of the lattice */
    double energy;            /* the square of the energy norm: twice the strain energy */
    double volume, vm_square; /* the integrals of 1 and of the square of the stress */
    /* Since the pass before. */
    double change, change_energy; /* the largest change of stress, and its norm squared */
    double vm_before;
    double crest_change; /* the largest change of von Mises' stress where that may be highest */
} sp_extreme;

/* One for each element, which the caller frees. `previous` may be NULL. */
sp_extreme *sp_extremes_find(const sp_solution *solution, const sp_solution *previous, int load,
                             sp_error *err);

/* Climb from the lattice point to the maximum within the element, which uses up the headroom. */
void sp_extreme_polish(const sp_solution *solution, int load, int element, sp_extreme *extreme);

#endif

/* A unit cube meshed with any shape or with all of them, numbered at random, as a whole model. */
#ifndef SP_TESTS_MIXED_CUBE_H
#define SP_TESTS_MIXED_CUBE_H

#include <stdint.h>

#include "model/model.h"

/* In place of a shape: columns of wedges, of bricks, and of pyramids with tetrahedra. */
enum { ALL_SHAPES = SP_BRICK + 1 };

typedef struct {
    int shape; /* SP_TET to ALL_SHAPES */
    int cells; /* along each edge */
    int order; /* of the nodes: 1 or 2 */
    uint64_t seed;
    void (*bend)(double x[3]); /* moves each node, keeping the handedness; may be NULL */
} mixed_cube;

/* A model without a mesh: one subcase, and a material of E = 1, nu = 0.3 and unit density. */
sp_model bare_model(void);

/* Such a model with a mesh, and with the orders of its nodes. These exit when out of memory. */
sp_model mixed_cube_model(mixed_cube cube);

void add_cell(sp_model *model, int shape, const int *corners);

/* Assemble and solve at the model's orders. Exits on failure. */
void solve_directly(sp_model *model);

#endif

/* Meshes of the image of a unit cube, in any of the solid shapes. */
#ifndef SP_TESTS_BLOCK_H
#define SP_TESTS_BLOCK_H

#include <stdint.h>

#include "mesh/mesh.h"

/* MIXED has all four shapes from 2 x 2 cells on, and every pairing of faces from 3 x 2 x 2. */
typedef enum { BRICKS, WEDGES, TETS, PYRAMIDS, MIXED, FILLINGS } block_filling;

typedef struct {
    int filling; /* block_filling */
    int cells[3];
    bool midside_nodes;
    /* Three blocks, each the one before with x, y and z taken in turn. They are joined where
     * t[0] of one and t[1] of the next are 1, so those two axes need as many cells. */
    bool threefold;
    /* Nodes move at random by up to half this share of a cell, but stay on the block's faces. */
    double distortion;
    /* Random numbers for nodes and elements, and a random first corner for each element. */
    bool shuffled;
} block_plan;

/* A right-handed map from the unit cube. */
typedef void block_map(const double size[3], const double t[3], double x[3]);

/* Fill an empty mesh. `size` is passed to the map. Exits on failure. */
void block_mesh(const block_plan *plan, block_map *map, const double size[3], uint64_t *random,
                sp_mesh *mesh);

#endif

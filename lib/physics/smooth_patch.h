/* A connected patch of boundary sides with the nodal forces on it, and a reading of those forces
 * as a load on the sides. All of it is on the deck's geometry, as the preprocessor saw it. */
#ifndef SP_PHYSICS_SMOOTH_PATCH_H
#define SP_PHYSICS_SMOOTH_PATCH_H

#include "mesh/mapping.h"
#include "model/model.h"

enum { SP_FACET_NODES_MAX = 8 };

/* The nodal forces of one subcase that are still to be explained. */
typedef struct {
    const sp_model *model;
    const sp_field *mapping; /* the deck's */
    int subcase;
    double (*force)[3]; /* for each node of the mesh */
    int *held;          /* for each node: the components of its support */
    sp_ints nodes;      /* those that have, or had, a force */
} sp_nodal_loads;

typedef struct {
    int node; /* of the mesh */
    double force[3];
    /* Projects out the held directions in which there is no force: the writer may have left it
     * out, and it would make no difference. */
    double stated[3][3];
    double area;      /* its facets' areas, each divided by their corners */
    double tolerance; /* the relative error that rounding in the deck may cause in its force */
    /* The reading: the force that it accounts for, and that which stays a nodal force. */
    double taken[3], left[3];
} sp_patch_node;

typedef struct {
    int entity, corners, nodes;
    int node[SP_FACET_NODES_MAX];    /* of the patch; corners first */
    int ends[SP_FACET_NODES_MAX][2]; /* the corners that a node is between; a corner's is itself */
    /* The force on node k from a unit traction, and a unit pressure, at corner c. */
    double pull[SP_FACET_NODES_MAX][4], push[SP_FACET_NODES_MAX][4][3];
    /* The reading. */
    bool loaded;
    sp_side_load load;
} sp_facet;

typedef struct {
    const sp_mesh *mesh;
    int dim;
    SP_LIST(sp_patch_node) nodes;
    SP_LIST(sp_facet) facets;
    sp_groups around; /* the facets of each node */
    int forces;       /* how many nodes have one */
    bool quadratic;   /* some facet has midside nodes */
    bool whole;       /* sharp edges bound it all round */
    double centre[3], radius;
} sp_patch;

/* From boundary sides, in rising order. Free the patch whether or not this succeeds. */
sp_status sp_patch_make(const sp_nodal_loads *loads, const int *sides, int count, sp_patch *patch,
                        sp_error *err);
void sp_patch_free(sp_patch *patch);

/* The projector `stated` for a node of the mesh, if it had this force. */
void sp_stated_directions(const sp_nodal_loads *loads, int node, const double force[3],
                          double stated[3][3]);

/* The outward unit normal at a place of a boundary side. */
void sp_side_normal(const sp_piece *side, const sp_place *place, double normal[3]);

/* The work-equivalent force of a facet's load on its node k. */
void sp_facet_force(const sp_facet *facet, int k, double force[3]);

/* Set each node's `taken` to the work-equivalent force of the loaded facets. */
void sp_patch_lump(sp_patch *patch);

/* The stated part of a node's force less `explained`. Returns its length. */
double sp_node_misfit(const sp_patch_node *node, const double explained[3], double misfit[3]);

/* Let the reading, whose forces are in `taken`, also take the misfit, or else leave it. */
void sp_node_settle(sp_patch_node *node, bool takes_misfit);

/* So many forces side by side are no coincidence. */
static inline int sp_patch_quorum(const sp_patch *patch)
{
    return patch->dim == 3 ? 7 : 4;
}

static inline bool sp_is_force(const double force[3])
{
    return force[0] != 0 || force[1] != 0 || force[2] != 0;
}

#endif

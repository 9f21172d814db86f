/* Materials, supports and loads. Every int that names another row is its index, not the user's
 * id, and every vector is in the basic system unless a frame is named. */
#ifndef SP_MODEL_CASES_H
#define SP_MODEL_CASES_H

#include "mesh/frame.h"
#include "mesh/mesh.h"

enum { SP_LABEL_SIZE = 128 };

typedef struct {
    int id; /* 0 for the placeholder of elements that have been given no material */
    double young, poisson;
    double density;
    double expansion;             /* strain per degree */
    double reference_temperature; /* at which it is free of stress */
    double limit;                 /* allowable tension; 0 if not given */

    /* If it is anisotropic, the constants above are only means, and these hold: in the directions
     * of `frame`, in the order xx, yy, zz, xy, yz, zx, and for engineering shear strains. */
    int anisotropic;
    sp_frame frame;
    double root[6][6]; /* the lower triangle L of the stiffness L L' */
    double expansions[6];
} sp_material;

typedef enum {
    SP_NO_TEMPERATURE,
    SP_TEMPERATURE,     /* each material's reference temperature is to be subtracted */
    SP_TEMPERATURE_RISE /* the values are already relative to the stress-free state */
} sp_thermal_kind;

typedef struct {
    int id;
    int support_set; /* from 0, without gaps; subcases with the same one share a matrix */
    int thermal;     /* sp_thermal_kind; unless none, every node of an element has a value */
    /* The body force per unit mass at x has the components body[i][0..2] . x + body[i][3],
     * which covers gravity, spin and angular acceleration together. */
    double body[3][4];
    char label[SP_LABEL_SIZE];
} sp_subcase;

/* At most one for each set and node. */
typedef struct {
    int set, node;
    int components; /* bit i: held along direction i of the node's frame */
} sp_support;

/* The value of a held component, where that is not 0. At most one for each. */
typedef struct {
    int subcase, node;
    int component; /* 0, 1 or 2 */
    double value;
} sp_enforced;

typedef struct {
    int subcase, node;
    double force[3];
} sp_force;

/* Force per unit area on a side of an element, interpolated between the side's corners, which
 * are in the order of the shape's table. Loads on the same side add up. */
typedef struct {
    int subcase, element;
    int side;           /* from 0: entity first_side + side of the shape */
    int frame;          /* of `traction`; a curvilinear one turns it along the side */
    double pressure[4]; /* positive into the element */
    double traction[4][3];
} sp_side_load;

/* A run of side loads whose uniform traction stands for a total force. */
typedef struct {
    int first, count;
    double force[3];
} sp_resultant;

typedef struct {
    int subcase, node;
    double value;
} sp_temperature;

typedef struct {
    SP_LIST(sp_material) materials;
    SP_LIST(sp_subcase) subcases; /* at least one */
    SP_LIST(sp_support) supports;
    SP_LIST(sp_enforced) enforced;
    SP_LIST(sp_force) forces;
    SP_LIST(sp_side_load) side_loads;
    SP_LIST(sp_resultant) resultants; /* in rising order, and without overlap */
    SP_LIST(sp_temperature) temperatures;
    sp_glued_sides glue;
} sp_cases;

#endif

/* What the filters add to a model. formats/spm.md gives the meaning of every member. */
#ifndef SP_MODEL_RESULTS_H
#define SP_MODEL_RESULTS_H

#include "base/memory.h"

/* A hierarchical field as it is stored; mesh/field.h gives it structure. Empty when absent. */
typedef struct {
    sp_ints order;  /* for each entity of the mesh */
    sp_reals value; /* by load, then function, then component */
} sp_stored_field;

/* At most one for each subcase and node, in the basic system. */
typedef struct {
    int subcase, node;
    double u[3];
} sp_displacement;

typedef SP_LIST(sp_displacement) sp_displacements;

/* A term of an influence load: an initial strain in one element. The work of a subcase's
 * displacement against that load is its stress at the hot spots, so the response to the load
 * tells how much an error anywhere else matters there. */
typedef struct {
    int influence, element;
    double strain[6];
} sp_target;

/* A scalar unknown that the constraints of a support set determine. */
typedef struct {
    int set, unknown;
} sp_dependent;

/* A term of u = T q + g: scalar unknown `unknown` takes `weight` times unknown `master`. */
typedef struct {
    int set, unknown, master;
    double weight;
} sp_link;

/* A term of g. */
typedef struct {
    int load, unknown;
    double value;
} sp_offset;

/* One matrix for each support set, one after another, all with the same rows. */
typedef struct {
    sp_ints order;         /* for each entity of the mesh */
    sp_ints function;      /* for each block row */
    sp_ints start, column; /* as in sp_matrix; `start` has rows + 1 entries for each set */
    sp_reals value;
    sp_reals load; /* by load, then row, then component */
    SP_LIST(sp_dependent) dependents;
    SP_LIST(sp_link) links;
    SP_LIST(sp_offset) offsets;
} sp_system;

typedef enum { SP_GOAL_STRESS, SP_GOAL_ENERGY, SP_GOAL_POINT } sp_goal_kind;

typedef struct {
    int kind; /* sp_goal_kind */
    double tolerance;
    double x[3]; /* of a point */
} sp_goal;

/* A local maximum of von Mises' stress, or the point of the goal. Errors are fractions. */
typedef struct {
    int subcase, element;
    int confirmed; /* 1 if an earlier pass was coarser here, and so bears the error out */
    double x[3], stress[6], vm;
    double error;            /* the sum of its parts: */
    double local, pollution; /* from the elements here, and from all the others */
    double geometry;         /* from doubt about the surface */
    double cut;              /* from what drives a breakout */
} sp_hotspot;

/* Why the stress may be infinite at a vertex or edge. */
typedef enum {
    SP_SMOOTH,
    SP_REENTRANT,
    SP_CLAMPED_EDGE,
    SP_SUPPORT_CHANGE,
    SP_MATERIAL_JUNCTION,
    SP_LOAD_EDGE,
    SP_TOUCHING,
    SP_POINT_LOAD,
    SP_LINE_LOAD,
    SP_POINT_SUPPORT,
    SP_LINE_SUPPORT,
    SP_CUT,
    SP_CAUSE_COUNT
} sp_cause;

typedef enum { SP_SUSPECTED, SP_CONFIRMED, SP_DISMISSED } sp_standing;

/* A vertex, or a connected run of edges, with one cause. */
typedef struct {
    int subcase;
    int cause, standing; /* sp_cause, sp_standing */
    int node, edges;     /* one of its vertices; how many edges it has */
    /* Where the computed stress beside it is highest, that stress, and the largest residual. */
    int element;
    double x[3], vm, residual;
} sp_singularity;

typedef SP_LIST(sp_singularity) sp_singularities;

/* What the goal needs of an element in the next pass. A later role overrides an earlier. */
typedef enum {
    SP_BYSTANDER,
    SP_WATCHED, /* the goal may be decided in it */
    SP_PROBED,  /* a higher order must show whether a singularity is real, or hides a hot spot */
    SP_CROWDING /* it touches a singularity and a place that matters, and must be split */
} sp_role;

/* What an element contributes, in the subcase where that is most. */
typedef struct {
    int role;            /* sp_role */
    int singular;        /* bit i: corner i is on a singularity */
    double vm;           /* its highest stress */
    double stress_error; /* in units of stress */
    double decay;        /* what one more order last multiplied its residuals by; 0 if unknown */
    double excess;       /* that error over what the goal allows it */
    double energy_error; /* its share of the square of the relative error in the energy norm */
    double pollution;    /* the fraction by which its error may change the stress of the goal */
} sp_indicator;

typedef struct {
    double energy; /* strain energy */
    double error;  /* relative, in the energy norm */
    int confirmed; /* 1 if it has fallen since the pass before */
} sp_energy;

typedef enum {
    SP_CONVERGED,
    SP_TOO_COARSE,
    SP_UNCONFIRMED,      /* no earlier pass bears the result out yet */
    SP_DOUBTFUL_SURFACE, /* more passes cannot help with this one or those below */
    SP_SINGULAR,         /* the goal is infinite */
    SP_NEAR_CUT          /* what drives a breakout is too uncertain */
} sp_verdict_kind;

typedef struct {
    int verdict; /* sp_verdict_kind */
    int unknowns, elements, lowest_order, highest_order;
    double value, error; /* of the goal: a stress or a strain energy, and a fraction */
    double peak, peak_error;
} sp_pass;

typedef struct {
    SP_LIST(sp_hotspot) hotspots;     /* highest first */
    SP_LIST(sp_hotspot) point;        /* one row if the goal is a point */
    SP_LIST(sp_indicator) indicators; /* for each element */
    SP_LIST(sp_energy) energies;      /* for each subcase */
} sp_estimate;

#endif

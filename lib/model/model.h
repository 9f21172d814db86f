/* The model that the filters pass along. */
#ifndef SP_MODEL_MODEL_H
#define SP_MODEL_MODEL_H

#include "mesh/frame.h"
#include "mesh/mesh.h"
#include "model/cases.h"
#include "model/cut.h"
#include "model/named.h"
#include "model/results.h"
#include "model/section.h"
#include "model/surfaces.h"
#include "model/ties.h"

/* The parts of a model, as bits. The numbers are those of the file. */
typedef enum {
    SP_PART_MESH = 1 << 0,     /* about, frames, nodes, elements, named groups */
    SP_PART_GEOMETRY = 1 << 1, /* the mapping, where it is more than the nodes say */
    SP_PART_CASES = 1 << 2,    /* materials, supports, loads, ties, the cut */
    SP_PART_ORDERS = 1 << 3,
    SP_PART_CARRIED = 1 << 4, /* what one pass hands to the next */
    SP_PART_SYSTEM = 1 << 5,
    SP_PART_SOLUTION = 1 << 6,
    SP_PART_ESTIMATE = 1 << 7,
    SP_PART_HISTORY = 1 << 8 /* commands, goal and passes */
} sp_part;

typedef struct {
    char title[SP_LABEL_SIZE];
    int partial; /* 1 if cards that matter were left out, so that it must not be solved whole */
} sp_about;

typedef struct {
    SP_LIST(sp_about) about;  /* one row */
    SP_LIST(sp_frame) frames; /* the first is the basic system */
    sp_mesh mesh;
    sp_named named;
    sp_cases cases;
    sp_ties ties;
    sp_cut cut;
    sp_stored_field geometry; /* the mapping; empty for the one through the nodes */
    sp_boundary boundary;
    sp_ints orders;           /* for each element; empty for the deck's own */
    sp_stored_field previous; /* the solution of the pass before */
    sp_ints split;            /* the elements that are pieces of one of that pass */
    sp_ints influences;       /* the subcase of each influence load */
    SP_LIST(sp_target) targets;
    sp_system system;
    sp_stored_field solution;
    sp_displacements imported; /* the solution as another solver gave it */
    sp_estimate estimate;
    SP_LIST(sp_goal) goal;          /* at most one row */
    SP_LIST(sp_pass) passes;        /* while there is an estimate, the last is its verdict */
    sp_singularities singularities; /* of the last pass, highest stress first */
    SP_LIST(char) commands;         /* the lines that made the model, each ended by a 0 */

    /* Sections as they were read, to be passed on without compressing them again. */
    SP_LIST(sp_section) kept;
} sp_model;

/* A model starts as { 0 }. This releases all it owns and returns it to that state. */
void sp_model_free(sp_model *model);

/* Declare that these parts are being changed. Everything computed from them is dropped, whether
 * this version knows it or not. Without this call a change does not reach the file. */
void sp_model_touch(sp_model *model, unsigned parts);

/* Empty these parts, and leave what was computed from them. */
void sp_model_drop(sp_model *model, unsigned parts);

/* Forget that the model is a breakout. The caller has touched its cases. */
void sp_model_clear_cut(sp_model *model);

/* The index of the subcase with the user's `id`, or -1 for an id of -1, which stands for all.
 * Fails with the ids that there are. */
sp_status sp_model_find_subcase(const sp_model *model, int id, int *index, sp_error *err);

int sp_model_support_sets(const sp_model *model);

/* The loads that are solved for are the subcases, and then the influence loads. */
static inline int sp_model_loads(const sp_model *model)
{
    return model->cases.subcases.count + model->influences.count;
}

/* The subcase whose supports a load has. */
const sp_subcase *sp_model_load_subcase(const sp_model *model, int load);

/* Fails, naming the tools to run, unless the model has been taken as far as this part:
 * SP_PART_SYSTEM, SP_PART_SOLUTION or SP_PART_ESTIMATE. */
sp_status sp_model_require(const sp_model *model, sp_part part, sp_error *err);

bool sp_model_has(const sp_model *model, sp_part part);

/* The highest hot spot of a subcase, or of all for -1. NULL if there is none. */
const sp_hotspot *sp_model_peak(const sp_model *model, int subcase);

/* Give every element this order. A solution becomes the previous one. */
sp_status sp_model_set_order(sp_model *model, int order, sp_error *err);

/* Make the solution, if there is one, the previous one. */
void sp_model_retire_solution(sp_model *model);

#endif

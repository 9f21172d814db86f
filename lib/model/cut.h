/* What joins a model to the rest of a structure that it does not hold. */
#ifndef SP_MODEL_CUT_H
#define SP_MODEL_CUT_H

#include "model/cases.h"
#include "model/results.h"

/* A kind of card that was left out of a partial model. */
typedef struct {
    int count;
    int inside; /* 1 if it may act on the solids elsewhere than at the attached nodes */
    char name[SP_LABEL_SIZE];
} sp_omitted;

/* The place that a breakout was cut around. */
typedef struct {
    int subcase, element; /* the latter is the user's id */
    int whole;            /* the number of elements of the global model */
    int alone;            /* 1 if only the hot spots of the focus count */
    double x[3], vm;      /* the global stress there */
    double outside;       /* the square of the global energy error on and beyond the cut */
} sp_centre;

/* An entity of the mesh, by its place in the shape of one element around it. */
typedef struct {
    int element, entity;
} sp_cut_entity;

typedef struct {
    double value[3][3];
} sp_gradient;

typedef struct {
    /* Of a partial model. */
    SP_LIST(sp_omitted) omitted;
    sp_ints attached; /* the nodes on which something that was left out acts, in rising order */

    /* Of a breakout. The global displacement is `drive` plus the subcase's gradient times x, so
     * that a rigid motion or a free expansion stays one whatever becomes of the mapping. */
    SP_LIST(sp_centre) centre;       /* one row */
    SP_LIST(sp_cut_entity) entities; /* those that are driven, with all on their rims */
    sp_stored_field drive;
    SP_LIST(sp_gradient) gradients;
    SP_LIST(sp_force) forces; /* that held the cut in the global solution */
    sp_ints focus;            /* the elements on the high ground of the global hot spots */
} sp_cut;

#endif

/* Problems of elasticity whose peak stress is known in closed form. */
#ifndef SP_TESTS_PROBLEMS_H
#define SP_TESTS_PROBLEMS_H

#include "support/specimen.h"

typedef struct {
    double vm;     /* the peak of von Mises' stress */
    double t[3];   /* a point of the first block at which it is reached */
    double energy; /* strain energy; 0 if not known */
    double doubt;  /* the fraction by which the formula may miss the peak of this finite body */
} answer;

typedef struct {
    const char *name, *summary;
    const body *body;
    answer (*pose)(specimen *s); /* adds the supports and loads */
} problem;

/* Ends with a NULL name. */
extern const problem problems[];

/* From the origin to its three sizes. */
extern const body box;

/* NULL if there is none of this name. */
const problem *problem_find(const char *name);

/* Make the specimen, which the caller frees, and pose the problem on it. */
answer problem_pose(const char *name, recipe wanted, specimen *s);

#endif

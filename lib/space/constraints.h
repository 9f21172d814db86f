/* Linear constraints on scalar unknowns, reduced to the form u = T q + g. */
#ifndef SP_SPACE_CONSTRAINTS_H
#define SP_SPACE_CONSTRAINTS_H

#include <stdbool.h>

#include "base/memory.h"

typedef struct {
    int unknown;
    double weight;
} sp_term;

/* A dependent unknown is the sum of its terms, plus its offset. */
typedef struct {
    int unknown;
    int first, count; /* in `terms` */
} sp_rule;

/* The sum of the terms equals `value`, one for each load (NULL for zeros). One of the first
 * `preferred` terms becomes dependent, if any of them still can. */
typedef struct {
    const sp_term *term;
    int count, preferred;
    const double *value;
} sp_equation;

typedef struct {
    int unknowns, loads;
    int *rule_of; /* for each unknown: its rule, or -1 if it is free */
    SP_LIST(sp_rule) rules;
    SP_LIST(sp_term) terms;
    sp_reals offsets;  /* by rule, then load */
    double negligible; /* an equation left with no larger weight follows from earlier ones */
    int conflicts;     /* equations that contradicted earlier ones, and were left out */

    /* The equation being reduced. */
    double *weight, *value;
    sp_ints touched;
} sp_constraints;

/* Free it whether or not this succeeds. */
sp_status sp_constraints_new(int unknowns, int loads, sp_constraints *constraints, sp_error *err);
void sp_constraints_free(sp_constraints *constraints);

/* An equation that follows from the earlier ones is passed over. */
sp_status sp_constraints_add(sp_constraints *constraints, const sp_equation *equation,
                             sp_error *err);

/* After the last equation: rewrite the rules so that all their terms are free unknowns. */
sp_status sp_constraints_close(sp_constraints *constraints, sp_error *err);

/* Add g of one load to u. */
void sp_constraints_add_offsets(const sp_constraints *constraints, int load, double *u);

/* Replace f by T' f, which is 0 at the dependent unknowns. */
void sp_constraints_reduce(const sp_constraints *constraints, double *f);

#endif

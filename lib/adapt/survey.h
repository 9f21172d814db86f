/* All the evidence about one subcase, weighed element by element. */
#ifndef SP_ADAPT_SURVEY_H
#define SP_ADAPT_SURVEY_H

#include "adapt/extremes.h"
#include "adapt/residuals.h"
#include "adapt/wedges.h"

/* Below this order neighbours tend to err alike, which their residuals do not show. */
enum { SP_RELIABLE_ORDER = 4 };

/* From this order on, residuals are borne out by a pass that left the element as it was. */
enum { SP_TRUSTED_ORDER = 6 };

/* From this order on, an element at a singularity gains more by being split. */
enum { SP_SINGULAR_ORDER = 5 };

/* Beside a singularity, a stress above this share of the peak could hide a higher one. */
#define SP_RIVAL_SHARE 0.8

/* The share of an element's error that may add to its highest stress. */
#define SP_OVERTAKING_SHARE 0.4

typedef struct {
    sp_trial trial; /* its load is the subcase; its holds last only while it is taken */
    const sp_solution *previous; /* NULL in the first pass */
    sp_residuals residuals, earlier;
    int *cause; /* for each vertex and edge: why it may be singular */

    /* For each element. */
    sp_extreme *extreme;
    bool *blamed;
    bool *enriched;       /* it is finer than in the pass before */
    double *error;        /* of its highest stress, in units of stress */
    double *widest_error; /* of any component of stress anywhere in it */
    double *doubt;        /* from the geometry, as a fraction */

    double typical; /* the root mean square of von Mises' stress, away from singularities */

    /* From sp_singularities_try. */
    bool *pinned;    /* for each entity: it is part of a singularity */
    int *feature_of; /* for each element: the singularity that it touches, or -1 */

    /* From sp_flanks_find, for each element. */
    bool *flank;   /* its highest stress lies on the way up to a singularity */
    bool *beyond;  /* in a breakout: it is no concern of the goal */
    double *reach; /* if it touches one: its highest stress on the way up to a hot spot instead */
} sp_survey;

/* Free it whether or not this succeeds. */
sp_status sp_survey_take(const sp_solution *solution, const sp_solution *previous, int subcase,
                         const sp_holds *holds, const sp_wedges *wedges, sp_survey *survey,
                         sp_error *err);

void sp_survey_free(sp_survey *survey);

/* The factor by which each step of order since the pass before has multiplied an element's
 * residuals, or 0 if there was none. */
double sp_survey_decay(const sp_survey *survey, int element);

/* The factor by which an element's error has fallen since the pass before, or 1. */
double sp_survey_fall(const sp_survey *survey, int element);

/* Whether an earlier pass bears out an element's error. */
bool sp_survey_confirms(const sp_survey *survey, int element);

/* The highest stress that the evidence allows in an element, pollution aside. */
double sp_survey_ceiling(const sp_survey *survey, int element);

#endif

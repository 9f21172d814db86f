/* All the evidence about one subcase, weighed element by element. */
#ifndef SP_ADAPT_SURVEY_H
#define SP_ADAPT_SURVEY_H

#include "adapt/extremes.h"
#include "adapt/residuals.h"

typedef struct {
    const sp_solution *solution;
    const sp_solution *previous; /* NULL in the first pass */
    int subcase;
    sp_residuals residuals;

    /* For each element. */
    sp_extreme *extreme;
    double *error;  /* of its stress, in units of stress */
    bool *enriched; /* it is finer than in the pass before */

    double typical; /* the root mean square of the stress, as a uniaxial one of equal energy */
    sp_energy energy;
    bool energy_confirmed; /* the error has fallen since the pass before */
} sp_survey;

/* Free it whether or not this succeeds. */
sp_status sp_survey_take(const sp_solution *solution, const sp_solution *previous, int subcase,
                         const sp_holds *holds, sp_survey *survey, sp_error *err);

void sp_survey_free(sp_survey *survey);

#endif

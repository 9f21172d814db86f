/* From the evidence of all subcases to the error bar of the goal. */
#ifndef SP_ADAPT_VERDICT_H
#define SP_ADAPT_VERDICT_H

#include "adapt/release.h"
#include "adapt/survey.h"

typedef struct {
    const sp_solution *solution;
    sp_goal goal;
    sp_estimate *estimate; /* with the hot spots of every subcase, and their local errors */
    sp_singularities features;
    sp_survey *survey; /* for each subcase */
    double *pollution; /* for each subcase */
    sp_release release;
} sp_study;

/* Complete the estimate, and the pass's values, errors and verdict. */
sp_status sp_verdict_reach(const sp_study *study, sp_pass *pass, sp_error *err);

#endif

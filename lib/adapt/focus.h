/* Which hills of a breakout's stress may hold its peak. */
#ifndef SP_ADAPT_FOCUS_H
#define SP_ADAPT_FOCUS_H

#include "adapt/survey.h"

/* `summit_of` names the hill of each element, or is -1. Set it to -1 for the elements that do not
 * count, and mark them in the survey as `beyond` and on a flank. */
sp_status sp_focus_hills(sp_survey *survey, int *summit_of, sp_error *err);

#endif

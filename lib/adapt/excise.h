/* Turning a solved model into the breakout of a region. */
#ifndef SP_ADAPT_EXCISE_H
#define SP_ADAPT_EXCISE_H

#include "physics/solution.h"

/* Cut the model of `global` down to the elements that are `kept`, and drive its cut with that
 * solution, which is then only fit to be closed. */
sp_status sp_excise(const sp_solution *global, const bool *kept, sp_model *model, sp_error *err);

#endif

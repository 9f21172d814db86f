/* The error of a subcase in the energy norm. */
#ifndef SP_ADAPT_ENERGY_H
#define SP_ADAPT_ENERGY_H

#include "adapt/survey.h"

/* Raise each element's indicator to its share of the error. `thorough` asks for the element
 * residual method, which costs about an assembly, in place of the jumps. */
sp_energy sp_energy_error(const sp_survey *survey, bool thorough, sp_indicator *indicators,
                          sp_error *err);

#endif

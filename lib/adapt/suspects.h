/* Where theory says that the stress may be infinite, from the shape, supports and loads alone. */
#ifndef SP_ADAPT_SUSPECTS_H
#define SP_ADAPT_SUSPECTS_H

#include "adapt/extremes.h"
#include "adapt/wedges.h"

/* For each vertex and edge of the mesh, an sp_cause. The caller frees it; NULL after a failure.
 * The stresses in `extreme` tell which loads and reactions are too small to count. */
int *sp_suspects_find(const sp_solution *solution, int subcase, const sp_holds *holds,
                      const sp_wedges *wedges, const sp_extreme *extreme, sp_error *err);

#endif

/* Supports and enforced values for the new nodes of a subdivision. */
#ifndef SP_ADAPT_SUBDIVIDE_SUPPORTS_H
#define SP_ADAPT_SUBDIVIDE_SUPPORTS_H

#include "mesh/bisect.h"
#include "space/holds.h"

/* Hold each new node of `fine` as the edge or face that it is on was held, and choose its frame
 * to suit. `holds` are those of the coarse model, one for each support set. */
sp_status sp_supports_inherit(const sp_bisection *bisection, const sp_holds *holds, sp_model *fine,
                              sp_error *err);

/* What nodes mean for an edge or face depends on the supports nearby, so one that was not split
 * may be read differently in the fine model. Its edges are then marked in `split_edge`, since nodes
 * of its own settle the matter. Returns how many marks are new; fails if none could help. */
int sp_supports_review(const sp_bisection *bisection, const sp_holds *holds, const sp_domain *fine,
                       bool *split_edge, sp_error *err);

#endif

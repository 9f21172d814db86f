/* What ties ask of the rigid motions of the parts that they reach. */
#ifndef SP_SPACE_RIGID_TIES_H
#define SP_SPACE_RIGID_TIES_H

#include "model/domain.h"

/* Part i has the motions 6 i to 6 i + 5: t, and w for the displacement w x (x - centre) / size. */
typedef struct {
    int parts;
    const int *part_of; /* for each node; -1 for a loose one, or one of no such part */
    const double *centre;
    double size;
} sp_motions;

/* Beyond this many hubs the conditions are too dear, and the solver is left to judge. */
enum { SP_CHECKED_HUBS_MAX = 128 };

/* Add to `gram` the sum of c c' over the conditions c . motions = 0 that the ties and the supports
 * of hubs leave when the hubs move as suits the parts best. */
sp_status sp_ties_add_conditions(const sp_domain *domain, int set, const sp_motions *motions,
                                 double *gram, sp_error *err);

#endif

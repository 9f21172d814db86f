/* Singularities along the rim of a glued region. */
#ifndef SP_ADAPT_SEAMS_H
#define SP_ADAPT_SEAMS_H

#include "adapt/wedges.h"

/* Where two glued parts together make a re-entrant edge or a junction of materials, give that
 * cause to the edges of both, in `cause`, which has a place for each vertex and edge. */
void sp_judge_seams(const sp_wedges *wedges, const sp_holds *holds, int *cause);

#endif

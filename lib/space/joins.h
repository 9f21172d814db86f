/* Telling a held edge or face from one that merely joins held surfaces. */
#ifndef SP_SPACE_JOINS_H
#define SP_SPACE_JOINS_H

#include "space/holds.h"

/* `entities` lists, in rising order, the edges and faces whose nodes are all held in one
 * direction. Remove those whose nodes are all accounted for by other held surfaces. */
sp_status sp_drop_joins(const sp_holds *holds, sp_direction direction, sp_ints *entities,
                        sp_error *err);

#endif

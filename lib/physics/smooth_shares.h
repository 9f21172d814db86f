/* A total force that was divided equally among the nodes of a patch. */
#ifndef SP_PHYSICS_SMOOTH_SHARES_H
#define SP_PHYSICS_SMOOTH_SHARES_H

#include "physics/smooth_reading.h"

/* How many nodes have the same force, which goes to `share`; 0 unless nearly all do, and they are
 * too many to be meant as point loads. */
int sp_shares_count(const sp_patch *patch, double share[3]);

/* Read the shares as a uniform traction with their sum. */
void sp_shares_read(sp_patch *patch, const double share[3], sp_reading *reading);

#endif

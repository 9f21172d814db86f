/* Living under a limit on address space (ulimit -v), as batch systems set one. OpenBLAS maps large
 * buffers, and if one does not fit it tries again for ever. A program that links this file exits
 * with a message, before OpenBLAS starts, if the first buffers would not fit. */
#ifndef SP_BASE_HEADROOM_H
#define SP_BASE_HEADROOM_H

#include "base/error.h"

/* Have OpenBLAS map all that the present number of threads will need, before a model takes the
 * room. Does nothing if there is no limit. */
sp_status sp_headroom_claim(sp_error *err);

#endif

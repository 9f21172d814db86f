/* Sharing the nodes of a forest among threads, for work that flows along its branches. */
#ifndef SP_LINEAR_SUBTREES_H
#define SP_LINEAR_SUBTREES_H

#include "base/error.h"

enum { SP_TRUNK = -1 };

/* A parent comes after its children. */
typedef struct {
    int nodes;
    const int *parent; /* -1 for a root */
    const double *work;
} sp_forest;

/* Give whole subtrees to the threads, and the rest to SP_TRUNK, so that the work of the trunk
 * plus that of the busiest thread is small. `owner` has a place for each node. */
sp_status sp_subtrees_share(const sp_forest *forest, int threads, int *owner, sp_error *err);

#endif

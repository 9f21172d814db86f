/* The order of the rows in a Gauss-Seidel sweep that several threads share. */
#ifndef SP_LINEAR_PARTITION_H
#define SP_LINEAR_PARTITION_H

#include "linear/ordering.h"
#include "linear/solver.h"

/* The rows of the subdomains come first, then those of the separator, then the coarse rows in
 * their order of elimination. No block joins two subdomains. A cluster is what a group has
 * outside the coarse problem; its rows stay together. Start from { 0 }. */
typedef struct {
    int subdomains;
    int *first_cluster; /* subdomains + 2: of each subdomain, of the separator, and the end */
    int clusters;
    int *first_row; /* clusters + 1 */
    int interior;   /* the rows in subdomains */
    int fine;       /* the rows in clusters */
    int *row;       /* for each position: the row of the matrix */
    int *position;  /* for each row of the matrix */
} sp_partition;

/* Call sp_partition_clear whether or not this succeeds. */
sp_status sp_partition_find(const sp_linear_problem *problem, const sp_ordering *coarse,
                            int subdomains, sp_partition *partition, sp_error *err);

void sp_partition_clear(sp_partition *partition);

#endif

/* How well another program's displacements balance the loads at the vertices. */
#ifndef SP_EXCHANGE_RESULTS_BALANCE_H
#define SP_EXCHANGE_RESULTS_BALANCE_H

#include "physics/solution.h"

/* Forces as the linear function of a vertex takes them, which is much the same however a program
 * shares a load among corner and midside nodes. */
typedef struct {
    double load[3];
    double residual[3]; /* what the stress leaves of the load */
    double slack;       /* how large that may be in a true solution */
} sp_balance;

/* One for each node, which the caller frees. `rest` is a solution without displacement. */
sp_balance *sp_balance_find(const sp_solution *given, const sp_solution *rest, int subcase,
                            sp_error *err);

#endif

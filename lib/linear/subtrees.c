#include "linear/subtrees.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum { TRIALS = 24 };

typedef struct {
    const sp_forest *forest;
    int threads;
    double total;
    double *below; /* for each node: the work of its subtree */
    double *load;  /* for each thread */
} dealer;

/* Deal out the subtrees of at most `limit` work, each to the thread that has least so far.
 * Returns the work of the trunk plus that of the busiest thread. */
static double deal(const dealer *d, double limit, int *owner)
{
    const int *parent = d->forest->parent;
    double trunk = d->total, busiest = 0;

    for (int t = 0; t < d->threads; t++)
        d->load[t] = 0;
    for (int n = d->forest->nodes - 1; n >= 0; n--) {
        owner[n] = parent[n] < 0 ? SP_TRUNK : owner[parent[n]];
        if (owner[n] != SP_TRUNK || d->below[n] > limit)
            continue;
        int idlest = 0;
        for (int t = 1; t < d->threads; t++)
            idlest = d->load[t] < d->load[idlest] ? t : idlest;
        owner[n] = idlest;
        d->load[idlest] += d->below[n];
        trunk -= d->below[n];
        busiest = fmax(busiest, d->load[idlest]);
    }
    return trunk + busiest;
}

/* Smaller subtrees balance better but leave more in the trunk, so try a range of sizes. */
static double best_limit(const dealer *d, int *owner)
{
    double best = d->total, shortest = INFINITY;

    for (int trial = 0; trial < TRIALS; trial++) {
        double limit = d->total * pow(0.75, trial), path = deal(d, limit, owner);

        if (path < shortest) {
            shortest = path;
            best = limit;
        }
    }
    return best;
}

sp_status sp_subtrees_share(const sp_forest *forest, int threads, int *owner, sp_error *err)
{
    double *below = sp_alloc((size_t)forest->nodes + (size_t)threads, sizeof *below, err);

    if (!below)
        return SP_ENOMEM;
    dealer d = { forest, threads, 0, below, below + forest->nodes };
    for (int n = 0; n < forest->nodes; n++) {
        d.total += forest->work[n];
        below[n] += forest->work[n];
        if (forest->parent[n] >= 0)
            below[forest->parent[n]] += below[n];
    }
    deal(&d, best_limit(&d, owner), owner);
    free(below);
    return SP_OK;
}

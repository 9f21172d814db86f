#include "base/threads.h"

#include <cblas.h>
#include <omp.h>
#include <stdbool.h>

/* OpenBLAS built on OpenMP shares our pool, and is serial inside a parallel region. Built on
 * POSIX threads it has a pool of its own, which must rest while ours works. */
static bool blas_shares_pool(void)
{
    return openblas_get_parallel() == OPENBLAS_OPENMP;
}

void sp_threads_set(int count)
{
    /* OpenBLAS waits for ever if it is given fewer threads than it was promised. */
    omp_set_dynamic(0);
    if (count <= 0)
        count = omp_get_max_threads();
    omp_set_num_threads(count < omp_get_thread_limit() ? count : omp_get_thread_limit());
    if (!blas_shares_pool())
        openblas_set_num_threads(1);
}

void sp_threads_lend_to_blas(void (*job)(void *context), void *context)
{
    int budget = omp_get_max_threads();
    bool shared = blas_shares_pool();

    if (!shared)
        openblas_set_num_threads(budget);
#pragma omp teams num_teams(1) thread_limit(shared ? budget : 1)
    job(context); /* a limit on a team is the one thing that overrides a num_threads clause */
    if (!shared)
        openblas_set_num_threads(1);
}

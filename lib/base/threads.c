#include "base/threads.h"

#include <cblas.h>
#include <omp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <unistd.h>

/* OpenBLAS built on OpenMP shares our pool, and is serial inside a parallel region. Built on
 * POSIX threads it has a pool of its own, which must rest while ours works. */
static bool blas_shares_pool(void)
{
    return openblas_get_parallel() == OPENBLAS_OPENMP;
}

/* By default a thread of libgomp spins for milliseconds at each barrier. When another process
 * takes a core, it spins on the core that its partner needs, and a solve runs ten times slower.
 * And malloc has its memory faulted in by small pages, again after each large block is freed, which
 * in a virtual machine is a third of a run. Both read the cure from the environment only as they
 * are loaded. If the restart fails, all that is lost is the cure. */
void sp_threads_prepare(char **argv)
{
    static const char large_pages[] = "glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554432:"
                                      "glibc.malloc.trim_threshold=134217728";
    const char *program = (const char *)getauxval(AT_EXECFN);
    bool spins = !getenv("GOMP_SPINCOUNT") && !getenv("OMP_WAIT_POLICY") &&
                 setenv("GOMP_SPINCOUNT", "300", 1) == 0;
    bool faults = !getenv("GLIBC_TUNABLES") && !getauxval(AT_SECURE) &&
                  setenv("GLIBC_TUNABLES", large_pages, 1) == 0;

    if (program && (spins || faults))
        execv(program, argv);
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

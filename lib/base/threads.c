#include "base/threads.h"

#include <cblas.h>
#include <omp.h>

void sp_threads_set(int count)
{
    if (count > 0)
        omp_set_num_threads(count);
    sp_threads_lend_to_blas(false);
}

void sp_threads_lend_to_blas(bool lend)
{
    /* OpenBLAS built on OpenMP shares our pool, and is serial inside a parallel region. */
    if (openblas_get_parallel() != OPENBLAS_OPENMP)
        openblas_set_num_threads(lend ? omp_get_max_threads() : 1);
}

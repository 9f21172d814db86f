/* One budget of threads, shared by OpenMP and OpenBLAS so that they never compete. */
#ifndef SP_BASE_THREADS_H
#define SP_BASE_THREADS_H

#include <stdbool.h>

/* Use `count` threads; 0 keeps OpenMP's default. BLAS is left serial, for parallel loops. */
void sp_threads_set(int count);

/* Lend the threads to BLAS around a large call from serial code (true), and take them back. */
void sp_threads_lend_to_blas(bool lend);

#endif

/* One budget of threads, shared by OpenMP and OpenBLAS so that they never compete. */
#ifndef SP_BASE_THREADS_H
#define SP_BASE_THREADS_H

/* Make waiting threads sleep soon, and malloc use large pages, unless the user has chosen
 * otherwise. This may start the program again, so call it first, with the arguments of main. */
void sp_threads_prepare(char **argv);

/* Use `count` threads; 0 keeps OpenMP's default. BLAS is left serial, for parallel loops. */
void sp_threads_set(int count);

/* From serial code, run a job that makes large BLAS calls, with the threads lent to BLAS.
 * OpenMP loops in the job stay within the budget even if, as CHOLMOD's do, they ask for more. */
void sp_threads_lend_to_blas(void (*job)(void *context), void *context);

#endif

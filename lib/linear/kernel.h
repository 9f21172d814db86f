/* What the inner loops of the solvers share. */
#ifndef SP_LINEAR_KERNEL_H
#define SP_LINEAR_KERNEL_H

#include <stdlib.h> /* tells whether the C library is glibc */

/* The right-hand sides served by one pass over a matrix or a factor. */
enum { SP_BATCH = 4 };

/* Compile a static function for AVX2 with FMA as well; the loader picks what the machine runs. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define SP_KERNEL __attribute__((target_clones("arch=x86-64-v3", "default"))) static
#else
#define SP_KERNEL static
#endif

/* Part of a kernel: compiled for its caller's instruction set and constant arguments. */
#define SP_INLINE __attribute__((always_inline)) static inline

/* y += sign B x, for a block of size b. */
SP_INLINE void sp_block_add(size_t b, const double *restrict block, double sign,
                            const double *restrict x, double *restrict y)
{
    for (size_t r = 0; r < b; r++) {
        double sum = block[r * b] * x[0];

        for (size_t c = 1; c < b; c++)
            sum += block[r * b + c] * x[c];
        y[r] += sign * sum;
    }
}

/* y += sign B' x */
SP_INLINE void sp_block_add_transposed(size_t b, const double *restrict block, double sign,
                                       const double *restrict x, double *restrict y)
{
    for (size_t c = 0; c < b; c++) {
        double sum = y[c];

        for (size_t r = 0; r < b; r++)
            sum += block[r * b + c] * (sign * x[r]);
        y[c] = sum;
    }
}

#endif

/* What the inner loops of the solvers share. */
#ifndef SP_LINEAR_KERNEL_H
#define SP_LINEAR_KERNEL_H

#include <stdint.h>

#include "base/kernel.h"

/* The right-hand sides served by one pass over a matrix or a factor. */
enum { SP_BATCH = 4 };

/* The address need not be valid, so it is formed as an integer. */
SP_INLINE void sp_prefetch(const void *here, intptr_t bytes)
{
    __builtin_prefetch((const void *)((intptr_t)here + bytes));
}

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

/* y += sign B' x. The columns go two at a time, which compilers do not find for themselves. */
SP_INLINE void sp_block_add_transposed(size_t b, const double *restrict block, double sign,
                                       const double *restrict x, double *restrict y)
{
    typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

    for (size_t c = 0; c + 1 < b; c += 2) {
        pair sum = *(pair *)(y + c);

        for (size_t r = 0; r < b; r++)
            sum += *(const pair *)(block + r * b + c) * (sign * x[r]);
        *(pair *)(y + c) = sum;
    }
    for (size_t r = 0; b % 2 == 1 && r < b; r++)
        y[b - 1] += block[r * b + b - 1] * (sign * x[r]);
}

#endif

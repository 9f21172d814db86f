/* What the inner loops of the solvers share. */
#ifndef SP_LINEAR_KERNEL_H
#define SP_LINEAR_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/kernel.h"

/* The right-hand sides served by one pass over a matrix or a factor. They are interleaved in 1, 2
 * or 4 lanes: entry i of vector v is at i * lanes + v, so one instruction serves them all. */
enum { SP_BATCH = 4 };

typedef double sp_pair __attribute__((vector_size(16), aligned(8), may_alias));
typedef double sp_quad __attribute__((vector_size(32), aligned(8), may_alias));

enum { SP_AHEAD = 4096 }; /* how many bytes before it is needed a block is asked for */

/* The address need not be valid, so it is formed as an integer. */
SP_INLINE void sp_prefetch(const void *here, intptr_t bytes)
{
    __builtin_prefetch((const void *)((intptr_t)here + bytes));
}

/* y += weight x, in each lane of one entry. */
SP_INLINE void sp_lanes_add(size_t lanes, double weight, const double *x, double *y)
{
    if (lanes == 4)
        *(sp_quad *)y += weight * *(const sp_quad *)x;
    else if (lanes == 2)
        *(sp_pair *)y += weight * *(const sp_pair *)x;
    else
        *y += weight * *x;
}

/* y = weight x; they may be the same. */
SP_INLINE void sp_lanes_set(size_t lanes, double weight, const double *x, double *y)
{
    if (lanes == 4)
        *(sp_quad *)y = weight * *(const sp_quad *)x;
    else if (lanes == 2)
        *(sp_pair *)y = weight * *(const sp_pair *)x;
    else
        *y = weight * *x;
}

/* y += B x or B' x, for a block of size b. */
SP_INLINE void sp_block_add(size_t b, size_t lanes, const double *block, bool transposed,
                            const double *x, double *y)
{
    size_t down = transposed ? 1 : b, across = transposed ? b : 1;

    for (size_t r = 0; r < b; r++) {
        double sum[SP_BATCH];

        sp_lanes_set(lanes, 1, y + r * lanes, sum);
        for (size_t c = 0; c < b; c++)
            sp_lanes_add(lanes, block[r * down + c * across], x + c * lanes, sum);
        sp_lanes_set(lanes, 1, sum, y + r * lanes);
    }
}

#endif

/* Cholesky factors of small dense matrices. The lower triangle is packed by rows, and a factor
 * holds the reciprocals of its diagonal. */
#ifndef SP_LINEAR_PACKED_H
#define SP_LINEAR_PACKED_H

#include <math.h>

#include "linear/kernel.h"

/* Where a row begins; also the entries in a triangle of that size. */
SP_INLINE size_t sp_packed_row(size_t row)
{
    return row * (row + 1) / 2;
}

SP_INLINE double sp_packed_dot(size_t count, const double *a, const double *b)
{
    double sum = 0;

    if (count < 8) { /* too short to repay the summing of a vector register */
        for (size_t i = 0; i < count; i++)
            sum += a[i] * b[i];
        return sum;
    }
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* x = L^-1 x */
SP_INLINE void sp_packed_forward(size_t size, const double *factor, double *x)
{
    for (size_t i = 0; i < size; i++) {
        const double *row = factor + sp_packed_row(i);

        x[i] = (x[i] - sp_packed_dot(i, row, x)) * row[i];
    }
}

/* x = (L L')^-1 x, in each lane. */
SP_INLINE void sp_packed_solve(size_t size, size_t lanes, const double *factor, double *x)
{
    double entry[SP_BATCH];

    for (size_t i = 0; i < size; i++) {
        const double *row = factor + sp_packed_row(i);

        sp_lanes_set(lanes, 1, x + i * lanes, entry);
        for (size_t j = 0; j < i; j++)
            sp_lanes_add(lanes, -row[j], x + j * lanes, entry);
        sp_lanes_set(lanes, row[i], entry, x + i * lanes);
    }
    for (size_t i = size; i-- > 0;) {
        const double *row = factor + sp_packed_row(i);

        sp_lanes_set(lanes, row[i], x + i * lanes, entry);
        sp_lanes_set(lanes, 1, entry, x + i * lanes);
        for (size_t j = 0; j < i; j++)
            sp_lanes_add(lanes, -row[j], entry, x + j * lanes);
    }
}

/* Factor in place. Returns the rows done: `size`, unless a pivot is not positive. */
SP_INLINE size_t sp_packed_factor(size_t size, double *matrix)
{
    for (size_t i = 0; i < size; i++) {
        double *row = matrix + sp_packed_row(i);

        sp_packed_forward(i, matrix, row);
        double pivot = row[i] - sp_packed_dot(i, row, row);
        if (!(pivot > 0))
            return i;
        row[i] = 1 / sqrt(pivot);
    }
    return size;
}

#endif

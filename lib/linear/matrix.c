#include "linear/matrix.h"

#include <string.h>

#include "linear/kernel.h"

SP_INLINE void multiply(const sp_matrix *matrix, size_t b, size_t lanes, const double *x, double *y)
{
    for (size_t i = 0, width = b * lanes; i < (size_t)matrix->rows; i++) {
        double own[SP_BLOCK_MAX * SP_BATCH], sum[SP_BLOCK_MAX * SP_BATCH];

        memcpy(own, x + i * width, width * sizeof *x);
        memcpy(sum, y + i * width, width * sizeof *y);
        for (size_t k = (size_t)matrix->start[i]; k < (size_t)matrix->start[i + 1]; k++) {
            const double *block = matrix->value + k * b * b;
            size_t j = (size_t)matrix->column[k];

            sp_prefetch(block, SP_AHEAD);
            sp_block_add(b, lanes, block, false, x + j * width, sum);
            sp_block_add(b, lanes, block, true, own, y + j * width); /* lost again if j is i */
        }
        memcpy(y + i * width, sum, width * sizeof *y);
    }
}

/* The calls are one, with the commonest sizes made known to the compiler. */
SP_KERNEL void multiply_any(const sp_matrix *matrix, size_t lanes, const double *x, double *y)
{
    if (matrix->block == 3 && lanes == 2)
        multiply(matrix, 3, 2, x, y);
    else if (matrix->block == 3 && lanes == 4)
        multiply(matrix, 3, 4, x, y);
    else
        multiply(matrix, (size_t)matrix->block, lanes, x, y);
}

void sp_matrix_multiply(const sp_matrix *matrix, size_t lanes, const double *x, double *y)
{
    memset(y, 0, sp_matrix_size(matrix) * lanes * sizeof *y);
    multiply_any(matrix, lanes, x, y);
}

void sp_vector_gather(const sp_matrix *matrix, size_t lanes, const int *source, const double *from,
                      double *to)
{
    size_t b = (size_t)matrix->block * lanes;

    for (size_t i = 0; i < (size_t)matrix->rows; i++)
        for (size_t c = 0; c < b; c++)
            to[i * b + c] = from[(size_t)source[i] * b + c];
}

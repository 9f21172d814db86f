#include "linear/matrix.h"

#include <string.h>

#include "linear/kernel.h"

SP_INLINE void multiply(const sp_matrix *matrix, size_t b, const double *x, double *y)
{
    for (size_t i = 0; i < (size_t)matrix->rows; i++)
        for (size_t k = (size_t)matrix->start[i]; k < (size_t)matrix->start[i + 1]; k++) {
            const double *block = matrix->value + k * b * b;
            size_t j = (size_t)matrix->column[k];

            sp_block_add(b, block, 1, x + j * b, y + i * b);
            if (j != i)
                sp_block_add_transposed(b, block, 1, x + i * b, y + j * b);
        }
}

void sp_matrix_multiply(const sp_matrix *matrix, const double *x, double *y)
{
    memset(y, 0, sp_matrix_size(matrix) * sizeof *y);
    if (matrix->block == 3)
        multiply(matrix, 3, x, y);
    else
        multiply(matrix, (size_t)matrix->block, x, y);
}

void sp_vector_gather(const sp_matrix *matrix, const int *source, const double *from, double *to)
{
    size_t b = (size_t)matrix->block;

    for (size_t i = 0; i < (size_t)matrix->rows; i++)
        for (size_t c = 0; c < b; c++)
            to[i * b + c] = from[(size_t)source[i] * b + c];
}

/* Symmetric sparse matrices of small dense blocks. */
#ifndef SP_LINEAR_MATRIX_H
#define SP_LINEAR_MATRIX_H

#include <stddef.h>

enum { SP_BLOCK_MAX = 8 };

/* A view of arrays that someone else owns: the upper triangle, by block rows. Row i holds the
 * blocks start[i] to start[i + 1] - 1, in rising order of column, the diagonal block first.
 * Block k is value[k * block * block ...], by rows; diagonal blocks are stored whole. */
typedef struct {
    int rows;          /* of blocks */
    int block;         /* the size of a block, up to SP_BLOCK_MAX: the components of the field */
    const int *start;  /* rows + 1; start[0] need not be 0 */
    const int *column; /* for each block */
    const double *value;
} sp_matrix;

/* The number of scalar unknowns. */
static inline size_t sp_matrix_size(const sp_matrix *matrix)
{
    return (size_t)matrix->rows * (size_t)matrix->block;
}

/* y = A x for 1, 2 or 4 interleaved vectors; y is not x. A row's blocks may be in any order. */
void sp_matrix_multiply(const sp_matrix *matrix, size_t lanes, const double *x, double *y);

/* Renumber a vector: block i of `to` is block source[i] of `from`. */
void sp_vector_gather(const sp_matrix *matrix, size_t lanes, const int *source, const double *from,
                      double *to);

#endif

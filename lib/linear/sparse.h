/* Rectangular sparse matrices of small dense blocks, and their products. */
#ifndef SP_LINEAR_SPARSE_H
#define SP_LINEAR_SPARSE_H

#include "base/error.h"
#include "linear/matrix.h"

/* Laid out as an sp_matrix, but whole, and owning its arrays. Start from { 0 }; whatever fills one
 * leaves it to be cleared, also after a failure. */
typedef struct {
    int rows, columns, block;
    int *start, *column;
    double *value;
} sp_sparse;

/* The caller has set the sizes, and allocated `start` with the length of row i in start[i + 1].
 * Turn those into starts, and allocate the rest. */
sp_status sp_sparse_lay_out(sp_sparse *sparse, sp_error *err);

static inline double *sp_sparse_block(const sp_sparse *sparse, int k)
{
    return sparse->value + (size_t)k * (size_t)sparse->block * (size_t)sparse->block;
}

/* Both triangles of a symmetric matrix. */
sp_status sp_sparse_from_upper(const sp_matrix *upper, sp_sparse *whole, sp_error *err);

/* Drop what lies below the diagonal, and view the rest. */
sp_matrix sp_sparse_keep_upper(sp_sparse *square);

sp_status sp_sparse_transpose(const sp_sparse *from, sp_sparse *to, sp_error *err);

sp_status sp_sparse_product(const sp_sparse *left, const sp_sparse *right, sp_sparse *product,
                            sp_error *err);

/* y = base + weight A x, in 1, 2 or 4 lanes. `base` may be y, or NULL for zero; x is not y. */
void sp_sparse_apply(const sp_sparse *a, size_t lanes, const double *base, double weight,
                     const double *x, double *y);

void sp_sparse_clear(sp_sparse *sparse);

#endif

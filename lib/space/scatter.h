/* Adding T' K T of one element to a sparse matrix. */
#ifndef SP_SPACE_SCATTER_H
#define SP_SPACE_SCATTER_H

#include "space/pattern.h"

/* Everything is borrowed. The arrays are those of an sp_matrix. */
typedef struct {
    int block;
    const int *start, *column;
    double *value;
    const sp_constraints *constraints;
    const int *row_of;
    const sp_groups *element_rows;
} sp_scatter;

/* `matrix` is square and symmetric, with a block for each pair of the element's functions. */
void sp_scatter_element(const sp_scatter *scatter, int element, const int *functions, int count,
                        const double *matrix, sp_error *err);

/* After the last element: give each dependent unknown a diagonal entry of the usual size. */
void sp_scatter_finish(const sp_scatter *scatter, int rows);

#endif

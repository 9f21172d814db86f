/* A coarser space in which small lumps of rows move rigidly. */
#ifndef SP_LINEAR_AGGREGATES_H
#define SP_LINEAR_AGGREGATES_H

#include "linear/sparse.h"

/* Lump the rows of a symmetric matrix, and give in `basis` two block columns for each lump: the
 * `motions`, cut off to it and made orthonormal. Those hold, for each scalar row, twice as many
 * values as a block has columns, and are overwritten. A motion that a lump cannot tell from the
 * others is left zero. */
sp_status sp_aggregate(const sp_sparse *matrix, double *motions, sp_sparse *basis, sp_error *err);

#endif

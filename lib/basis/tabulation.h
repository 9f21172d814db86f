/* Shape functions evaluated once at a set of points, in every orientation, and then shared. */
#ifndef SP_BASIS_TABULATION_H
#define SP_BASIS_TABULATION_H

#include <stddef.h>

#include "base/error.h"
#include "basis/functions.h"
#include "basis/points.h"

typedef struct {
    sp_shape_kind shape;
    int order; /* the highest that is needed */
    sp_points_kind points;
    int density;
    /* 0 for points of the whole shape. Otherwise they lie on this entity, turned by
     * `orientation`, so that the elements which share it get the same points in the same order. */
    int on_entity, orientation;
} sp_tabulation_key;

typedef struct sp_tabulation {
    sp_tabulation_key key;
    int count; /* of points */
    sp_point *point;
    int first_row[SP_ENTITIES_MAX][SP_ORIENTATIONS_MAX];
    sp_dual *rows; /* for each function, its values at all the points */
    /* With SP_FITTING: for each of the interior's own functions, unturned, the weights by which
     * values at the points give its coefficient in their least-squares fit. */
    double *projector;
    struct sp_tabulation *next;
} sp_tabulation;

/* Start from { 0 }. */
typedef struct {
    sp_tabulation *_Atomic first[SP_SHAPE_COUNT][SP_DEGREE_MAX + 1][SP_ENTITIES_MAX];
} sp_tabulations;

/* The tabulation for a key, made on first use and owned by the cache. Safe from several threads.
 * NULL when out of memory. */
const sp_tabulation *sp_tabulate(sp_tabulations *cache, sp_tabulation_key key, sp_error *err);

void sp_tabulations_free(sp_tabulations *cache);

/* The row of an entity's first function; the others follow it. */
static inline const sp_dual *sp_tabulated(const sp_tabulation *table, int entity, int orientation)
{
    return table->rows + (size_t)table->first_row[entity][orientation] * (size_t)table->count;
}

#endif

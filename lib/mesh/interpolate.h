/* Fitting a field to values that are known anywhere. */
#ifndef SP_MESH_INTERPOLATE_H
#define SP_MESH_INTERPOLATE_H

#include "mesh/field.h"

/* Fill out[c * table->count + q] with component c of the wanted field at point q of the table,
 * which is on the shape of `piece`. */
typedef void sp_field_source(void *context, const sp_piece *piece, const sp_tabulation *table,
                             double *out, sp_error *err);

enum { SP_INTERPOLATED_COMPONENTS_MAX = 3 };

/* Set the coefficients of one entity, in one load, so that with those already on its rim they fit
 * the source. Done for every entity in rising order, this reproduces any field of the same orders.
 * Entities of one dimension may be done in parallel. */
void sp_field_interpolate(sp_field *field, int load, int entity, sp_field_source *source,
                          void *context, sp_error *err);

/* The same, but faster, for a source that the field can represent exactly. */
void sp_field_reproduce(sp_field *field, int load, int entity, sp_field_source *source,
                        void *context, sp_error *err);

#endif

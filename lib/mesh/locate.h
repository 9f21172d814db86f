/* From a point in space to the elements that hold it. */
#ifndef SP_MESH_LOCATE_H
#define SP_MESH_LOCATE_H

#include "mesh/mapping.h"

typedef struct {
    int element;
    double xi[3];
    double distance; /* from the point; 0 but for rounding, if the element holds it */
} sp_location;

typedef SP_LIST(sp_location) sp_locations;

/* The place in a piece that is nearest to x, starting from xi. Returns the distance. */
double sp_mapping_invert(const sp_field *mapping, const sp_piece *piece, const double x[3],
                         double xi[3]);

/* All the elements that meet at x, in rising order; the caller frees found->at. A point just
 * outside, as on a curved surface that the mesh only approximates, is moved onto the mesh with
 * a warning. One further out than a tenth of the nearest element is an error. */
sp_status sp_locate(const sp_field *mapping, const double x[3], sp_locations *found, sp_error *err);

#endif

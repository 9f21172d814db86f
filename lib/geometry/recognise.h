/* Dividing a skin into surfaces. */
#ifndef SP_GEOMETRY_RECOGNISE_H
#define SP_GEOMETRY_RECOGNISE_H

#include "geometry/atlas.h"

/* Give every facet of an empty atlas its surface and its doubt. */
sp_status sp_recognise_surfaces(sp_atlas *atlas, sp_error *err);

#endif

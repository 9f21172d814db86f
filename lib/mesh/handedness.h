/* Giving the elements of a mesh the sense that the rest of the library expects. */
#ifndef SP_MESH_HANDEDNESS_H
#define SP_MESH_HANDEDNESS_H

#include "mesh/mesh.h"

/* Whether the corners of an element enclose no volume. */
bool sp_element_is_flat(const sp_mesh *mesh, const sp_element *element);

/* Mirror the left-handed elements. One that a misplaced node has turned inside out keeps the sense
 * of its neighbours instead, so that it shows as inverted and can be untangled. */
sp_status sp_mesh_make_right_handed(sp_mesh *mesh, sp_error *err);

#endif

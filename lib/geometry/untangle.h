/* One attempt to improve a mapping around one element. */
#ifndef SP_GEOMETRY_UNTANGLE_H
#define SP_GEOMETRY_UNTANGLE_H

#include "mesh/mapping.h"

/* The highest degree of the functions that are ever changed. */
enum { SP_BENDING_ORDER = 3 };

typedef struct {
    sp_field mapping; /* with room for SP_BENDING_ORDER on every entity */
    bool *anchored;   /* from sp_anchors_find */
    double *quality;  /* of each element; kept up to date */
} sp_tangle;

typedef struct {
    int rings;   /* of neighbours whose entities move along with the element's own */
    int order;   /* 1 moves vertices, 2 also bends edges, 3 also faces */
    int density; /* of the lattice at which distortion is measured */
} sp_effort;

/* Keeps the result only if the elements that it changes are, taken together, clearly better. */
sp_status sp_untangle(sp_tangle *tangle, int element, sp_effort effort, sp_error *err);

#endif

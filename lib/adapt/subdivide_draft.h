/* A subdivided model in the making. */
#ifndef SP_ADAPT_SUBDIVIDE_DRAFT_H
#define SP_ADAPT_SUBDIVIDE_DRAFT_H

#include "mesh/bisect.h"
#include "space/holds.h"

typedef struct {
    const sp_domain *coarse;
    sp_holds *holds; /* of the coarse model, for each support set and then the rigid ties */
    sp_bisection bisection;
    sp_model model; /* the lists that change; it borrows the frames, subcases and ties */
    sp_domain fine;
} sp_draft;

/* Once it has its mesh, mapping and supports: hand down all else from the coarse model. */
sp_status sp_draft_inherit(sp_draft *d, sp_error *err);

#endif

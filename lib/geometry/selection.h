/* Picking out a part of a mesh by a word of the user's; mesh-apply(1) lists the forms. */
#ifndef SP_GEOMETRY_SELECTION_H
#define SP_GEOMETRY_SELECTION_H

#include "model/domain.h"

typedef struct {
    int dim;
    sp_ints entities; /* of that dimension, each once; never empty after a success */
} sp_selection;

/* A surface through a point ends at folds of more than `feature_angle` degrees; a negative one is
 * chosen by the mesh. Finding nothing is a failure, which says what there is. `selection` starts
 * as { 0 }, and the caller clears its list whether or not this succeeds. */
sp_status sp_select(const sp_domain *domain, const char *where, double feature_angle,
                    sp_selection *selection, sp_error *err);

/* The parts of sp_select. Each returns false, and does nothing, if `where` is not of its form. */
bool sp_select_planes(const sp_domain *domain, const char *where, sp_selection *selection,
                      sp_error *err);
bool sp_select_surface(const sp_domain *domain, const char *where, double feature_angle,
                       sp_selection *selection, sp_error *err);

#endif

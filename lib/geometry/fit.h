/* Recovering the true shape of a part from its mesh. */
#ifndef SP_GEOMETRY_FIT_H
#define SP_GEOMETRY_FIT_H

#include "model/model.h"

typedef struct {
    double feature_angle; /* in degrees; negative to choose by the mesh */
    bool keep_geometry;   /* recover nothing, and only repair invalid elements */
} sp_fit_options;

/* Give the model its mapping, surfaces and flaws, and say what was found. A model that has a
 * mapping already is left as it is: its nodes may no longer be samples of the part. */
sp_status sp_fit_geometry(sp_model *model, const sp_fit_options *options, sp_error *err);

#endif

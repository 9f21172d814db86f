/* A spread tie: the rigid motion that fits its members by weighted least squares. By virtual
 * work, a load on its node reaches each member as the member's weight times some rigid motion. */
#ifndef SP_SPACE_SPREAD_H
#define SP_SPACE_SPREAD_H

#include "space/freedoms.h"

typedef SP_LIST(sp_form) sp_forms;

/* All is borrowed. Without `sides` every member counts, and the fields may be NULL. */
typedef struct {
    const sp_model *model;
    const sp_field *numbering, *mapping;
    int tie;
    const sp_groups *members, *sides; /* the model's, by tie */
} sp_spread;

/* The motion, a translation at the tie's node and then a rotation, that carries `load` on that
 * node to the members. False if they cannot carry it. */
bool sp_spread_fit(const sp_spread *spread, const sp_form *load, double motion[6], sp_error *err);

/* Append the forces that such a motion stands for. */
sp_status sp_spread_forms(const sp_spread *spread, const double motion[6], sp_forms *forms,
                          sp_error *err);

/* Add the traction that it stands for at x on a side; `origin` is the place of the tie's node. */
void sp_spread_traction(const sp_model *model, const sp_tied_side *side, const double origin[3],
                        const double motion[6], const double x[3], double traction[3]);

#endif

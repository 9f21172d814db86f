/* Giving a model materials, supports and loads; mesh-apply(1) says what each instruction does. */
#ifndef SP_PHYSICS_APPLY_H
#define SP_PHYSICS_APPLY_H

#include "base/options.h"
#include "model/model.h"

typedef enum {
    SP_APPLY_ON,
    SP_APPLY_SUBCASE,
    /* These hold in all subcases. */
    SP_APPLY_MATERIAL,
    SP_APPLY_DENSITY,
    SP_APPLY_EXPANSION,
    SP_APPLY_REFERENCE,
    /* These hold in the subcase that they follow, or before the first in all. */
    SP_APPLY_LABEL,
    SP_APPLY_FIX,
    SP_APPLY_PRESSURE,
    SP_APPLY_TRACTION,
    SP_APPLY_FORCE,
    SP_APPLY_GRAVITY,
    SP_APPLY_TEMPERATURE
} sp_apply_action;

typedef struct {
    sp_apply_action action;
    const char *option, *text; /* as the user wrote them; borrowed */
    double value[4];           /* 0 where none was given */
    int components;            /* of a support; bit i has value[i] */
    int on;                    /* the instruction that says where, or -1 for the whole model */
    int subcase;               /* the user's id, or -1 for all */
} sp_instruction;

typedef SP_LIST(sp_instruction) sp_instructions;

/* Check and translate options whose `low` is an sp_apply_action. The caller clears the list. */
sp_status sp_instructions_parse(const sp_steps *steps, sp_instructions *list, sp_error *err);

/* Carry them out, and drop the results of the problem as it was. `feature_angle` is that of
 * sp_select. After a failure the model is only fit to be freed. */
sp_status sp_apply(sp_model *model, const sp_instructions *list, double feature_angle,
                   sp_error *err);

#endif

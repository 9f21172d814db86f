/* What the parts of sp_apply share. */
#ifndef SP_PHYSICS_APPLY_JOB_H
#define SP_PHYSICS_APPLY_JOB_H

#include "geometry/selection.h"
#include "physics/apply.h"

typedef struct {
    sp_model *model;
    const sp_instructions *list;
    sp_domain domain;
    sp_selection *selections; /* the whole model, then one for each instruction; --on fills its */
    sp_error *err;
} sp_apply_job;

static inline bool sp_changes_material(const sp_instruction *given)
{
    return given->action >= SP_APPLY_MATERIAL && given->action <= SP_APPLY_REFERENCE;
}

/* Whether an instruction is this action, in the subcase with this index. */
static inline bool sp_apply_is(const sp_apply_job *job, const sp_instruction *given,
                               sp_apply_action action, int subcase)
{
    return given->action == action &&
           (given->subcase < 0 || given->subcase == job->model->cases.subcases.at[subcase].id);
}

/* Fail, quoting the instruction. */
void sp_instruction_fail(const sp_instruction *given, sp_error *err, const char *format, ...)
    SP_PRINTF(3);

/* Where an instruction acts. Fails, and returns NULL, unless bit `dim` of `dims` is set; `needs`
 * says so in words. Also NULL after any earlier failure. */
const sp_selection *sp_apply_where(const sp_apply_job *job, const sp_instruction *given,
                                   unsigned dims, const char *needs);

bool sp_apply_has(const sp_apply_job *job, sp_apply_action action);

/* The model has a load that acts only through the constant `name`, at `offset` in a material. If
 * these instructions gave the load or a material, fail when no material has the constant, and warn
 * when some lack it. */
void sp_apply_require(const sp_apply_job *job, sp_apply_action load, size_t offset,
                      const char *name);

/* Fail unless the supports, as they will be read, hold just what the subcase's selections do.
 * Faces at the nodes that were `held_before` may be held for other reasons. */
void sp_apply_audit_supports(const sp_apply_job *job, int subcase, const bool *held_before);

/* The stages, in the order in which they run. The subcases exist before the first. */
void sp_apply_materials(sp_apply_job *job);
void sp_apply_supports(sp_apply_job *job);
void sp_apply_loads(sp_apply_job *job);
void sp_apply_temperatures(sp_apply_job *job);

#endif

/* Pressures, tractions, total forces and gravity. They add to the loads that there are. */
#include <string.h>

#include "base/vector.h"
#include "model/resultants.h"
#include "physics/apply_job.h"

static void load_sides(sp_apply_job *job, const sp_instruction *given, const sp_selection *where,
                       int subcase)
{
    const sp_topology *topology = &job->domain.topology;
    sp_side_load load = { .subcase = subcase };

    for (int corner = 0; corner < SP_COUNT(load.pressure); corner++)
        if (given->action == SP_APPLY_PRESSURE)
            load.pressure[corner] = given->value[0];
        else
            sp_copy(given->value, load.traction[corner]);
    for (int i = 0; i < where->entities.count && job->err->status == SP_OK; i++) {
        int side = where->entities.at[i];
        load.element = sp_groups_items(&topology->elements, side)[0];
        load.side = sp_topology_local(topology, load.element, side) -
                    sp_mesh_shape(topology->mesh, load.element)->first_side;
        if (given->action == SP_APPLY_PRESSURE && !sp_topology_is_boundary(topology, side))
            sp_instruction_fail(given, job->err,
                                "a face of element %d is inside the solid, where a pressure has no "
                                "direction; select the boundary only, or use --traction",
                                topology->mesh->elements.at[load.element].id);
        SP_PUSH(&job->model->cases.side_loads, job->err, load);
    }
}

static void add_force(sp_apply_job *job, const sp_instruction *given, int subcase)
{
    const sp_selection *where = sp_apply_where(job, given, 1 << 2 | 1 << 0, "a surface or point");
    sp_cases *cases = &job->model->cases;

    if (where && where->dim == 2) {
        sp_resultant total = { .first = cases->side_loads.count, .count = where->entities.count };
        sp_copy(given->value, total.force);
        SP_PUSH(&cases->resultants, job->err, total);
        load_sides(job, given, where, subcase);
    }
    for (int i = 0; where && where->dim == 0 && i < where->entities.count; i++) {
        sp_force share = { .subcase = subcase, .node = where->entities.at[i] };
        sp_add_scaled(1.0 / where->entities.count, given->value, share.force);
        SP_PUSH(&cases->forces, job->err, share);
    }
}

static void add_gravity(sp_apply_job *job, const sp_instruction *given, int subcase)
{
    const sp_selection *where = &job->selections[given->on + 1];

    if (where->dim < 3 || where->entities.count < job->model->mesh.elements.count)
        sp_instruction_fail(given, job->err,
                            "it acts on the whole model; put it before --on, or after --on all");
    for (int axis = 0; axis < 3; axis++)
        job->model->cases.subcases.at[subcase].body[axis][3] += given->value[axis];
}

static void carry_out(sp_apply_job *job, const sp_instruction *given, int subcase)
{
    if (sp_apply_is(job, given, SP_APPLY_PRESSURE, subcase) ||
        sp_apply_is(job, given, SP_APPLY_TRACTION, subcase)) {
        const sp_selection *where = sp_apply_where(job, given, 1 << 2, "a surface");
        if (where)
            load_sides(job, given, where, subcase);
    }
    if (sp_apply_is(job, given, SP_APPLY_FORCE, subcase))
        add_force(job, given, subcase);
    if (sp_apply_is(job, given, SP_APPLY_GRAVITY, subcase))
        add_gravity(job, given, subcase);
}

static bool has_body_load(const sp_cases *cases)
{
    bool loaded = false;

    for (int s = 0; s < cases->subcases.count; s++)
        for (int axis = 0; axis < 3; axis++)
            loaded |= sp_norm(cases->subcases.at[s].body[axis]) != 0 ||
                      cases->subcases.at[s].body[axis][3] != 0;
    return loaded;
}

/* bdf2mesh turns point masses into forces under the deck's own loads, and keeps no more of them. */
static void warn_of_point_masses(const sp_apply_job *job)
{
    static const char reader[] = "bdf2mesh";
    const sp_model *model = job->model;

    if (sp_apply_has(job, SP_APPLY_GRAVITY) && model->commands.count > 0 &&
        strncmp(model->commands.at, reader, strlen(reader)) == 0)
        sp_say(job->err, SP_WARNING,
               "--gravity loads the solids only; if the deck has CONM2 masses, use a GRAV card");
}

void sp_apply_loads(sp_apply_job *job)
{
    sp_cases *cases = &job->model->cases;

    for (int s = 0; s < cases->subcases.count; s++)
        for (int i = 0; i < job->list->count; i++)
            carry_out(job, &job->list->at[i], s);
    if (has_body_load(cases))
        sp_apply_require(job, SP_APPLY_GRAVITY, offsetof(sp_material, density), "density");
    if (job->err->status != SP_OK)
        return;
    warn_of_point_masses(job);
    sp_model_spread_resultants(job->model, &job->domain.geometry, job->err);
}

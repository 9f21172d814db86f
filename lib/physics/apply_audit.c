/* A model stores supports at nodes, and infers from them which faces are held. Where a face has no
 * node of its own that can go wrong, so the inference is compared with what was asked for. */
#include <stdlib.h>

#include "physics/apply_job.h"
#include "space/holds.h"

/* Set the axes along which each entity was to be held. Returns whether any was. */
static bool mark_wanted(const sp_apply_job *job, int subcase, int *axes)
{
    bool any = false;

    for (int i = 0; i < job->list->count; i++) {
        const sp_instruction *fix = &job->list->at[i];
        if (!sp_apply_is(job, fix, SP_APPLY_FIX, subcase))
            continue;
        const sp_ints *entities = &job->selections[fix->on + 1].entities;
        for (int k = 0; k < entities->count; k++)
            axes[entities->at[k]] |= fix->components;
        any = true;
    }
    return any;
}

static bool touches(const sp_topology *topology, int entity, const bool *nodes)
{
    sp_piece piece = sp_entity_piece(topology, entity);

    for (int i = 0; i < piece.shape->corners; i++)
        if (nodes[piece.entity[i]])
            return true;
    return false;
}

static void compare(const sp_apply_job *job, const sp_holds *holds, const int *axes,
                    const bool *held_before)
{
    const sp_topology *topology = &job->domain.topology;

    for (int entity = topology->first[1]; entity < topology->first[3]; entity++) {
        int wanted = __builtin_popcount((unsigned)axes[entity]);
        int found = sp_holds_at(holds, entity).count;
        bool surplus = found > wanted && sp_topology_is_boundary(topology, entity) &&
                       !touches(topology, entity, held_before);
        if (found >= wanted && !surplus)
            continue;
        int element = sp_groups_items(&topology->elements, entity)[0];
        sp_fail(job->err, SP_EINPUT,
                "%s of element %d has all its nodes on other supports, and would %s; mesh it finer "
                "or with quadratic elements",
                sp_topology_is_side(topology, entity) ? "a face" : "an edge",
                topology->mesh->elements.at[element].id,
                surplus ? "be held though it was not selected" : "not be held between them");
    }
}

void sp_apply_audit_supports(const sp_apply_job *job, int subcase, const bool *held_before)
{
    int *axes = sp_alloc_ints((size_t)sp_topology_count(&job->domain.topology), 0, job->err);
    int set = job->model->cases.subcases.at[subcase].support_set;
    sp_holds holds = { 0 };

    if (axes && mark_wanted(job, subcase, axes) &&
        sp_holds_find(&job->domain, set, &holds, job->err) == SP_OK)
        compare(job, &holds, axes, held_before);
    sp_holds_free(&holds);
    free(axes);
}

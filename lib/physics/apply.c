/* The course of sp_apply: selections, subcases, then one stage for each kind of instruction. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "mesh/mapping.h"
#include "physics/apply_job.h"

void sp_instruction_fail(const sp_instruction *given, sp_error *err, const char *format, ...)
{
    char text[sizeof err->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    sp_fail(err, SP_EINPUT, "--%s %.200s: %s", given->option, given->text, text);
}

const sp_selection *sp_apply_where(const sp_apply_job *job, const sp_instruction *given,
                                   unsigned dims, const char *needs)
{
    const sp_selection *selection = &job->selections[given->on + 1];

    if (dims >> selection->dim & 1)
        return job->err->status == SP_OK ? selection : NULL;
    if (given->on < 0)
        sp_instruction_fail(given, job->err, "it needs %s; say which with --on before it", needs);
    else
        sp_instruction_fail(given, job->err, "it needs %s, but follows --on %s, which is a %s",
                            needs, job->list->at[given->on].text,
                            sp_dimension_name(selection->dim));
    return NULL;
}

bool sp_apply_has(const sp_apply_job *job, sp_apply_action action)
{
    for (int i = 0; i < job->list->count; i++)
        if (job->list->at[i].action == action)
            return true;
    return false;
}

static void describe(const sp_apply_job *job, const char *where, const sp_selection *selection)
{
    static const char *const kinds[] = { "node(s)", "edge(s) of length", "face(s) of area",
                                         "element(s) of volume" };
    double measure = 0;
    char amount[32] = "";

    for (int i = 0; selection->dim > 0 && i < selection->entities.count; i++) {
        sp_piece piece = sp_entity_piece(&job->domain.topology, selection->entities.at[i]);
        measure += sp_piece_measure(&job->domain.geometry, &piece, job->err);
    }
    if (selection->dim > 0)
        snprintf(amount, sizeof amount, " %.7g", measure);
    sp_say(job->err, SP_DETAIL, "--on %s: %d %s%s", where, selection->entities.count,
           kinds[selection->dim], amount);
}

/* The fit rounds the outline of a patch only if the patch is held or loaded by then. */
static void warn_of_unfitted_outline(const sp_apply_job *job, const char *where,
                                     const sp_selection *selection)
{
    enum { OUTSIDE = 1, INSIDE = 2 };
    const sp_topology *topology = &job->domain.topology;
    const sp_boundary *boundary = &job->model->boundary;
    bool *selected = sp_alloc((size_t)sp_topology_count(topology), sizeof *selected, job->err);
    int *seen = sp_alloc_ints((size_t)boundary->surfaces.count, 0, job->err);
    bool cuts = false;

    for (int i = 0; selected && i < selection->entities.count; i++)
        selected[selection->entities.at[i]] = true;
    for (int i = 0; selected && seen && i < boundary->sides.count; i++) {
        const sp_surface_side *row = &boundary->sides.at[i];
        bool inside = selected[sp_topology_side(topology, row->element, row->side)];
        seen[row->surface] |= inside ? INSIDE : OUTSIDE;
        cuts |= seen[row->surface] == (INSIDE | OUTSIDE);
    }
    if (cuts)
        sp_say(job->err, SP_WARNING,
               "--on %s is part of a surface that is already fitted, so a curved outline may stay "
               "a polygon; apply it before mesh-fit-geometry or adapt",
               where);
    free(selected);
    free(seen);
}

static void select_all(sp_apply_job *job, double feature_angle)
{
    const sp_topology *topology = &job->domain.topology;

    job->selections[0].dim = topology->dim;
    for (int cell = topology->first[topology->dim]; cell < sp_topology_count(topology); cell++)
        SP_PUSH(&job->selections[0].entities, job->err, cell);
    for (int i = 0; i < job->list->count && job->err->status == SP_OK; i++) {
        const sp_instruction *given = &job->list->at[i];
        sp_selection *selection = &job->selections[i + 1];
        if (given->action != SP_APPLY_ON ||
            sp_select(&job->domain, given->text, feature_angle, selection, job->err) != SP_OK)
            continue;
        describe(job, given->text, selection);
        warn_of_unfitted_outline(job, given->text, selection);
    }
}

/* Whether the model's only subcase is there just because a model must have one. */
static bool subcase_is_spare(const sp_apply_job *job)
{
    const sp_cases *cases = &job->model->cases;
    const sp_ties *ties = &job->model->ties;
    const sp_subcase *only = cases->subcases.at;
    bool spare = cases->subcases.count == 1 && !only->thermal && !cases->forces.count &&
                 !cases->side_loads.count && !cases->enforced.count && !ties->loads.count &&
                 !ties->enforced.count;

    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 4; k++)
            spare &= only->body[i][k] == 0;
    for (int i = 0; i < job->list->count; i++)
        spare &= job->list->at[i].subcase != only->id;
    return spare;
}

static void add_subcase(sp_apply_job *job, int id)
{
    sp_cases *cases = &job->model->cases;
    sp_subcase added = { .id = id, .support_set = cases->subcases.at->support_set };

    for (int s = 0; s < cases->subcases.count; s++)
        if (cases->subcases.at[s].id == id)
            return;
    if (sp_model_support_sets(job->model) > 1)
        sp_say(job->err, SP_WARNING, "the new subcase %d starts with the supports of subcase %d",
               id, cases->subcases.at->id);
    if (subcase_is_spare(job))
        cases->subcases.at[0] = added;
    else
        SP_PUSH(&cases->subcases, job->err, added);
}

static void add_subcases(sp_apply_job *job)
{
    sp_cases *cases = &job->model->cases;

    for (int i = 0; i < job->list->count; i++)
        if (job->list->at[i].action == SP_APPLY_SUBCASE)
            add_subcase(job, job->list->at[i].subcase);
    for (int s = 0; s < cases->subcases.count; s++)
        for (int i = 0; i < job->list->count; i++)
            if (sp_apply_is(job, &job->list->at[i], SP_APPLY_LABEL, s))
                snprintf(cases->subcases.at[s].label, SP_LABEL_SIZE, "%s", job->list->at[i].text);
}

/* The passes go too: those of another problem must not confirm an estimate of this one. */
static void drop_results(sp_apply_job *job)
{
    sp_model_touch(job->model, SP_PART_CASES | SP_PART_HISTORY);
    sp_list_clear(&job->model->passes);
    sp_list_clear(&job->model->singularities);
}

sp_status sp_apply(sp_model *model, const sp_instructions *list, double feature_angle,
                   sp_error *err)
{
    static void (*const stages[])(sp_apply_job *) = {
        drop_results,      add_subcases,   sp_apply_materials,
        sp_apply_supports, sp_apply_loads, sp_apply_temperatures,
    };
    sp_apply_job job = { model, list, .err = err };

    job.selections = sp_alloc((size_t)list->count + 1, sizeof *job.selections, err);
    if (sp_domain_open(model, &job.domain, err) == SP_OK && job.selections)
        select_all(&job, feature_angle);
    for (int i = 0; i < SP_COUNT(stages) && err->status == SP_OK; i++)
        stages[i](&job);
    for (int i = 0; job.selections && i <= list->count; i++)
        sp_list_clear(&job.selections[i].entities);
    free(job.selections);
    sp_domain_close(&job.domain);
    return err->status;
}

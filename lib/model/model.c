#include "model/model.h"

#include <stdio.h>
#include <string.h>

#include "base/vector.h"
#include "model/schema.h"

static void forget_section(sp_model *model, int index)
{
    sp_section *section = &model->kept.at[index];

    sp_section_free(section);
    memmove(section, section + 1, (size_t)(--model->kept.count - index) * sizeof *section);
}

/* Forget the stored copies of `parts`, and of all that depends on `sources`. */
static void forget_sections(sp_model *model, unsigned parts, unsigned sources)
{
    for (int i = model->kept.count - 1; i >= 0; i--) {
        const sp_table *table = sp_schema_find(model->kept.at[i].name);
        if ((table && (table->part & parts)) || (model->kept.at[i].depends & sources))
            forget_section(model, i);
    }
}

void sp_model_drop(sp_model *model, unsigned parts)
{
    forget_sections(model, parts, 0);
    for (const sp_table *table = sp_schema; table->name; table++)
        if (table->part & parts)
            sp_list_clear((char *)model + table->offset);
}

void sp_model_touch(sp_model *model, unsigned parts)
{
    unsigned stale = 0;

    for (unsigned part = 1; part <= SP_PART_HISTORY; part <<= 1)
        if (sp_schema_sources(part) & parts)
            stale |= part;
    forget_sections(model, parts, parts | stale);
    sp_model_drop(model, stale);
}

void sp_model_free(sp_model *model)
{
    sp_model_drop(model, ~0U);
    while (model->kept.count > 0)
        forget_section(model, model->kept.count - 1);
    sp_list_clear(&model->kept);
}

void sp_model_clear_cut(sp_model *model)
{
    sp_cut *cut = &model->cut;

    cut->centre.count = cut->entities.count = cut->gradients.count = cut->forces.count = 0;
    cut->drive.order.count = cut->drive.value.count = cut->focus.count = 0;
}

sp_status sp_model_find_subcase(const sp_model *model, int id, int *index, sp_error *err)
{
    char known[200] = "";
    size_t used = 0;

    *index = -1;
    if (id == -1)
        return SP_OK;
    for (*index = 0; *index < model->cases.subcases.count; ++*index) {
        int other = model->cases.subcases.at[*index].id;
        if (other == id)
            return SP_OK;
        if (used < sizeof known)
            used += (size_t)snprintf(known + used, sizeof known - used, " %d", other);
    }
    return sp_fail(err, SP_EINPUT, "there is no subcase %d; the model has:%s", id, known);
}

int sp_model_support_sets(const sp_model *model)
{
    int sets = 0;

    for (int i = 0; i < model->cases.subcases.count; i++)
        sets = sp_max(sets, model->cases.subcases.at[i].support_set + 1);
    return sets;
}

const sp_subcase *sp_model_load_subcase(const sp_model *model, int load)
{
    int subcases = model->cases.subcases.count;

    return &model->cases.subcases
                .at[load < subcases ? load : model->influences.at[load - subcases]];
}

bool sp_model_has(const sp_model *model, sp_part part)
{
    if (part == SP_PART_SOLUTION) /* imported displacements with gaps are not one */
        return model->solution.order.count > 0;
    for (const sp_table *table = sp_schema; table->name; table++)
        if (table->part == part && sp_schema_rows(table, model).count > 0)
            return true;
    return false;
}

sp_status sp_model_require(const sp_model *model, sp_part part, sp_error *err)
{
    if (sp_model_has(model, part))
        return SP_OK;
    if (part == SP_PART_SYSTEM)
        return sp_fail(err, SP_EINPUT, "the model has no linear system; run assemble first");
    if (sp_model_has(model, SP_PART_SOLUTION))
        return sp_fail(err, SP_EINPUT, "the model has no error estimate; run estimate first");
    if (model->imported.count > 0)
        return sp_fail(err, SP_EINPUT,
                       "the imported displacements cover only some grids; cut a model out of "
                       "those with breakout, or import DISPLACEMENT = ALL");
    return sp_fail(err, SP_EINPUT, "the model has no solution; run %ssolve%s first",
                   sp_model_has(model, SP_PART_SYSTEM) ? "" : "assemble | ",
                   part == SP_PART_ESTIMATE ? " | estimate" : "");
}

const sp_hotspot *sp_model_peak(const sp_model *model, int subcase)
{
    for (int i = 0; i < model->estimate.hotspots.count; i++)
        if (subcase < 0 || model->estimate.hotspots.at[i].subcase == subcase)
            return &model->estimate.hotspots.at[i];
    return NULL;
}

void sp_model_retire_solution(sp_model *model)
{
    sp_stored_field solution = model->solution;

    if (solution.order.count == 0)
        return;
    model->solution = model->previous; /* for the touch to free */
    model->previous = solution;
    model->split.count = 0;
    sp_model_touch(model, SP_PART_CARRIED);
}

sp_status sp_model_set_order(sp_model *model, int order, sp_error *err)
{
    sp_model_retire_solution(model);
    sp_model_touch(model, SP_PART_ORDERS);
    if (SP_RESIZE(&model->orders, (size_t)model->mesh.elements.count, err) != SP_OK)
        return SP_ENOMEM;
    for (int e = 0; e < model->orders.count; e++)
        model->orders.at[e] = order;
    return SP_OK;
}

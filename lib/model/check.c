#include "model/check.h"

#include <math.h>

#include "model/schema.h"

enum { ROWS_IN_RUN = 4096, ROWS_FOR_THREADS = 50000 };

sp_status sp_model_damaged(const char *table, const char *fault, sp_error *err)
{
    return sp_fail(err, SP_EINPUT, "the model is damaged: section %s %s; write it again", table,
                   fault);
}

static bool values_are_valid(const sp_column *column, const void *values, size_t count, int high)
{
    bool valid = true;

    if (column->head.type == SP_TEXT)
        return ((const char *)values)[count - 1] == '\0';
    if (column->head.type == SP_REAL)
        for (size_t i = 0; i < count; i++)
            valid &= isfinite(((const double *)values)[i]);
    else
        for (size_t i = 0; i < count; i++)
            valid &= ((const int *)values)[i] >= column->low && ((const int *)values)[i] <= high;
    return valid;
}

static bool column_is_valid(const sp_model *model, const sp_table *table, const sp_column *column)
{
    sp_any_list rows = sp_schema_rows(table, model);
    int high = column->refers ? sp_schema_rows(sp_schema_find(column->refers), model).count - 1
                              : column->high;
    /* The rows of a list are checked in runs, and those of a text, which has one end, at once. */
    size_t count = (size_t)rows.count, run = column->head.type == SP_TEXT ? count + 1 : ROWS_IN_RUN;
    bool valid = true;

    if (sp_column_bytes(&column->head) != table->row_size)
        run = 1;
#pragma omp parallel for reduction(& : valid) if (count > ROWS_FOR_THREADS)
    for (size_t row = 0; row < count; row += run)
        valid &=
            values_are_valid(column, (char *)rows.at + row * table->row_size + column->offset,
                             (row + run < count ? run : count - row) * column->head.width, high);
    return valid;
}

static bool element_is_valid(const sp_element *element)
{
    const sp_shape *shape = &sp_shapes[element->shape];

    for (int i = 0; i < SP_NODES_MAX; i++) {
        int node = element->node[i];
        if (node < 0 ? i < shape->corners : i >= shape->corners + shape->edges)
            return false;
        for (int j = 0; node >= 0 && j < i; j++)
            if (element->node[j] == node)
                return false;
    }
    return true;
}

static bool elements_are_valid(const sp_mesh *mesh)
{
    bool valid = true;

#pragma omp parallel for reduction(& : valid) if (sp_mesh_is_large(mesh))
    for (int i = 0; i < mesh->elements.count; i++)
        valid &= element_is_valid(&mesh->elements.at[i]);
    return valid;
}

static sp_status check_cases(const sp_model *model, sp_error *err)
{
    const sp_cases *cases = &model->cases;

    for (int i = 0; i < cases->materials.count; i++) {
        const sp_material *material = &cases->materials.at[i];
        bool stiff = true;
        for (int k = 0; material->anisotropic && k < 6; k++)
            stiff &= material->root[k][k] > 0;
        if (!stiff || material->young <= 0 || material->poisson <= -1 || material->poisson >= 0.5)
            return sp_model_damaged("materials", "holds impossible constants", err);
    }
    for (int i = 0; i < cases->side_loads.count; i++) {
        const sp_side_load *load = &cases->side_loads.at[i];
        if (load->side >= sp_mesh_shape(&model->mesh, load->element)->sides)
            return sp_model_damaged("side_loads", "names a side that its element lacks", err);
    }
    for (int i = 0, end = 0; i < cases->resultants.count; i++) {
        const sp_resultant *total = &cases->resultants.at[i];
        if (total->first < end || total->count > cases->side_loads.count - total->first)
            return sp_model_damaged("resultants", "does not match the side loads", err);
        end = total->first + total->count;
    }
    return SP_OK;
}

static bool ties_are_valid(const sp_model *model)
{
    const sp_ties *ties = &model->ties;
    bool valid = ties->all.count > 0 || ties->hubs.count == 0;

    for (int i = 0; i < ties->hubs.count; i++)
        valid &= ties->hubs.at[i].reach > 0 &&
                 (i == 0 || ties->hubs.at[i - 1].node < ties->hubs.at[i].node);
    for (int i = 0; i < ties->sides.count; i++)
        valid &=
            ties->sides.at[i].side < sp_mesh_shape(&model->mesh, ties->sides.at[i].element)->sides;
    for (int i = 0; i < ties->loads.count; i++)
        valid &= sp_ties_hub(ties, ties->loads.at[i].node) >= 0;
    return valid;
}

static bool surface_sides_exist(const sp_model *model)
{
    for (int i = 0; i < model->boundary.sides.count; i++) {
        const sp_surface_side *given = &model->boundary.sides.at[i];
        if (given->side >= sp_mesh_shape(&model->mesh, given->element)->sides)
            return false;
    }
    return true;
}

static bool members_fit_their_groups(const sp_model *model)
{
    for (int i = 0; i < model->named.members.count; i++) {
        const sp_named_member *member = &model->named.members.at[i];
        const sp_shape *shape = sp_mesh_shape(&model->mesh, member->element);
        if (member->entity >= shape->entities ||
            sp_shapes[shape->entity[member->entity].kind].dim !=
                model->named.groups.at[member->group].dim)
            return false;
    }
    return true;
}

static bool estimate_is_whole(const sp_model *model)
{
    const sp_estimate *estimate = &model->estimate;

    return estimate->indicators.count == model->mesh.elements.count &&
           estimate->energies.count == model->cases.subcases.count && model->goal.count == 1 &&
           estimate->point.count == (model->goal.at->kind == SP_GOAL_POINT) &&
           model->passes.count > 0 && sp_model_has(model, SP_PART_SOLUTION);
}

sp_status sp_model_check(const sp_model *model, sp_error *err)
{
    const sp_mesh *mesh = &model->mesh;

    if (model->about.count != 1 || mesh->elements.count == 0 || model->cases.subcases.count == 0)
        return sp_model_damaged("about, elements or subcases", "is missing", err);
    for (const sp_table *table = sp_schema; table->name; table++)
        for (const sp_column *column = table->columns; column->head.name[0]; column++)
            if (!column_is_valid(model, table, column))
                return sp_model_damaged(table->name, "holds a value out of range", err);
    if (!elements_are_valid(mesh))
        return sp_model_damaged("elements", "has missing, surplus or repeated nodes", err);
    if (model->orders.count != 0 && model->orders.count != mesh->elements.count)
        return sp_model_damaged("orders", "does not match the elements", err);
    if (sp_model_has(model, SP_PART_ESTIMATE) && !estimate_is_whole(model))
        return sp_model_damaged("indicators", "or another of the estimate is incomplete", err);
    if (!surface_sides_exist(model))
        return sp_model_damaged("surface_sides", "names a side that its element lacks", err);
    if (!members_fit_their_groups(model))
        return sp_model_damaged("groups.members", "names an entity of the wrong kind", err);
    if (!ties_are_valid(model))
        return sp_model_damaged("hubs", "or another of the ties does not match the mesh", err);
    return check_cases(model, err);
}

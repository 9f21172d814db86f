#include "view/dump.h"

#include <string.h>

sp_status sp_dump_find(const char *name, const sp_dump_table **table, sp_error *err)
{
    const sp_dump_table *const lists[] = { sp_input_tables, sp_result_tables, sp_tie_tables,
                                           sp_group_tables, NULL };
    char known[512] = "";

    for (int i = 0; lists[i]; i++)
        for (*table = lists[i]; (*table)->name; ++*table) {
            if (name && strcmp((*table)->name, name) == 0)
                return SP_OK;
            snprintf(known + strlen(known), sizeof known - strlen(known), " %s", (*table)->name);
        }
    if (!name)
        return sp_fail(err, SP_EINPUT, "name a table, one of:%s", known);
    return sp_fail(err, SP_EINPUT, "there is no table '%s'; choose from:%s", name, known);
}

static int by_both(const void *a, const void *b)
{
    const int *p = a, *q = b;

    return sp_compare_ints(p + (*p == *q), q + (*p == *q));
}

int *sp_dump_elements_by_id(const sp_mesh *mesh, sp_error *err)
{
    size_t count = (size_t)mesh->elements.count;
    int *pairs = sp_alloc(count, 2 * sizeof *pairs, err);

    for (size_t e = 0; pairs && e < count; e++) {
        pairs[2 * e] = mesh->elements.at[e].id;
        pairs[2 * e + 1] = (int)e;
    }
    sp_sort(pairs, pairs ? count : 0, 2 * sizeof *pairs, by_both);
    for (size_t e = 0; pairs && e < count; e++)
        pairs[e] = pairs[2 * e + 1];
    return pairs;
}

sp_status sp_dump(const sp_model *model, const sp_dump_table *table, int subcase, FILE *out,
                  sp_error *err)
{
    sp_domain domain;
    sp_solution solution = { 0 };
    sp_sheet sheet = { 0 };
    /* Imported displacements are shown as they were given, with their gaps. */
    bool as_given = model->imported.count > 0 && strcmp(table->name, "displacements") == 0;
    unsigned needs = as_given ? 0 : table->needs;

    if (needs && sp_model_require(model, needs, err) != SP_OK)
        return err->status;
    if (sp_domain_open(model, &domain, err) == SP_OK && needs == SP_PART_SOLUTION)
        sp_solution_open(&domain, &solution, err);
    if (err->status == SP_OK && sp_sheet_open(&sheet, err) == SP_OK) {
        sp_sheet_header(&sheet, table->header);
        table->print(&(sp_dump_source){ model, &domain, &solution, subcase, &sheet, err });
    }
    sp_solution_close(&solution);
    sp_domain_close(&domain);
    return sp_sheet_close(&sheet, out, err);
}

bool sp_dump_subcase(const sp_dump_source *source, int subcase)
{
    if (source->subcase >= 0 && source->subcase != subcase)
        return false;
    sp_sheet_int(source->sheet, source->model->cases.subcases.at[subcase].id);
    return true;
}

void sp_dump_node(const sp_dump_source *source, int node)
{
    sp_sheet_int(source->sheet, source->model->mesh.nodes.at[node].id);
}

void sp_dump_element(const sp_dump_source *source, int element)
{
    sp_sheet_int(source->sheet, source->model->mesh.elements.at[element].id);
}

void sp_dump_nodal_row(const sp_dump_source *source, int subcase, int node, const double *values,
                       int count)
{
    if (!sp_dump_subcase(source, subcase))
        return;
    sp_dump_node(source, node);
    sp_sheet_reals(source->sheet, values, count);
    sp_sheet_end_row(source->sheet);
}

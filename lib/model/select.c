/* The schema knows which columns are indices, so a new table needs no word here. */
#include "model/select.h"

#include <stdlib.h>
#include <string.h>

#include "model/schema.h"

typedef struct {
    const char *table;
    int *index; /* the new one of each row, or -1 */
} renumbering;

enum { RENUMBERED = 3 };

static int *number_kept(const bool *kept, int count, sp_error *err)
{
    int *index = sp_alloc((size_t)count, sizeof *index, err);

    for (int i = 0, next = 0; index && i < count; i++)
        index[i] = kept[i] ? next++ : -1;
    return index;
}

static int *number_nodes(const sp_model *model, const bool *elements, const bool *ties,
                         sp_error *err)
{
    bool *kept = sp_alloc((size_t)model->mesh.nodes.count, sizeof *kept, err);

    if (!kept)
        return NULL;
    for (int e = 0; e < model->mesh.elements.count; e++)
        for (int i = 0; elements[e] && i < SP_NODES_MAX; i++)
            if (model->mesh.elements.at[e].node[i] >= 0)
                kept[model->mesh.elements.at[e].node[i]] = true;
    for (int i = 0; i < model->ties.all.count; i++)
        kept[model->ties.all.at[i].node] |= ties[i];
    for (int i = 0; i < model->ties.members.count; i++)
        kept[model->ties.members.at[i].node] |= ties[model->ties.members.at[i].tie];
    int *index = number_kept(kept, model->mesh.nodes.count, err);
    free(kept);
    return index;
}

static const int *index_of(const renumbering maps[RENUMBERED], const char *table)
{
    for (int i = 0; table && i < RENUMBERED; i++)
        if (strcmp(maps[i].table, table) == 0)
            return maps[i].index;
    return NULL;
}

/* False if the row names one that goes. */
static bool renumber_row(const sp_table *table, const renumbering maps[RENUMBERED], char *row)
{
    for (const sp_column *column = table->columns; column->head.name[0]; column++) {
        const int *index = index_of(maps, column->refers);
        int *values = (int *)(row + column->offset);
        for (size_t i = 0; index && i < column->head.width; i++) {
            if (values[i] >= 0 && index[values[i]] < 0)
                return false;
            values[i] = values[i] < 0 ? -1 : index[values[i]];
        }
    }
    return true;
}

static void select_rows(sp_model *model, const sp_table *table, const renumbering maps[RENUMBERED])
{
    sp_any_list rows = sp_schema_rows(table, model);
    const int *own = index_of(maps, table->part == SP_PART_ORDERS ? "elements" : table->name);
    size_t count = (size_t)rows.count;

    rows.count = 0;
    for (size_t i = 0; i < count; i++) {
        char *row = (char *)rows.at + i * table->row_size;
        if ((!own || own[i] >= 0) && renumber_row(table, maps, row))
            memmove((char *)rows.at + (size_t)rows.count++ * table->row_size, row, table->row_size);
    }
    memcpy((char *)model + table->offset, &rows, sizeof rows);
}

sp_status sp_model_select(sp_model *model, const bool *elements, const bool *ties, sp_error *err)
{
    const unsigned problem = SP_PART_MESH | SP_PART_GEOMETRY | SP_PART_CASES | SP_PART_ORDERS;
    const renumbering maps[RENUMBERED] = {
        { "nodes", number_nodes(model, elements, ties, err) },
        { "elements", number_kept(elements, model->mesh.elements.count, err) },
        { "ties", number_kept(ties, model->ties.all.count, err) },
    };

    if (err->status == SP_OK) {
        sp_model_touch(model, problem | SP_PART_HISTORY);
        model->passes.count = model->singularities.count = 0;
        for (const sp_table *table = sp_schema; table->name; table++)
            if (table->part & problem)
                select_rows(model, table, maps);
    }
    for (int i = 0; i < RENUMBERED; i++)
        free(maps[i].index);
    return err->status;
}

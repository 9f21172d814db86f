#include "model/arrange.h"

#include <stdlib.h>
#include <string.h>

#include "mesh/schedule.h"
#include "model/schema.h"

static void renumber_references(sp_model *model, const sp_table *table, const int *index)
{
    sp_any_list rows = sp_schema_rows(table, model);

    for (const sp_column *column = table->columns; column->head.name[0]; column++) {
        if (!column->refers || strcmp(column->refers, "elements") != 0)
            continue;
        for (size_t i = 0; i < (size_t)rows.count; i++) {
            int *element = (int *)((char *)rows.at + i * table->row_size + column->offset);
            *element = *element < 0 ? -1 : index[*element];
        }
    }
}

/* Each swap puts one element in its place, and uses up that entry of `index`. */
static void move_elements(sp_element *elements, int count, int *index)
{
    for (int e = 0; e < count; e++)
        while (index[e] != e) {
            int to = index[e];
            sp_element displaced = elements[to];
            elements[to] = elements[e];
            elements[e] = displaced;
            index[e] = index[to];
            index[to] = to;
        }
}

sp_status sp_model_arrange(sp_model *model, sp_error *err)
{
    int count = model->mesh.elements.count, *order = sp_elements_in_space_order(&model->mesh, err);
    int *index = sp_alloc((size_t)count, sizeof *index, err);

    if (order && index) {
        for (int e = 0; e < count; e++)
            index[order[e]] = e;
        for (const sp_table *table = sp_schema; table->name; table++)
            renumber_references(model, table, index);
        move_elements(model->mesh.elements.at, count, index);
    }
    free(order);
    free(index);
    return err->status;
}

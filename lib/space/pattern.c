#include "space/pattern.h"

#include <limits.h>
#include <stdlib.h>

#include "mesh/schedule.h"
#include "model/check.h"

sp_status sp_order_rows(const sp_field *numbering, sp_ints *function, sp_error *err)
{
    const sp_topology *topology = numbering->topology;
    const sp_groups *entities = &topology->entities;
    int *order = sp_elements_in_space_order(topology->mesh, err), rows = 0;
    bool *placed = sp_alloc((size_t)sp_topology_count(topology), sizeof *placed, err);

    SP_RESIZE(function, (size_t)numbering->functions, err);
    for (int i = 0; err->status == SP_OK && i < entities->count; i++)
        for (int k = entities->start[order[i]]; k < entities->start[order[i] + 1]; k++) {
            int entity = entities->item[k];
            for (int f = numbering->first[entity];
                 !placed[entity] && f < numbering->first[entity + 1]; f++)
                function->at[rows++] = f;
            placed[entity] = true;
        }
    for (; err->status == SP_OK && rows < numbering->functions; rows++)
        function->at[rows] = rows; /* the extras */
    free(placed);
    free(order);
    return err->status;
}

int *sp_rows_of_functions(const sp_ints *function, sp_error *err)
{
    int *row_of = sp_alloc_ints((size_t)function->count, -1, err);

    for (int row = 0; row_of && row < function->count; row++) {
        int f = function->at[row];
        if (f >= function->count || row_of[f] >= 0) {
            sp_model_damaged("system.function", "is not a permutation", err);
            free(row_of);
            return NULL;
        }
        row_of[f] = row;
    }
    return row_of;
}

/* Insert a row into the sorted tail of the list, from `first` on, unless it is there. */
static void insert_row(sp_ints *rows, int first, int row, sp_error *err)
{
    int at = rows->count;

    while (at > first && rows->at[at - 1] > row)
        at--;
    if ((at > first && rows->at[at - 1] == row) || SP_PUSH(rows, err, row) != SP_OK)
        return;
    for (int k = rows->count - 1; k > at; k--)
        rows->at[k] = rows->at[k - 1];
    rows->at[at] = row;
}

static void add_function_rows(const sp_constraints *constraints, int block, const int *row_of,
                              int function, sp_ints *rows, int first, sp_error *err)
{
    bool has_free = false;

    for (int unknown = block * function; unknown < block * (function + 1); unknown++) {
        int index = constraints->rule_of[unknown];
        has_free |= index < 0;
        for (int k = 0; index >= 0 && k < constraints->rules.at[index].count; k++) {
            int master = constraints->terms.at[constraints->rules.at[index].first + k].unknown;
            insert_row(rows, first, row_of[master / block], err);
        }
    }
    if (has_free)
        insert_row(rows, first, row_of[function], err);
}

sp_status sp_element_rows(const sp_field *numbering, const sp_constraints *constraints,
                          const int *row_of, sp_groups *rows, sp_error *err)
{
    const sp_groups *entities = &numbering->topology->entities;
    sp_ints all = { 0 };

    rows->count = entities->count;
    rows->start = sp_alloc((size_t)rows->count + 1, sizeof *rows->start, err);
    sp_list_grow(&all, sizeof *all.at, err);
    for (int e = 0; err->status == SP_OK && e < rows->count; e++) {
        for (int k = entities->start[e]; k < entities->start[e + 1]; k++)
            for (int f = numbering->first[entities->item[k]];
                 f < numbering->first[entities->item[k] + 1]; f++)
                add_function_rows(constraints, numbering->components, row_of, f, &all,
                                  rows->start[e], err);
        rows->start[e + 1] = all.count;
    }
    rows->item = all.at;
    return err->status;
}

/* Visit each block of the upper triangle once, by rising column, which leaves every row sorted.
 * The block is counted in next[row] and, if `column` is given, written there. */
static void sweep_columns(const sp_groups *element_rows, const sp_groups *row_elements,
                          int *last_column, int *next, int *column)
{
    for (int j = 0; j < row_elements->count; j++) {
        last_column[j] = j;
        if (column)
            column[next[j]] = j;
        next[j]++;
        for (int k = row_elements->start[j]; k < row_elements->start[j + 1]; k++)
            for (const int *i = sp_groups_items(element_rows, row_elements->item[k]); *i < j; i++) {
                if (last_column[*i] == j)
                    continue;
                last_column[*i] = j;
                if (column)
                    column[next[*i]] = j;
                next[*i]++;
            }
    }
}

/* Turn the row lengths in `next` into starts, there and in the system, and make room. */
static sp_status lay_out_rows(int rows, int block, int *next, sp_system *system, sp_error *err)
{
    size_t blocks = (size_t)system->column.count, size = (size_t)block * (size_t)block;

    for (int i = 0; i <= rows && blocks <= INT_MAX / size; i++) {
        int length = next[i];
        next[i] = (int)blocks;
        SP_PUSH(&system->start, err, (int)blocks);
        blocks += (size_t)length;
    }
    if (blocks > INT_MAX / size || (double)(blocks * size * sizeof(double)) > sp_memory_limit())
        return sp_fail(err, SP_ENOMEM,
                       "the matrix of %d unknowns does not fit in memory; use a lower order or a "
                       "smaller model",
                       rows * block);
    SP_RESIZE(&system->column, blocks, err);
    SP_RESIZE(&system->value, blocks * size, err);
    return err->status;
}

sp_status sp_pattern_append(const sp_groups *element_rows, int block, sp_system *system,
                            sp_error *err)
{
    int rows = system->function.count;
    int *last_column = sp_alloc((size_t)rows, sizeof *last_column, err);
    int *next = sp_alloc((size_t)rows + 1, sizeof *next, err);
    sp_groups row_elements = { 0 };

    if (err->status == SP_OK && sp_groups_invert(element_rows, rows, &row_elements, err) == SP_OK) {
        sweep_columns(element_rows, &row_elements, last_column, next, NULL);
        if (lay_out_rows(rows, block, next, system, err) == SP_OK)
            sweep_columns(element_rows, &row_elements, last_column, next, system->column.at);
    }
    sp_groups_free(&row_elements);
    free(next);
    free(last_column);
    return err->status;
}

#include "basis/tabulation.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

static void free_table(sp_tabulation *table)
{
    free(table->point);
    free(table->rows);
    free(table->projector);
    free(table);
}

static sp_status place_points(sp_tabulation *table, sp_error *err)
{
    const sp_tabulation_key *key = &table->key;
    const sp_shape *shape = &sp_shapes[key->shape];
    sp_entity part = sp_oriented(&shape->entity[key->on_entity], key->orientation);
    sp_point points[SP_POINTS_MAX];

    table->count = sp_points_make(key->on_entity ? &sp_shapes[part.kind] : shape, key->points,
                                  key->density, points);
    table->point = sp_alloc((size_t)table->count, sizeof *table->point, err);
    if (!table->point)
        return SP_ENOMEM;
    for (int q = 0; q < table->count; q++) {
        table->point[q] = points[q];
        if (key->on_entity)
            sp_shape_embed(shape, &part, points[q].xi, table->point[q].xi);
    }
    return SP_OK;
}

static void fill_rows(sp_tabulation *table, int entity, int orientation)
{
    size_t count = (size_t)table->count;
    sp_dual *rows = table->rows + (size_t)table->first_row[entity][orientation] * count;
    sp_dual own[SP_OWN_FUNCTIONS_MAX];

    for (size_t q = 0; q < count; q++) {
        int functions = sp_functions_at(&sp_shapes[table->key.shape], entity, orientation,
                                        table->key.order, table->point[q].xi, own);
        for (int k = 0; k < functions; k++)
            rows[(size_t)k * count + q] = own[k];
    }
}

static sp_status evaluate(sp_tabulation *table, sp_error *err)
{
    const sp_shape *shape = &sp_shapes[table->key.shape];
    int rows = 0;

    for (int e = 0; e < shape->entities; e++)
        for (int o = 0; o < sp_orientation_count(shape->entity[e].kind); o++) {
            table->first_row[e][o] = rows;
            rows += sp_function_count(shape->entity[e].kind, table->key.order);
        }
    table->rows = sp_alloc((size_t)rows * (size_t)table->count, sizeof *table->rows, err);
    if (!table->rows)
        return SP_ENOMEM;
    for (int e = 0; e < shape->entities; e++)
        for (int o = 0; o < sp_orientation_count(shape->entity[e].kind); o++)
            fill_rows(table, e, o);
    return SP_OK;
}

/* The projector is (N W N')^-1 N W, for the interior's functions N and the weights W. These are
 * divided by the first function, a factor of all the others, so that what the fit leaves over is
 * orthogonal to plain polynomials: a support that is met in this sense does no spurious work. */
static sp_status make_projector(sp_tabulation *table, sp_error *err)
{
    int n = sp_function_count(table->key.shape, table->key.order), count = table->count;
    const sp_dual *own = sp_tabulated(table, sp_shapes[table->key.shape].entities - 1, 0);
    double *gram = sp_alloc((size_t)n * (size_t)n, sizeof *gram, err);
    double *columns = sp_alloc((size_t)n * (size_t)count, sizeof *columns, err);

    table->projector = sp_alloc((size_t)n * (size_t)count, sizeof *table->projector, err);
    if (gram && columns && table->projector) {
        for (int q = 0; q < count; q++)
            for (int i = 0; i < n; i++) {
                columns[q * n + i] =
                    table->point[q].weight * own[i * count + q].value / own[q].value;
                for (int j = 0; j < n; j++)
                    gram[i * n + j] += columns[q * n + i] * own[j * count + q].value;
            }
        if (!sp_dense_solve(n, gram, count, columns))
            sp_fail(err, SP_ESINGULAR, "too few points to fit order %d", table->key.order);
        for (int k = 0; k < n * count; k++)
            table->projector[k] = columns[k % count * n + k / count];
    }
    free(gram);
    free(columns);
    return err->status;
}

static sp_tabulation *make_table(sp_tabulation_key key, sp_error *err)
{
    sp_tabulation *table = sp_alloc(1, sizeof *table, err);

    if (!table)
        return NULL;
    table->key = key;
    if (place_points(table, err) == SP_OK && evaluate(table, err) == SP_OK &&
        (key.points != SP_FITTING || make_projector(table, err) == SP_OK))
        return table;
    free_table(table);
    return NULL;
}

static sp_tabulation *find_table(sp_tabulation *table, const sp_tabulation_key *key)
{
    while (table && memcmp(&table->key, key, sizeof *key) != 0)
        table = table->next;
    return table;
}

/* Tables are only ever added at the head of a list, so looking one up needs no lock. */
const sp_tabulation *sp_tabulate(sp_tabulations *cache, sp_tabulation_key key, sp_error *err)
{
    sp_tabulation *_Atomic *head = &cache->first[key.shape][key.order][key.on_entity];
    sp_tabulation *table = find_table(*head, &key);

    if (table)
        return table;
#pragma omp critical(sp_tabulate)
    {
        table = find_table(*head, &key);
        if (!table) {
            table = make_table(key, err);
            if (table) {
                table->next = *head;
                *head = table;
            }
        }
    }
    return table;
}

void sp_tabulations_free(sp_tabulations *cache)
{
    for (int shape = 0; shape < SP_SHAPE_COUNT; shape++)
        for (int order = 0; order <= SP_DEGREE_MAX; order++)
            for (int entity = 0; entity < SP_ENTITIES_MAX; entity++)
                while (cache->first[shape][order][entity]) {
                    sp_tabulation *table = cache->first[shape][order][entity];
                    cache->first[shape][order][entity] = table->next;
                    free_table(table);
                }
}

#include "adapt/budget.h"

#include <stdlib.h>

/* The blocks of the whole matrix: one for each two functions that share an element. */
static double count_blocks(const sp_field *numbering, int *seen_from)
{
    const sp_groups *around = &numbering->topology->elements;
    const sp_groups *entities = &numbering->topology->entities;
    const int *first = numbering->first;
    double blocks = 0;

    for (int entity = 0; entity < around->count; entity++)
        for (int k = around->start[entity]; k < around->start[entity + 1]; k++)
            for (int i = entities->start[around->item[k]]; i < entities->start[around->item[k] + 1];
                 i++) {
                int other = entities->item[i];
                if (seen_from[other] != entity)
                    blocks += (double)(first[entity + 1] - first[entity]) *
                              (first[other + 1] - first[other]);
                seen_from[other] = entity;
            }
    return blocks;
}

/* The upper triangle of each support set's matrix is held by both filters while it crosses the
 * pipe, and the solver's own copy and coarse factor of one of them come to as much again. */
double sp_pass_memory(const sp_domain *domain, int *unknowns, sp_error *err)
{
    const double per_block = 9 * sizeof(double) + sizeof(int), per_unknown_and_load = 100;
    int *seen_from = sp_alloc_ints((size_t)sp_topology_count(&domain->topology), -1, err);
    sp_field numbering = { 0 };
    double bytes = 0;

    if (sp_domain_unknowns(domain, 0, &numbering, err) == SP_OK && seen_from) {
        *unknowns = 3 * numbering.functions;
        bytes = count_blocks(&numbering, seen_from) / 2 * per_block *
                    (2 * sp_model_support_sets(domain->model) + 1) +
                per_unknown_and_load * *unknowns * sp_model_loads(domain->model);
    }
    sp_field_free(&numbering);
    free(seen_from);
    return bytes;
}

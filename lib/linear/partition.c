/* Rows that are near in number are near in space, so runs of rows make compact subdomains. */
#include "linear/partition.h"

#include <stdlib.h>

#include "base/memory.h"

enum { COARSE = -1 };

static int group_end(const sp_linear_problem *problem, int first)
{
    int end = first + 1;

    while (end < problem->matrix.rows && problem->group[end] == problem->group[first])
        end++;
    return end;
}

/* Cut the fine rows, between groups, into runs with equal numbers of blocks. */
static void cut_runs(const sp_linear_problem *problem, const sp_ordering *coarse, int runs,
                     int *part)
{
    const sp_matrix *matrix = &problem->matrix;
    double blocks = matrix->start[matrix->rows] - matrix->start[0];

    for (int first = 0, end = 0; first < matrix->rows; first = end) {
        int run = (int)((matrix->start[first] - matrix->start[0]) / blocks * runs);

        end = group_end(problem, first);
        for (int i = first; i < end; i++)
            part[i] = coarse->step[i] < 0 ? run : COARSE;
    }
}

/* A cluster that touches a later run moves to the separator. */
static void separate(const sp_linear_problem *problem, int separator, int *part)
{
    const sp_matrix *matrix = &problem->matrix;

    for (int first = 0, end = 0; first < matrix->rows; first = end) {
        bool touches = false;

        end = group_end(problem, first);
        for (int i = first; i < end; i++)
            for (int k = matrix->start[i]; part[i] != COARSE && k < matrix->start[i + 1]; k++)
                touches |= part[matrix->column[k]] > part[i];
        for (int i = first; touches && i < end; i++)
            part[i] = part[i] == COARSE ? COARSE : separator;
    }
}

static void list_part(const sp_linear_problem *problem, const int *part, int which,
                      sp_partition *partition)
{
    for (int i = 0, previous = -1; i < problem->matrix.rows; i++) {
        if (part[i] != which)
            continue;
        if (previous < 0 || previous != i - 1 || problem->group[i] != problem->group[previous])
            partition->first_row[partition->clusters++] = partition->fine;
        partition->row[partition->fine++] = previous = i;
    }
    partition->first_row[partition->clusters] = partition->fine;
    partition->first_cluster[which + 1] = partition->clusters;
}

sp_status sp_partition_find(const sp_linear_problem *problem, const sp_ordering *coarse,
                            int subdomains, sp_partition *partition, sp_error *err)
{
    size_t rows = (size_t)problem->matrix.rows;

    *partition = (sp_partition){
        .subdomains = subdomains,
        .first_cluster = sp_alloc((size_t)subdomains + 2, sizeof(int), err),
        .first_row = sp_alloc(rows + 1, sizeof(int), err),
        .row = sp_alloc(rows, sizeof(int), err),
        .position = sp_alloc(rows, sizeof(int), err),
    };
    if (!partition->first_cluster || !partition->first_row || !partition->row ||
        !partition->position)
        return SP_ENOMEM;
    int *part = partition->position; /* free until the order is known */
    cut_runs(problem, coarse, subdomains, part);
    separate(problem, subdomains, part);
    for (int which = 0; which <= subdomains; which++) {
        partition->interior = partition->fine;
        list_part(problem, part, which, partition);
    }
    for (int s = 0; s < coarse->rows; s++)
        partition->row[partition->fine + s] = coarse->row[s];
    for (int p = 0; p < problem->matrix.rows; p++)
        partition->position[partition->row[p]] = p;
    return SP_OK;
}

void sp_partition_clear(sp_partition *partition)
{
    free(partition->first_cluster);
    free(partition->first_row);
    free(partition->row);
    free(partition->position);
    *partition = (sp_partition){ 0 };
}

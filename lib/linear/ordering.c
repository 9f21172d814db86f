/* The graph that is ordered has a vertex for each block row: in 3D elasticity it has a ninth of
 * the edges of the scalar graph, and gives the same fill. */
#include "linear/ordering.h"

#include <stdlib.h>

#include "base/memory.h"
#include "linear/suitesparse.h"

/* Nested dissection takes about as long, for each edge of the graph, as this many operations of
 * the factorisation. A factor that is cheaper than that keeps its minimum degree order. */
#define DISSECTION_FLOPS 5e4

/* Number the rows that take part in their given order, and count the blocks between them. */
static void select_rows(const sp_matrix *matrix, const int *degree, int top, sp_ordering *ordering)
{
    for (int i = 0; i < matrix->rows; i++) {
        ordering->step[i] = !degree || degree[i] <= top ? ordering->rows++ : -1;
        for (int k = matrix->start[i]; ordering->step[i] >= 0 && k < matrix->start[i + 1]; k++)
            ordering->blocks += !degree || degree[matrix->column[k]] <= top;
    }
}

/* Our upper triangle by rows is CHOLMOD's lower triangle by columns. */
static cholmod_sparse *block_graph(const sp_matrix *matrix, const sp_ordering *ordering,
                                   cholmod_common *common)
{
    size_t size = (size_t)ordering->rows;
    cholmod_sparse *graph =
        cholmod_l_allocate_sparse(size, size, ordering->blocks, 1, 1, -1, CHOLMOD_PATTERN, common);

    if (!graph)
        return NULL;
    sp_index *start = graph->p, *neighbour = graph->i, count = 0;
    for (int i = 0; i < matrix->rows; i++) {
        if (ordering->step[i] < 0)
            continue;
        for (int k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            if (ordering->step[matrix->column[k]] >= 0)
                neighbour[count++] = ordering->step[matrix->column[k]];
        start[ordering->step[i] + 1] = count;
    }
    return graph;
}

/* The symbolic factor of the graph, in the better of the orders worth trying. */
static cholmod_factor *analyse(cholmod_sparse *graph, double block, sp_ordering *ordering,
                               cholmod_common *common)
{
    static const int methods[] = { CHOLMOD_AMD, CHOLMOD_METIS };
    cholmod_factor *best = NULL;

    common->supernodal = CHOLMOD_SIMPLICIAL;
    for (int m = 0; m < SP_COUNT(methods); m++) {
        common->method[0].ordering = methods[m];
        cholmod_factor *trial = cholmod_l_analyze(graph, common);
        double flops = common->fl * block * block * block;

        if (trial && (!best || flops < ordering->flops)) {
            cholmod_l_free_factor(&best, common);
            best = trial;
            ordering->flops = flops;
            ordering->entries = common->lnz * block * block;
        } else {
            cholmod_l_free_factor(&trial, common);
        }
        if (best &&
            (ordering->given || ordering->flops < DISSECTION_FLOPS * (double)ordering->blocks))
            break;
    }
    return best;
}

/* Turn the numbers of select_rows into steps: step s eliminates the number permutation[s]. */
static void adopt(const sp_index *permutation, int matrix_rows, sp_ordering *ordering)
{
    for (int s = 0; s < ordering->rows; s++)
        ordering->row[ordering->given ? s : permutation[s]] = s;
    for (int i = 0; i < matrix_rows; i++)
        if (ordering->step[i] >= 0)
            ordering->step[i] = ordering->row[ordering->step[i]];
    for (int i = 0; i < matrix_rows; i++)
        if (ordering->step[i] >= 0)
            ordering->row[ordering->step[i]] = i;
}

static sp_status find(const sp_matrix *matrix, const int *degree, int top, bool given,
                      sp_ordering *ordering, sp_error *err)
{
    double block = matrix->block;
    cholmod_common common;

    *ordering = (sp_ordering){ .given = given,
                               .row = sp_alloc((size_t)matrix->rows, sizeof(int), err),
                               .step = sp_alloc((size_t)matrix->rows, sizeof(int), err) };
    if (!ordering->row || !ordering->step)
        return SP_ENOMEM;
    select_rows(matrix, degree, top, ordering);

    sp_cholmod_start(&common);
    cholmod_sparse *graph = block_graph(matrix, ordering, &common);
    cholmod_factor *symbolic = graph ? analyse(graph, block, ordering, &common) : NULL;
    sp_status st = symbolic ? SP_OK : sp_cholmod_fail(&common, err);
    if (symbolic)
        adopt(symbolic->Perm, matrix->rows, ordering);
    cholmod_l_free_factor(&symbolic, &common);
    cholmod_l_free_sparse(&graph, &common);
    cholmod_l_finish(&common);

    /* Supernodes pad the factor by about a third; CHOLMOD's copy of the matrix has an index
     * beside each value. */
    ordering->bytes = 1.35 * 8 * ordering->entries + 16 * block * block * (double)ordering->blocks;
    return st;
}

sp_status sp_ordering_find(const sp_matrix *matrix, const int *degree, int top,
                           sp_ordering *ordering, sp_error *err)
{
    return find(matrix, degree, top, false, ordering, err);
}

sp_status sp_ordering_survey(const sp_matrix *matrix, const int *degree, int top,
                             sp_ordering *ordering, sp_error *err)
{
    return find(matrix, degree, top, true, ordering, err);
}

void sp_ordering_clear(sp_ordering *ordering)
{
    free(ordering->row);
    free(ordering->step);
    *ordering = (sp_ordering){ 0 };
}

#include "space/scatter.h"

#include <stdlib.h>

/* Add the upper triangle of a dense matrix with `size` scalar rows. Its block `at[i]`, or i if
 * `at` is NULL, belongs to rows[i]. */
static inline void add_blocks(const sp_scatter *scatter, size_t block, const int *rows,
                              const int *at, int count, const double *matrix, size_t size)
{
    for (int i = 0; i < count; i++) {
        const double *from_row = matrix + (size_t)(at ? at[i] : i) * block * size;
        size_t k = (size_t)scatter->start[rows[i]];
        for (int j = i; j < count; j++) {
            const double *from = from_row + (size_t)(at ? at[j] : j) * block;
            while (scatter->column[k] != rows[j])
                k++;
            double *to = scatter->value + k * block * block;
            for (size_t a = 0; a < block; a++)
                for (size_t b = 0; b < block; b++)
                    to[a * block + b] += from[a * size + b];
        }
    }
}

static int position(const int *rows, int count, int row)
{
    int low = 0;

    for (int high = count - 1; low < high;) {
        int middle = (low + high) / 2;
        if (rows[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Add T' A to `reduced`, where A has a row of `width` values for each unknown of the element. */
static void reduce_rows(const sp_scatter *scatter, int element, const int *functions, int count,
                        const double *a, size_t width, double *reduced)
{
    const sp_constraints *constraints = scatter->constraints;
    const int *rows = sp_groups_items(scatter->element_rows, element);
    int block = scatter->block, row_count = sp_groups_size(scatter->element_rows, element);

    for (int i = 0; i < count * block; i++, a += width) {
        sp_term self = { functions[i / block] * block + i % block, 1 };
        int index = constraints->rule_of[self.unknown];
        const sp_rule *rule = index < 0 ? NULL : &constraints->rules.at[index];
        for (int k = 0; k < (rule ? rule->count : 1); k++) {
            sp_term term = rule ? constraints->terms.at[rule->first + k] : self;
            int place = position(rows, row_count, scatter->row_of[term.unknown / block]);
            double *to = reduced + (size_t)(place * block + term.unknown % block) * width;
            for (size_t j = 0; j < width; j++)
                to[j] += term.weight * a[j];
        }
    }
}

/* T' K T = T' (T' K)' */
static void scatter_constrained(const sp_scatter *scatter, int element, const int *functions,
                                int count, const double *matrix, sp_error *err)
{
    int rows = sp_groups_size(scatter->element_rows, element);
    size_t block = (size_t)scatter->block, n = (size_t)count * block, m = (size_t)rows * block;
    double *half = sp_alloc(2 * m * n + m * m, sizeof *half, err);

    if (!half)
        return;
    double *turned = half + m * n, *reduced = turned + m * n;
    reduce_rows(scatter, element, functions, count, matrix, n, half);
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < n; j++)
            turned[j * m + i] = half[i * n + j];
    reduce_rows(scatter, element, functions, count, turned, m, reduced);
    add_blocks(scatter, block, sp_groups_items(scatter->element_rows, element), NULL, rows, reduced,
               m);
    free(half);
}

void sp_scatter_element(const sp_scatter *scatter, int element, const int *functions, int count,
                        const double *matrix, sp_error *err)
{
    const int *rows = sp_groups_items(scatter->element_rows, element);
    int at[SP_FUNCTIONS_MAX] = { 0 }, block = scatter->block;

    for (int i = 0; i < count; i++)
        for (int c = 0; c < block; c++)
            if (scatter->constraints->rule_of[functions[i] * block + c] >= 0) {
                scatter_constrained(scatter, element, functions, count, matrix, err);
                return;
            }
    for (int i = 0; i < count; i++)
        at[position(rows, count, scatter->row_of[functions[i]])] = i;
    if (block == 3) /* a constant, for the compiler to unroll */
        add_blocks(scatter, 3, rows, at, count, matrix, 3 * (size_t)count);
    else
        add_blocks(scatter, (size_t)block, rows, at, count, matrix, (size_t)block * (size_t)count);
}

static double *diagonal(const sp_scatter *scatter, int row, int component)
{
    size_t block = (size_t)scatter->block;

    return scatter->value + (size_t)scatter->start[row] * block * block +
           (size_t)component * (block + 1);
}

void sp_scatter_finish(const sp_scatter *scatter, int rows)
{
    const sp_constraints *constraints = scatter->constraints;
    double mean = 0;

    for (int row = 0; row < rows; row++)
        for (int c = 0; c < scatter->block; c++)
            mean += *diagonal(scatter, row, c) / (rows * scatter->block);
    for (int index = 0; index < constraints->rules.count; index++) {
        int unknown = constraints->rules.at[index].unknown;
        *diagonal(scatter, scatter->row_of[unknown / scatter->block], unknown % scatter->block) =
            mean > 0 ? mean : 1;
    }
}

#include "linear/sparse.h"

#include <limits.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/kernel.h"

enum { ROWS_AT_ONCE = 256 };

sp_status sp_sparse_lay_out(sp_sparse *sparse, sp_error *err)
{
    size_t blocks = 0, b = (size_t)sparse->block;

    for (int i = 0; sparse->start && i < sparse->rows; i++) {
        blocks += (size_t)sparse->start[i + 1];
        if (blocks > INT_MAX)
            return sp_fail(err, SP_ENOMEM, "a matrix has more blocks than can be numbered");
        sparse->start[i + 1] = (int)blocks;
    }
    sparse->column = sp_alloc(blocks, sizeof *sparse->column, err);
    sparse->value = sp_alloc(blocks, b * b * sizeof *sparse->value, err);
    return sparse->start && sparse->column && sparse->value ? SP_OK : SP_ENOMEM;
}

static sp_sparse empty(int rows, int columns, int block, sp_error *err)
{
    return (sp_sparse){ rows, columns, block,
                        .start = sp_alloc((size_t)rows + 1, sizeof(int), err) };
}

static void put_block(sp_sparse *to, int k, int column, const double *block, bool transposed)
{
    size_t b = (size_t)to->block, down = transposed ? 1 : b, across = transposed ? b : 1;
    double *own = sp_sparse_block(to, k);

    to->column[k] = column;
    for (size_t r = 0; r < b; r++)
        for (size_t c = 0; c < b; c++)
            own[r * b + c] = block[r * down + c * across];
}

/* Fill `to` with the transpose of `from` and, if `both`, with its blocks off the diagonal too. */
static sp_status mirror(const sp_matrix *from, bool both, sp_sparse *to, sp_error *err)
{
    size_t size = (size_t)from->block * (size_t)from->block;
    int *placed = sp_alloc((size_t)to->rows, sizeof *placed, err);

    for (int i = 0; to->start && i < from->rows; i++)
        for (int k = from->start[i]; k < from->start[i + 1]; k++) {
            to->start[from->column[k] + 1]++;
            if (both && from->column[k] != i)
                to->start[i + 1]++;
        }
    if (sp_sparse_lay_out(to, err) == SP_OK && placed)
        for (int i = 0; i < from->rows; i++)
            for (int k = from->start[i]; k < from->start[i + 1]; k++) {
                int j = from->column[k];

                put_block(to, to->start[j] + placed[j]++, i, from->value + k * size, true);
                if (both && j != i)
                    put_block(to, to->start[i] + placed[i]++, j, from->value + k * size, false);
            }
    free(placed);
    return err->status;
}

sp_status sp_sparse_from_upper(const sp_matrix *upper, sp_sparse *whole, sp_error *err)
{
    *whole = empty(upper->rows, upper->rows, upper->block, err);
    return mirror(upper, true, whole, err);
}

static sp_matrix view_of(const sp_sparse *sparse)
{
    return (sp_matrix){ sparse->rows, sparse->block, sparse->start, sparse->column, sparse->value };
}

sp_status sp_sparse_transpose(const sp_sparse *from, sp_sparse *to, sp_error *err)
{
    sp_matrix view = view_of(from);

    *to = empty(from->columns, from->rows, from->block, err);
    return mirror(&view, false, to, err);
}

sp_matrix sp_sparse_keep_upper(sp_sparse *square)
{
    for (int i = 0, k = 0, kept = 0; i < square->rows; i++) {
        for (; k < square->start[i + 1]; k++)
            if (square->column[k] >= i)
                put_block(square, kept++, square->column[k], sp_sparse_block(square, k), false);
        square->start[i + 1] = kept;
    }
    return view_of(square);
}

/* Count the columns of a row of the product, and list them if there is a `list`. Afterwards seen[j]
 * is `stamp` for each. */
static int find_columns(const sp_sparse *left, const sp_sparse *right, int i, int stamp, int *seen,
                        int *list)
{
    int count = 0;

    for (int k = left->start[i]; k < left->start[i + 1]; k++)
        for (int m = right->start[left->column[k]]; m < right->start[left->column[k] + 1]; m++) {
            if (seen[right->column[m]] == stamp)
                continue;
            seen[right->column[m]] = stamp;
            if (list)
                list[count] = right->column[m];
            count++;
        }
    return count;
}

SP_INLINE void add_product(size_t b, const double *restrict x, const double *restrict y,
                           double *restrict sum)
{
    for (size_t r = 0; r < b; r++)
        for (size_t m = 0; m < b; m++)
            for (size_t c = 0; c < b; c++)
                sum[r * b + c] += x[r * b + m] * y[m * b + c];
}

SP_KERNEL void fill_row(const sp_sparse *left, const sp_sparse *right, int i, int *place,
                        sp_sparse *product)
{
    int *list = product->column + product->start[i];
    int count = find_columns(left, right, i, -1, place, list);

    sp_sort(list, (size_t)count, sizeof *list, sp_compare_ints);
    for (int n = 0; n < count; n++)
        place[list[n]] = product->start[i] + n;
    for (int k = left->start[i]; k < left->start[i + 1]; k++)
        for (int m = right->start[left->column[k]]; m < right->start[left->column[k] + 1]; m++) {
            double *sum = sp_sparse_block(product, place[right->column[m]]);

            if (left->block == 3)
                add_product(3, sp_sparse_block(left, k), sp_sparse_block(right, m), sum);
            else
                add_product((size_t)left->block, sp_sparse_block(left, k),
                            sp_sparse_block(right, m), sum);
        }
}

sp_status sp_sparse_product(const sp_sparse *left, const sp_sparse *right, sp_sparse *product,
                            sp_error *err)
{
    size_t width = (size_t)right->columns;
    int *marks = sp_alloc((size_t)omp_get_max_threads(), width * sizeof *marks + 1, err);

    *product = empty(left->rows, right->columns, left->block, err);
    if (marks && product->start) {
#pragma omp parallel for schedule(dynamic, ROWS_AT_ONCE)
        for (int i = 0; i < left->rows; i++)
            product->start[i + 1] =
                find_columns(left, right, i, i + 1, marks + width * omp_get_thread_num(), NULL);
    }
    if (marks && sp_sparse_lay_out(product, err) == SP_OK) {
#pragma omp parallel for schedule(dynamic, ROWS_AT_ONCE)
        for (int i = 0; i < left->rows; i++)
            fill_row(left, right, i, marks + width * omp_get_thread_num(), product);
    }
    free(marks);
    return err->status;
}

typedef struct {
    const sp_sparse *a;
    const double *base, *x;
    double weight, *y;
} application;

SP_INLINE void apply_row(const application *job, size_t b, size_t lanes, size_t i)
{
    const sp_sparse *a = job->a;
    double sum[SP_BLOCK_MAX * SP_BATCH], *y = job->y + i * b * lanes;

    memset(sum, 0, b * lanes * sizeof *sum);
    for (size_t k = (size_t)a->start[i]; k < (size_t)a->start[i + 1]; k++) {
        sp_prefetch(a->value + k * b * b, SP_AHEAD);
        sp_block_add(b, lanes, a->value + k * b * b, false, job->x + a->column[k] * b * lanes, sum);
    }
    for (size_t c = 0; c < b * lanes; c += lanes) {
        sp_lanes_set(lanes, job->weight, sum + c, sum + c);
        if (job->base)
            sp_lanes_add(lanes, 1, job->base + i * b * lanes + c, sum + c);
        sp_lanes_set(lanes, 1, sum + c, y + c);
    }
}

/* The calls are one, with the commonest sizes made known to the compiler. */
SP_KERNEL void apply_rows(const application *job, size_t lanes, int first, int end)
{
    for (size_t i = (size_t)first; i < (size_t)end; i++)
        if (job->a->block == 3 && lanes == 2)
            apply_row(job, 3, 2, i);
        else if (job->a->block == 3 && lanes == 4)
            apply_row(job, 3, 4, i);
        else
            apply_row(job, (size_t)job->a->block, lanes, i);
}

void sp_sparse_apply(const sp_sparse *a, size_t lanes, const double *base, double weight,
                     const double *x, double *y)
{
    const application job = { a, base, x, weight, y };

#pragma omp parallel for schedule(static) if (a->rows > 4 * ROWS_AT_ONCE)
    for (int first = 0; first < a->rows; first += ROWS_AT_ONCE)
        apply_rows(&job, lanes, first, sp_min(first + ROWS_AT_ONCE, a->rows));
}

void sp_sparse_clear(sp_sparse *sparse)
{
    free(sparse->start);
    free(sparse->column);
    free(sparse->value);
    *sparse = (sp_sparse){ 0 };
}

/* Subtrees of the elimination tree are independent, so each thread takes some. What is left, the
 * trunk, is solved by one thread. On the way up each thread sums its updates of the trunk in a
 * vector of its own, and these are added in a fixed order, so results repeat. */
#include "linear/supernodes.h"

#include <omp.h>
#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/kernel.h"

enum { TRUNK = -1, PANEL = 3 };

#define SHARED_ENTRIES 2e5 /* a smaller factor is not worth waking threads for */

struct sp_supernodes {
    const cholmod_factor *factor;
    int count, threads;
    int *owner;      /* for each supernode: its thread, or TRUNK */
    int *slot;       /* for each column: its place among those of the trunk, or -1 */
    size_t trunk;    /* columns in the trunk */
    size_t tallest;  /* the most rows of any supernode */
    double *updates; /* threads x SP_BATCH x trunk; zero between solves */
    double *dense;   /* threads x SP_BATCH x tallest */
};

/* Columns of L with one pattern, stored as a dense array. Its first rows are those columns. */
typedef struct {
    int width, height;
    const sp_index *row;
    const double *value; /* by columns */
} supernode;

SP_INLINE supernode supernode_at(const cholmod_factor *factor, int s)
{
    const sp_index *first = factor->super, *rows = factor->pi, *values = factor->px;

    return (supernode){ (int)(first[s + 1] - first[s]), (int)(rows[s + 1] - rows[s]),
                        (const sp_index *)factor->s + rows[s],
                        (const double *)factor->x + values[s] };
}

/* Forward substitution through `width` columns from j, in one pass over y. */
SP_INLINE void panel_forward(supernode node, int j, int width, double *restrict y)
{
    const double *column = node.value + (size_t)j * node.height;
    size_t height = (size_t)node.height;
    double solved[PANEL];

    for (int c = 0; c < width; c++) {
        for (int d = 0; d < c; d++)
            y[j + c] -= column[d * height + j + c] * solved[d];
        solved[c] = y[j + c] /= column[c * height + j + c];
    }
#pragma omp simd
    for (size_t i = (size_t)j + width; i < height; i++)
        for (int c = 0; c < width; c++)
            y[i] -= column[c * height + i] * solved[c];
}

SP_INLINE void panel_backward(supernode node, int j, int width, double *restrict y)
{
    const double *column = node.value + (size_t)j * node.height;
    size_t height = (size_t)node.height;
    double first = 0, second = 0, third = 0;

#pragma omp simd reduction(+ : first, second, third)
    for (size_t i = (size_t)j + width; i < height; i++) {
        first += column[i] * y[i];
        second += width > 1 ? column[height + i] * y[i] : 0;
        third += width > 2 ? column[2 * height + i] * y[i] : 0;
    }
    double known[PANEL] = { first, second, third };
    for (int c = width - 1; c >= 0; c--) {
        for (int d = c + 1; d < width; d++)
            known[c] += column[c * height + j + d] * y[j + d];
        y[j + c] = (y[j + c] - known[c]) / column[c * height + j + c];
    }
}

SP_INLINE void forward(const sp_supernodes *tree, int s, int count, double *const x[])
{
    supernode node = supernode_at(tree->factor, s);
    size_t thread = (size_t)sp_max(tree->owner[s], 0), stride = tree->tallest;
    double *y = tree->dense + thread * SP_BATCH * stride;
    int whole = node.width - node.width % PANEL;

    for (int v = 0; v < count; v++)
        for (int i = 0; i < node.height; i++)
            y[v * stride + i] = i < node.width ? x[v][node.row[i]] : 0;
    for (int j = 0; j < whole; j += PANEL)
        for (int v = 0; v < count; v++)
            panel_forward(node, j, PANEL, y + v * stride);
    for (int v = 0; v < count; v++, y += stride) {
        double *updates = tree->updates + (thread * SP_BATCH + v) * tree->trunk;
        int i = node.width;

        for (int j = whole; j < node.width; j++)
            panel_forward(node, j, 1, y);
        memcpy(x[v] + node.row[0], y, (size_t)node.width * sizeof *y);
        for (; i < node.height && (tree->owner[s] == TRUNK || tree->slot[node.row[i]] < 0); i++)
            x[v][node.row[i]] += y[i];
        for (; i < node.height; i++)
            updates[tree->slot[node.row[i]]] += y[i];
    }
}

SP_INLINE void backward(const sp_supernodes *tree, int s, int count, double *const x[])
{
    supernode node = supernode_at(tree->factor, s);
    size_t thread = (size_t)sp_max(tree->owner[s], 0), stride = tree->tallest;
    double *y = tree->dense + thread * SP_BATCH * stride;
    int whole = node.width - node.width % PANEL;

    for (int v = 0; v < count; v++) {
        for (int i = 0; i < node.height; i++)
            y[v * stride + i] = x[v][node.row[i]];
        for (int j = node.width - 1; j >= whole; j--)
            panel_backward(node, j, 1, y + v * stride);
    }
    for (int j = whole - PANEL; j >= 0; j -= PANEL)
        for (int v = 0; v < count; v++)
            panel_backward(node, j, PANEL, y + v * stride);
    for (int v = 0; v < count; v++)
        memcpy(x[v] + node.row[0], y + v * stride, (size_t)node.width * sizeof *y);
}

SP_KERNEL void climb(const sp_supernodes *tree, int owner, int count, double *const x[])
{
    for (int s = 0; s < tree->count; s++)
        if (tree->owner[s] == owner)
            forward(tree, s, count, x);
}

SP_KERNEL void descend(const sp_supernodes *tree, int owner, int count, double *const x[])
{
    for (int s = tree->count - 1; s >= 0; s--)
        if (tree->owner[s] == owner)
            backward(tree, s, count, x);
}

static void collect_updates(sp_supernodes *tree, int count, double *const x[])
{
    for (size_t j = 0; tree->trunk > 0 && j < tree->factor->n; j++)
        for (size_t t = 0; tree->slot[j] >= 0 && t < (size_t)tree->threads; t++)
            for (int v = 0; v < count; v++) {
                double *update = tree->updates + (t * SP_BATCH + v) * tree->trunk + tree->slot[j];

                x[v][j] += *update;
                *update = 0;
            }
}

void sp_supernodes_solve(sp_supernodes *tree, int count, double *const x[])
{
#pragma omp parallel for schedule(static, 1) if (tree->threads > 1)
    for (int t = 0; t < tree->threads; t++)
        climb(tree, t, count, x);
    collect_updates(tree, count, x);
    climb(tree, TRUNK, count, x);
    descend(tree, TRUNK, count, x);
#pragma omp parallel for schedule(static, 1) if (tree->threads > 1)
    for (int t = 0; t < tree->threads; t++)
        descend(tree, t, count, x);
}

/* The parent of a supernode holds its first row below the diagonal block; a root has -1. */
static void find_parents(sp_supernodes *tree, int *parent)
{
    int *holder = tree->slot; /* free until the trunk is known */

    for (int s = tree->count - 1; s >= 0; s--) {
        supernode node = supernode_at(tree->factor, s);

        for (int j = 0; j < node.width; j++)
            holder[node.row[j]] = s;
        parent[s] = node.height > node.width ? holder[node.row[node.width]] : -1;
    }
}

/* Deal out the subtrees of at most `limit` entries, each to the thread that has least so far.
 * Returns the entries on the longest path: the trunk's and the busiest thread's. */
static double deal(sp_supernodes *tree, const int *parent, const double *subtree, double limit,
                   double *load)
{
    double trunk = (double)tree->factor->xsize, busiest = 0;

    memset(load, 0, (size_t)tree->threads * sizeof *load);
    for (int s = tree->count - 1; s >= 0; s--) {
        tree->owner[s] = parent[s] < 0 ? TRUNK : tree->owner[parent[s]];
        if (tree->owner[s] != TRUNK || subtree[s] > limit)
            continue;
        int idlest = 0;
        for (int t = 1; t < tree->threads; t++)
            idlest = load[t] < load[idlest] ? t : idlest;
        tree->owner[s] = idlest;
        load[idlest] += subtree[s];
        trunk -= subtree[s];
        busiest = fmax(busiest, load[idlest]);
    }
    return trunk + busiest;
}

/* Smaller subtrees balance better but leave more in the trunk: try a range of sizes. */
static void choose_owners(sp_supernodes *tree, const int *parent, double *subtree, double *load)
{
    double limit = (double)tree->factor->xsize, best_limit = limit, shortest = INFINITY;

    for (int s = 0; s < tree->count; s++) {
        supernode node = supernode_at(tree->factor, s);

        subtree[s] += (double)node.width * node.height;
        if (parent[s] >= 0)
            subtree[parent[s]] += subtree[s];
    }
    for (int trial = 0; trial < 24; trial++) {
        double path = deal(tree, parent, subtree, limit, load);

        if (path < shortest) {
            shortest = path;
            best_limit = limit;
        }
        limit *= 0.75;
    }
    deal(tree, parent, subtree, best_limit, load);
}

static sp_status share_out(sp_supernodes *tree, sp_error *err)
{
    int *parent = sp_alloc((size_t)tree->count, sizeof *parent, err);
    double *subtree = sp_alloc((size_t)tree->count + tree->threads, sizeof *subtree, err);
    sp_status st = parent && subtree ? SP_OK : SP_ENOMEM;

    if (st == SP_OK) {
        find_parents(tree, parent);
        choose_owners(tree, parent, subtree, subtree + tree->count);
    }
    for (int s = 0; st == SP_OK && s < tree->count; s++) {
        supernode node = supernode_at(tree->factor, s);

        for (int j = 0; j < node.width; j++)
            tree->slot[node.row[j]] = tree->owner[s] == TRUNK ? (int)tree->trunk++ : -1;
        tree->tallest = (size_t)sp_max((int)tree->tallest, node.height);
    }
    free(parent);
    free(subtree);
    return st;
}

sp_supernodes *sp_supernodes_new(const cholmod_factor *factor, sp_error *err)
{
    sp_supernodes *tree = sp_alloc(1, sizeof *tree, err);

    if (!tree)
        return NULL;
    tree->factor = factor;
    tree->count = (int)factor->nsuper;
    tree->threads = (double)factor->xsize < SHARED_ENTRIES ? 1 : omp_get_max_threads();
    tree->owner = sp_alloc(factor->nsuper, sizeof(int), err);
    tree->slot = sp_alloc(factor->n, sizeof(int), err);
    if (tree->owner && tree->slot && share_out(tree, err) == SP_OK) {
        size_t vectors = (size_t)tree->threads * SP_BATCH;

        tree->updates = sp_alloc(vectors * tree->trunk, sizeof(double), err);
        tree->dense = sp_alloc(vectors * tree->tallest, sizeof(double), err);
    }
    if (tree->updates && tree->dense)
        return tree;
    sp_supernodes_free(tree);
    return NULL;
}

void sp_supernodes_free(sp_supernodes *tree)
{
    if (!tree)
        return;
    free(tree->owner);
    free(tree->slot);
    free(tree->updates);
    free(tree->dense);
    free(tree);
}

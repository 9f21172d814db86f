/* Subtrees of the elimination tree are independent, so each thread takes some. What is left, the
 * trunk, is solved by one thread. On the way up each thread sums its updates of the trunk in a
 * vector of its own, and these are added in a fixed order, so results repeat. */
#include "linear/supernodes.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/kernel.h"
#include "linear/panel.h"
#include "linear/subtrees.h"

enum { SHARED_ENTRIES = 200000 }; /* a smaller factor is not worth waking threads for */

/* Columns of L with one pattern. Its first rows are those columns. */
typedef struct {
    int width, height;
    int *row;
    float *value; /* its panels, one after another */
    size_t entries;
} supernode;

struct sp_supernodes {
    int count, threads;
    size_t size;
    supernode *node;
    int *rows;
    float *values;
    int *owner;      /* for each supernode: its thread, or SP_TRUNK */
    int *slot;       /* for each column: its place among those of the trunk, or -1 */
    size_t trunk;    /* columns in the trunk */
    size_t tallest;  /* the most rows of any supernode */
    double *updates; /* threads x SP_BATCH x trunk; zero between solves */
    double *dense;   /* threads x SP_BATCH x tallest */
};

SP_INLINE void forward(const sp_supernodes *tree, int s, int count, double *const x[])
{
    supernode node = tree->node[s];
    size_t thread = (size_t)sp_max(tree->owner[s], 0), stride = tree->tallest;
    double *y = tree->dense + thread * SP_BATCH * stride;

    for (int v = 0; v < count; v++) {
        memcpy(y + v * stride, x[v] + node.row[0], node.width * sizeof *y);
        memset(y + v * stride + node.width, 0, (node.height - node.width) * sizeof *y);
    }
    sp_panels_forward(node.width, node.height, node.value, count, stride, y);
    for (int v = 0; v < count; v++, y += stride) {
        double *updates = tree->updates + (thread * SP_BATCH + v) * tree->trunk;
        int i = node.width;

        memcpy(x[v] + node.row[0], y, node.width * sizeof *y);
        for (; i < node.height && (tree->owner[s] == SP_TRUNK || tree->slot[node.row[i]] < 0); i++)
            x[v][node.row[i]] += y[i];
        for (; i < node.height; i++)
            updates[tree->slot[node.row[i]]] += y[i];
    }
}

SP_INLINE void backward(const sp_supernodes *tree, int s, int count, double *const x[])
{
    supernode node = tree->node[s];
    size_t thread = (size_t)sp_max(tree->owner[s], 0), stride = tree->tallest;
    double *y = tree->dense + thread * SP_BATCH * stride;

    for (int v = 0; v < count; v++)
        for (int i = 0; i < node.height; i++)
            y[v * stride + i] = x[v][node.row[i]];
    sp_panels_backward(node.width, node.height, node.value + node.entries, count, stride, y);
    for (int v = 0; v < count; v++)
        memcpy(x[v] + node.row[0], y + v * stride, node.width * sizeof *y);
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
    for (size_t j = 0; tree->trunk > 0 && j < tree->size; j++)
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
    climb(tree, SP_TRUNK, count, x);
    descend(tree, SP_TRUNK, count, x);
#pragma omp parallel for schedule(static, 1) if (tree->threads > 1)
    for (int t = 0; t < tree->threads; t++)
        descend(tree, t, count, x);
}

static sp_status copy_factor(const cholmod_factor *factor, sp_supernodes *tree, sp_error *err)
{
    const sp_index *first_column = factor->super, *first_row = factor->pi, *row = factor->s;
    const sp_index *first_value = factor->px;
    size_t entries = 0;

    for (int s = 0; s < tree->count; s++) {
        supernode *node = &tree->node[s];

        node->width = (int)(first_column[s + 1] - first_column[s]);
        node->height = (int)(first_row[s + 1] - first_row[s]);
        node->row = tree->rows + first_row[s];
        for (int i = 0; i < node->height; i++)
            node->row[i] = (int)row[first_row[s] + i];
        entries += node->entries = sp_panels_entries(node->width, node->height);
        tree->tallest = (size_t)sp_max((int)tree->tallest, node->height);
    }
    tree->values = sp_alloc(entries, sizeof(float), err);
    if (!tree->values)
        return SP_ENOMEM;
    for (int s = 0; s < tree->count; s++)
        tree->node[s].value =
            s ? tree->node[s - 1].value + tree->node[s - 1].entries : tree->values;
#pragma omp parallel for schedule(dynamic, 16) if (tree->threads > 1)
    for (int s = 0; s < tree->count; s++)
        sp_panels_pack(tree->node[s].width, tree->node[s].height,
                       (const double *)factor->x + first_value[s], tree->node[s].value);
    return SP_OK;
}

/* The parent of a supernode holds its first row below the diagonal block. */
static void describe_forest(sp_supernodes *tree, int *parent, double *work)
{
    int *holder = tree->slot; /* free until the trunk is known */

    for (int s = tree->count - 1; s >= 0; s--) {
        supernode node = tree->node[s];

        for (int j = 0; j < node.width; j++)
            holder[node.row[j]] = s;
        parent[s] = node.height > node.width ? holder[node.row[node.width]] : -1;
        work[s] = (double)node.entries;
    }
}

static sp_status share_out(sp_supernodes *tree, sp_error *err)
{
    int *parent = sp_alloc((size_t)tree->count, sizeof *parent, err);
    double *work = sp_alloc((size_t)tree->count, sizeof *work, err);
    sp_forest forest = { tree->count, parent, work };
    sp_status st = SP_ENOMEM;

    if (parent && work) {
        describe_forest(tree, parent, work);
        st = sp_subtrees_share(&forest, tree->threads, tree->owner, err);
    }
    for (int s = 0; st == SP_OK && s < tree->count; s++)
        for (int j = 0; j < tree->node[s].width; j++)
            tree->slot[tree->node[s].row[j]] = tree->owner[s] == SP_TRUNK ? (int)tree->trunk++ : -1;
    free(parent);
    free(work);
    return st;
}

sp_supernodes *sp_supernodes_new(const cholmod_factor *factor, sp_error *err)
{
    sp_supernodes *tree = sp_alloc(1, sizeof *tree, err);

    if (!tree)
        return NULL;
    *tree = (sp_supernodes){
        .count = (int)factor->nsuper,
        .threads = factor->xsize < SHARED_ENTRIES ? 1 : omp_get_max_threads(),
        .size = factor->n,
        .node = sp_alloc(factor->nsuper, sizeof(supernode), err),
        .rows = sp_alloc(factor->ssize, sizeof(int), err),
        .owner = sp_alloc(factor->nsuper, sizeof(int), err),
        .slot = sp_alloc(factor->n, sizeof(int), err),
    };
    if (tree->node && tree->rows && tree->owner && tree->slot &&
        copy_factor(factor, tree, err) == SP_OK && share_out(tree, err) == SP_OK) {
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
    free(tree->node);
    free(tree->rows);
    free(tree->values);
    free(tree->owner);
    free(tree->slot);
    free(tree->updates);
    free(tree->dense);
    free(tree);
}

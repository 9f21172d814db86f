/* Subtrees of the elimination tree are independent, so each thread takes some. What is left, the
 * trunk, is solved by one thread. On the way up each thread sums its updates of the trunk in a
 * vector of its own, and these are added in a fixed order, so results repeat. */
#include "linear/supernodes.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/cholesky.h"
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
    double *updates; /* threads x trunk x lanes; zero between solves */
    double *dense;   /* threads x SP_BATCH x tallest */
};

typedef struct {
    size_t lanes, count;
    double *x;
} vectors;

SP_INLINE void forward(const sp_supernodes *tree, int s, vectors in)
{
    supernode node = tree->node[s];
    size_t thread = (size_t)sp_max(tree->owner[s], 0), stride = tree->tallest;
    double *y = tree->dense + thread * SP_BATCH * stride;
    double *updates = tree->updates + thread * SP_BATCH * tree->trunk;
    double *own = in.x + (size_t)node.row[0] * in.lanes;

    for (size_t v = 0; v < in.count; v++) {
        for (int i = 0; i < node.width; i++)
            y[v * stride + i] = own[i * in.lanes + v];
        memset(y + v * stride + node.width, 0, (node.height - node.width) * sizeof *y);
    }
    sp_panels_forward(node.width, node.height, node.value, in.count, stride, y);
    memset(own, 0, node.width * in.lanes * sizeof *own);
    for (int i = 0; i < node.height; i++) {
        int slot = tree->owner[s] == SP_TRUNK ? -1 : tree->slot[node.row[i]];
        double *to = slot < 0 ? in.x + node.row[i] * in.lanes : updates + slot * in.lanes;

        for (size_t v = 0; v < in.count; v++)
            to[v] += y[v * stride + i];
    }
}

SP_INLINE void backward(const sp_supernodes *tree, int s, vectors in)
{
    supernode node = tree->node[s];
    size_t thread = (size_t)sp_max(tree->owner[s], 0), stride = tree->tallest;
    double *y = tree->dense + thread * SP_BATCH * stride;

    for (int i = 0; i < node.height; i++)
        for (size_t v = 0; v < in.count; v++)
            y[v * stride + i] = in.x[node.row[i] * in.lanes + v];
    sp_panels_backward(node.width, node.height, node.value + node.entries, in.count, stride, y);
    for (int i = 0; i < node.width; i++)
        for (size_t v = 0; v < in.count; v++)
            in.x[node.row[i] * in.lanes + v] = y[v * stride + i];
}

SP_INLINE void walk(const sp_supernodes *tree, int owner, bool up, vectors in)
{
    for (int n = 0; n < tree->count; n++)
        if (up && tree->owner[n] == owner)
            forward(tree, n, in);
        else if (!up && tree->owner[tree->count - 1 - n] == owner)
            backward(tree, tree->count - 1 - n, in);
}

/* The calls are one, with the number of vectors made known to the compiler. */
SP_KERNEL void traverse(const sp_supernodes *tree, int owner, bool up, vectors in)
{
    if (in.count <= 2)
        walk(tree, owner, up, (vectors){ in.lanes, 2, in.x });
    else if (in.count == 3)
        walk(tree, owner, up, (vectors){ 4, 3, in.x });
    else
        walk(tree, owner, up, (vectors){ 4, 4, in.x });
}

static void collect_updates(sp_supernodes *tree, vectors in)
{
    for (size_t j = 0; tree->trunk > 0 && j < tree->size; j++)
        for (size_t t = 0; tree->slot[j] >= 0 && t < (size_t)tree->threads; t++) {
            double *update = tree->updates + t * SP_BATCH * tree->trunk + tree->slot[j] * in.lanes;

            sp_lanes_add(in.lanes, 1, update, in.x + j * in.lanes);
            memset(update, 0, in.lanes * sizeof *update);
        }
}

void sp_supernodes_solve(sp_supernodes *tree, size_t lanes, int count, double *x)
{
    vectors in = { lanes, (size_t)count, x };

#pragma omp parallel for schedule(static, 1) if (tree->threads > 1)
    for (int t = 0; t < tree->threads; t++)
        traverse(tree, t, true, in);
    collect_updates(tree, in);
    traverse(tree, SP_TRUNK, true, in);
    traverse(tree, SP_TRUNK, false, in);
#pragma omp parallel for schedule(static, 1) if (tree->threads > 1)
    for (int t = 0; t < tree->threads; t++)
        traverse(tree, t, false, in);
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

static sp_supernodes *round_factor(const cholmod_factor *factor, sp_error *err)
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
        size_t copies = (size_t)tree->threads * SP_BATCH;

        tree->updates = sp_alloc(copies * tree->trunk, sizeof(double), err);
        tree->dense = sp_alloc(copies * tree->tallest, sizeof(double), err);
    }
    if (tree->updates && tree->dense)
        return tree;
    sp_supernodes_free(tree);
    return NULL;
}

sp_supernodes *sp_supernodes_factor(const sp_matrix *matrix, const sp_ordering *ordering,
                                    double memory, int *failed_row, sp_error *err)
{
    sp_cholesky cholesky;
    sp_supernodes *tree = NULL;

    if (sp_cholesky_make(matrix, ordering, memory / SP_SUPERNODES_PEAK, &cholesky, failed_row,
                         err) == SP_OK)
        tree = round_factor(cholesky.factor, err);
    sp_cholesky_clear(&cholesky);
    return tree;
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

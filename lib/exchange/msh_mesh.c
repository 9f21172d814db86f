/* From the file's nodes and cells to the model's mesh. */
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "exchange/msh_reader.h"
#include "mesh/handedness.h"

/* What makes a solid the same as another, whichever way round its nodes are listed. */
typedef struct {
    int entity, node[SP_NODES_MAX];
} signature;

typedef struct {
    int id, cell;
    int original; /* the cell that this one repeats, or its own */
    signature signature;
} solid;

typedef SP_LIST(solid) solids;

static void sort_nodes(sp_msh *msh)
{
    sp_msh_node *nodes = msh->nodes.at;

    sp_sort(nodes, (size_t)msh->nodes.count, sizeof *nodes, sp_compare_ints);
    for (int n = 1; n < msh->nodes.count; n++)
        if (nodes[n].id == nodes[n - 1].id)
            sp_msh_fail(&msh->scan, nodes[n].place, "node %d is defined twice; save the mesh again",
                        nodes[n].id);
}

static int find_node(const sp_msh *msh, int id)
{
    const sp_msh_node *nodes = msh->nodes.at;

    if (msh->nodes.count == 0)
        return -1;
    int guess = id - nodes->id; /* Gmsh numbers them without gaps */
    if (guess >= 0 && guess < msh->nodes.count && nodes[guess].id == id)
        return guess;
    const sp_msh_node *found =
        bsearch(&id, nodes, (size_t)msh->nodes.count, sizeof *nodes, sp_compare_ints);
    return found ? (int)(found - nodes) : -1;
}

static bool is_solid(const sp_msh_cell *cell)
{
    return sp_shapes[cell->element.shape].dim == 3;
}

/* Turn ids into positions among the file's nodes, and mark in `row` those that solids have. */
static void look_up_nodes(const sp_msh *msh, sp_msh_cell *cell, int *row)
{
    int *node = cell->element.node;

    for (int i = 0; i < SP_NODES_MAX && node[i] >= 0; i++) {
        int id = node[i];
        node[i] = find_node(msh, id);
        if (node[i] < 0) {
            sp_msh_fail(&msh->scan, cell->place,
                        "element %d has node %d, which $Nodes lacks; save the mesh again",
                        cell->element.id, id);
            return;
        }
        for (int j = 0; is_solid(cell) && j < i; j++)
            if (node[j] == node[i])
                sp_msh_fail(&msh->scan, cell->place,
                            "element %d has node %d twice; mesh without collapsed elements",
                            cell->element.id, id);
        if (is_solid(cell))
            row[node[i]] = 0;
    }
}

static void keep_nodes_of_solids(sp_msh *msh)
{
    sp_mesh *mesh = &msh->model->mesh;
    int *row = sp_alloc_ints((size_t)msh->nodes.count, -1, msh->err);

    for (int c = 0; c < msh->cells.count && sp_msh_ok(&msh->scan); c++)
        look_up_nodes(msh, &msh->cells.at[c], row);
    for (int n = 0; n < msh->nodes.count && sp_msh_ok(&msh->scan); n++) {
        sp_node node = { .id = msh->nodes.at[n].id };
        sp_copy(msh->nodes.at[n].x, node.x);
        if (row[n] == 0 && SP_PUSH(&mesh->nodes, msh->err, node) == SP_OK)
            row[n] = mesh->nodes.count - 1;
    }
    for (int c = 0; c < msh->cells.count && sp_msh_ok(&msh->scan); c++) {
        int *node = msh->cells.at[c].element.node;
        for (int i = 0; i < SP_NODES_MAX && node[i] >= 0; i++)
            node[i] = row[node[i]];
    }
    free(row);
}

static int by_id(const void *a, const void *b)
{
    const solid *p = a, *q = b;

    return p->id != q->id ? sp_compare_ints(p, q) : sp_compare_ints(&p->cell, &q->cell);
}

static int by_signature(const void *a, const void *b)
{
    int order =
        memcmp(&((const solid *)a)->signature, &((const solid *)b)->signature, sizeof(signature));

    return order ? order : by_id(a, b);
}

/* Version 2.2 writes an element once for each of its physical groups. The lowest id is kept. */
static void find_repeats(const sp_msh *msh, solids *all)
{
    for (int i = 0; i < all->count; i++) {
        const sp_element *element = &msh->cells.at[all->at[i].cell].element;
        signature *own = &all->at[i].signature;
        own->entity = element->property;
        memcpy(own->node, element->node, sizeof own->node);
        sp_sort(own->node, SP_NODES_MAX, sizeof *own->node, sp_compare_ints);
    }
    sp_sort(all->at, (size_t)all->count, sizeof *all->at, by_signature);
    for (int i = 1; i < all->count; i++)
        if (memcmp(&all->at[i].signature, &all->at[i - 1].signature, sizeof(signature)) == 0)
            all->at[i].original = all->at[i - 1].original;
}

static void add_element(sp_msh *msh, sp_msh_cell *cell)
{
    sp_mesh *mesh = &msh->model->mesh;
    int id = cell->element.id;

    cell->solid = mesh->elements.count;
    if (cell->solid > 0 && mesh->elements.at[cell->solid - 1].id == id)
        sp_msh_fail(&msh->scan, cell->place, "element %d is defined twice; save the mesh again",
                    id);
    if (sp_element_is_flat(mesh, &cell->element))
        sp_msh_fail(&msh->scan, cell->place,
                    "the corners of element %d enclose no volume; mesh again with gmsh -optimize",
                    id);
    SP_PUSH(&mesh->elements, msh->err, cell->element);
}

void sp_msh_make_mesh(sp_msh *msh)
{
    solids all = { 0 };

    sort_nodes(msh);
    keep_nodes_of_solids(msh);
    for (int c = 0; c < msh->cells.count && sp_msh_ok(&msh->scan); c++)
        if (is_solid(&msh->cells.at[c]))
            SP_PUSH(&all, msh->err, (solid){ msh->cells.at[c].element.id, c, .original = c });
    if (msh->version == 2)
        find_repeats(msh, &all);
    sp_sort(all.at, (size_t)all.count, sizeof *all.at, by_id);
    for (int i = 0; i < all.count && sp_msh_ok(&msh->scan); i++) {
        sp_msh_cell *cell = &msh->cells.at[all.at[i].cell];
        if (all.at[i].original == all.at[i].cell)
            add_element(msh, cell);
        else
            cell->solid = msh->cells.at[all.at[i].original].solid;
    }
    free(all.at);
    if (sp_msh_ok(&msh->scan))
        sp_mesh_make_right_handed(&msh->model->mesh, msh->err);
}

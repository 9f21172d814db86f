/* Runs of neighbouring elements are coloured so that no two of one colour share a target. */
#include "mesh/schedule.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/vector.h"

enum { COLOURS = 64, BITS_PER_AXIS = 10, RUNS_WANTED = 512, RUN_LENGTH_MAX = 256 };

typedef struct {
    int key, element;
} keyed_element;

static int by_key(const void *a, const void *b)
{
    const keyed_element *p = a, *q = b;

    return p->key != q->key ? sp_compare_ints(p, q) : sp_compare_ints(&p->element, &q->element);
}

/* Morton's key: the bits of the three coordinates of the centre, interleaved. */
static int morton_key(const sp_mesh *mesh, int element, const double low[3], double extent)
{
    int corners = sp_mesh_shape(mesh, element)->corners, key = 0;
    double centre[3] = { 0 };

    for (int i = 0; i < corners; i++)
        sp_add_scaled(1.0 / corners, mesh->nodes.at[mesh->elements.at[element].node[i]].x, centre);
    for (int axis = 0; axis < 3; axis++) {
        double share = fmin(fmax((centre[axis] - low[axis]) / extent, 0), 1);
        int cell = (int)(share * ((1 << BITS_PER_AXIS) - 1));
        for (int bit = 0; bit < BITS_PER_AXIS; bit++)
            key |= (cell >> bit & 1) << (3 * bit + axis);
    }
    return key;
}

int *sp_elements_in_space_order(const sp_mesh *mesh, sp_error *err)
{
    size_t count = (size_t)mesh->elements.count;
    keyed_element *keyed = sp_alloc(count, sizeof *keyed, err);
    int *order = keyed ? sp_alloc(count, sizeof *order, err) : NULL;
    double low[3], high[3];

    sp_mesh_bounds(mesh, low, high);
    double extent = fmax(high[0] - low[0], fmax(high[1] - low[1], high[2] - low[2]));
    if (order) {
#pragma omp parallel for if (sp_mesh_is_large(mesh))
        for (int e = 0; e < mesh->elements.count; e++)
            keyed[e] = (keyed_element){ morton_key(mesh, e, low, extent), e };
        size_t rising = 1;
        while (rising < count && keyed[rising - 1].key <= keyed[rising].key)
            rising++;
        if (rising < count)
            sp_sort(keyed, count, sizeof *keyed, by_key);
        for (size_t i = 0; i < count; i++)
            order[i] = keyed[i].element;
    }
    free(keyed);
    return order;
}

/* Take the lowest colour that none of the run's targets has; COLOURS if none is left. */
static int take_colour(const sp_groups *touched, const int *run, int length, uint64_t *used)
{
    uint64_t taken = 0;
    int colour = 0;

    for (int i = 0; i < length; i++)
        for (int k = touched->start[run[i]]; k < touched->start[run[i] + 1]; k++)
            taken |= used[touched->item[k]];
    while (colour < COLOURS && (taken >> colour & 1))
        colour++;
    for (int i = 0; colour < COLOURS && i < length; i++)
        for (int k = touched->start[run[i]]; k < touched->start[run[i] + 1]; k++)
            used[touched->item[k]] |= (uint64_t)1 << colour;
    return colour;
}

sp_status sp_for_elements(const sp_mesh *mesh, const sp_groups *touched, int targets,
                          sp_element_work *work, void *context, sp_error *err)
{
    int count = mesh->elements.count, length = sp_min(1 + count / RUNS_WANTED, RUN_LENGTH_MAX);
    int runs = (count + length - 1) / length;
    int *order = sp_elements_in_space_order(mesh, err);
    int *colour = sp_alloc((size_t)runs, sizeof *colour, err);
    uint64_t *used = sp_alloc((size_t)targets, sizeof *used, err);
    sp_groups coloured = { 0 };

    for (int r = 0, first = 0; err->status == SP_OK && r < runs; r++, first += length)
        colour[r] = take_colour(touched, order + first, sp_min(length, count - first), used);
    if (err->status == SP_OK)
        sp_groups_by_key(colour, sizeof *colour, runs, COLOURS + 1, &coloured, err);
    for (int c = 0; err->status == SP_OK && c <= COLOURS; c++) {
#pragma omp parallel for schedule(dynamic) if (c < COLOURS && sp_groups_size(&coloured, c) > 1)
        for (int k = coloured.start[c]; k < coloured.start[c + 1]; k++) {
            sp_progress(err, "integrating", (double)k / runs);
            for (int i = coloured.item[k] * length;
                 i < sp_min((coloured.item[k] + 1) * length, count); i++)
                work(context, order[i], err);
        }
    }
    sp_groups_free(&coloured);
    free(used);
    free(colour);
    free(order);
    return err->status;
}

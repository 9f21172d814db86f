/* The region always grows by the nearest of the elements beside it, which wait in a binary heap. */
#include "adapt/region.h"

#include <stdlib.h>

#include "base/vector.h"

typedef struct {
    double distance;
    int element;
} candidate;

typedef struct {
    const sp_domain *domain;
    const double *x;
    SP_LIST(candidate) heap;
    bool *seen;
} front;

static void offer(front *f, int element, sp_error *err)
{
    if (f->seen[element])
        return;
    sp_piece piece = sp_element_piece(&f->domain->topology, element);
    candidate own = { sp_distance(sp_mapping_at_centre(&f->domain->geometry, &piece).x, f->x),
                      element };
    if (SP_PUSH(&f->heap, err, own) != SP_OK)
        return;
    int at = f->heap.count - 1;
    for (; at > 0 && f->heap.at[(at - 1) / 2].distance > own.distance; at = (at - 1) / 2)
        f->heap.at[at] = f->heap.at[(at - 1) / 2];
    f->heap.at[at] = own;
    f->seen[element] = true;
}

static int take_nearest(front *f)
{
    candidate *heap = f->heap.at, last = heap[--f->heap.count];
    int nearest = heap[0].element, at = 0;

    for (int child = 1; child < f->heap.count; at = child, child = 2 * at + 1) {
        child += child + 1 < f->heap.count && heap[child + 1].distance < heap[child].distance;
        if (heap[child].distance >= last.distance)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return nearest;
}

static void offer_around(front *f, int side, sp_error *err)
{
    const sp_groups *around = &f->domain->topology.elements;

    for (int k = around->start[side]; k < around->start[side + 1]; k++)
        offer(f, around->item[k], err);
}

static void offer_glued(front *f, int side, sp_error *err)
{
    const sp_glue *glue = &f->domain->glue;

    for (int k = 0; k < sp_glue_count(glue, side); k++) {
        const sp_overlap *overlap =
            &glue->overlaps.at[sp_groups_items(&glue->of_side, side)[k] / 2];
        offer_around(f, overlap->follower == side ? overlap->leader : overlap->follower, err);
    }
}

bool *sp_region_grow(const sp_domain *domain, int seed, const double x[3], int count,
                     bool across_glue, sp_error *err)
{
    const sp_mesh *mesh = &domain->model->mesh;
    front f = { domain, x, .seen = sp_alloc((size_t)mesh->elements.count, sizeof *f.seen, err) };
    bool *kept = sp_alloc((size_t)mesh->elements.count, sizeof *kept, err);

    if (f.seen && kept)
        offer(&f, seed, err);
    for (; kept && count > 0 && f.heap.count > 0; count--) {
        int element = take_nearest(&f);
        kept[element] = true;
        for (int s = 0; s < sp_mesh_shape(mesh, element)->sides; s++) {
            int side = sp_topology_side(&domain->topology, element, s);
            offer_around(&f, side, err);
            if (across_glue)
                offer_glued(&f, side, err);
        }
    }
    free(f.heap.at);
    free(f.seen);
    return kept;
}

#include "adapt/extremes.h"

#include <stdlib.h>

#include "base/vector.h"

static bool sample(const sp_solution *solution, int load, int element, sp_tabulation_key key,
                   sp_samples *samples, sp_error *err)
{
    if (!solution || !sp_solution_place(solution, element, key, samples, err))
        return false;
    sp_solution_sample(solution, load, samples);
    return true;
}

static void stress_change(const sp_samples *now, const sp_samples *before, int q, double change[6])
{
    for (int i = 0; i < 6; i++)
        change[i] = now->state[q].stress[i] - before->state[q].stress[i];
}

typedef struct {
    const sp_solution *solution, *previous;
    int load;
} pair;

static void compare(const sp_samples *now, const sp_samples *before, sp_extreme *out)
{
    double change[6];

    for (int q = 0; q < now->table->count; q++) {
        if (!(now->place[q].measure > 0 && before->place[q].measure > 0))
            continue;
        double vm = sp_von_mises(now->state[q].stress), old = sp_von_mises(before->state[q].stress),
               rise = fabs(vm - old);
        out->vm_before = fmax(out->vm_before, old);
        stress_change(now, before, q, change);
        out->change = fmax(out->change, sp_von_mises(change));
        if (vm + rise >= out->vm)
            out->crest_change = fmax(out->crest_change, rise);
    }
}

/* Between lattice points a parabola that spans the range of the samples rises by range / n^2
 * for n intervals; twice that allows for higher terms. */
static void scan_lattice(const pair *p, int element, int order, sp_extreme *out, sp_error *err)
{
    sp_tabulation_key key = { .points = SP_LATTICE, .density = order + 2 };
    sp_samples now, before;
    double lowest = INFINITY;

    if (!sample(p->solution, p->load, element, key, &now, err))
        return;
    sp_shape_centre(now.piece.shape, out->xi);
    for (int q = 0; q < now.table->count; q++) {
        double vm = sp_von_mises(now.state[q].stress);
        if (!(now.place[q].measure > 0))
            continue;
        lowest = fmin(lowest, vm);
        if (vm > out->vm) {
            out->vm = vm;
            sp_copy(now.table->point[q].xi, out->xi);
        }
    }
    out->headroom = 2 * fmax(out->vm - lowest, 0) / ((order + 1) * (order + 1));
    if (sample(p->previous, p->load, element, key, &before, err))
        compare(&now, &before, out);
}

static void integrate(const pair *p, int element, int order, sp_extreme *out, sp_error *err)
{
    sp_tabulation_key key = { .points = SP_GAUSS, .density = order + 1 };
    sp_law law = sp_law_of(sp_solution_material(p->solution, element));
    sp_samples now, before;
    double change[6];

    if (!sample(p->solution, p->load, element, key, &now, err))
        return;
    bool compared = sample(p->previous, p->load, element, key, &before, err);
    for (int q = 0; q < now.table->count; q++) {
        double weight = now.table->point[q].weight * now.place[q].measure;
        out->volume += weight;
        out->vm_square += weight * pow(sp_von_mises(now.state[q].stress), 2);
        out->energy += weight * sp_law_energy(law, now.place[q].x, now.state[q].stress);
        if (compared) {
            stress_change(&now, &before, q, change);
            out->change_energy += weight * sp_law_energy(law, now.place[q].x, change);
        }
    }
}

sp_extreme *sp_extremes_find(const sp_solution *solution, const sp_solution *previous, int load,
                             sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;
    const pair p = { solution, previous, load };
    sp_extreme *all = sp_alloc((size_t)topology->mesh->elements.count, sizeof *all, err);

    if (!all)
        return NULL;
#pragma omp parallel for schedule(dynamic, 8)
    for (int e = 0; e < topology->mesh->elements.count; e++) {
        sp_piece piece = sp_element_piece(topology, e);
        int order = sp_field_order(&solution->displacement, &piece);
        sp_progress(err, "sampling stresses", (double)e / topology->mesh->elements.count);
        scan_lattice(&p, e, order, &all[e], err);
        integrate(&p, e, order, &all[e], err);
    }
    return all;
}

/* Try a step along an edge's direction, and keep it if it stays inside and leads higher. */
static bool try_step(const sp_solution *solution, int load, int element, int edge, double step,
                     sp_extreme *extreme)
{
    const sp_shape *shape = sp_mesh_shape(solution->domain->topology.mesh, element);
    const int *ends = shape->entity[shape->corners + edge].corner;
    double xi[3];
    sp_place place;

    sp_copy(extreme->xi, xi);
    sp_add_scaled(step, shape->xi[ends[1]], xi);
    sp_add_scaled(-step, shape->xi[ends[0]], xi);
    for (int i = 0; i < shape->coordinates; i++)
        if (sp_dot(shape->coordinate[i], xi) + shape->coordinate[i][3] < -1e-12)
            return false;
    sp_state state = sp_solution_at(solution, load, element, xi, &place);
    double vm = sp_von_mises(state.stress);
    if (!(place.measure > 0 && vm > extreme->vm * (1 + 1e-7)))
        return false;
    extreme->vm = vm;
    sp_copy(xi, extreme->xi);
    return true;
}

/* A pattern search. Steps along the edges can follow every face and edge of the shape, and
 * halving the lattice's own step lets them land on those. */
void sp_extreme_polish(const sp_solution *solution, int load, int element, sp_extreme *extreme)
{
    enum { HALVINGS = 6, ROUNDS = 3 };
    sp_piece piece = sp_element_piece(&solution->domain->topology, element);
    int intervals = sp_field_order(&solution->displacement, &piece) + 1;

    for (int halving = 1; halving <= HALVINGS; halving++) {
        double step = ldexp(1.0 / intervals, -halving);
        bool moved = true;
        for (int round = 0; moved && round < ROUNDS; round++) {
            moved = false;
            for (int edge = 0; edge < piece.shape->edges; edge++)
                moved |= try_step(solution, load, element, edge, step, extreme) ||
                         try_step(solution, load, element, edge, -step, extreme);
        }
    }
    extreme->headroom = 0;
}

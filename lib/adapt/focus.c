/* A hill that is highest beside the cut may be a ridge that runs on through it, or the foot of
 * something outside. The global model knew which: only its high ground, the focus, counts there. */
#include "adapt/focus.h"

#include <stdlib.h>

typedef struct {
    double vm;
    bool near_cut; /* its highest element is */
    bool in_focus; /* any of its elements is */
} hill;

/* The elements that touch the cut, and in `near` also their neighbours. */
static void mark_margin(const sp_domain *domain, bool *touching, bool *near)
{
    const sp_topology *topology = &domain->topology;

    for (int vertex = 0; domain->driven && vertex < topology->first[1]; vertex++)
        if (domain->driven[vertex])
            sp_topology_mark_around(topology, vertex, touching);
    for (int e = 0; e < topology->mesh->elements.count; e++)
        if (touching[e])
            sp_topology_mark_neighbours(topology, e, near);
}

static void measure_hills(const sp_survey *survey, const int *summit_of, const bool *near,
                          const bool *focus, hill *hills)
{
    for (int e = 0; e < survey->trial.solution->domain->model->mesh.elements.count; e++) {
        if (summit_of[e] < 0)
            continue;
        hill *own = &hills[summit_of[e]];
        own->in_focus |= focus[e];
        if (survey->extreme[e].vm >= own->vm) {
            own->vm = survey->extreme[e].vm;
            own->near_cut = near[e];
        }
    }
}

sp_status sp_focus_hills(sp_survey *survey, int *summit_of, sp_error *err)
{
    const sp_domain *domain = survey->trial.solution->domain;
    const sp_cut *cut = &domain->model->cut;
    size_t elements = (size_t)domain->model->mesh.elements.count;
    bool *near = sp_alloc(3 * elements, sizeof *near, err);
    hill *hills = sp_alloc((size_t)sp_topology_count(&domain->topology), sizeof *hills, err);

    if (near && hills) {
        bool *focus = near + elements, *by_focus = focus + elements;
        for (int i = 0; i < cut->focus.count; i++) {
            focus[cut->focus.at[i]] = true;
            sp_topology_mark_neighbours(&domain->topology, cut->focus.at[i], by_focus);
        }
        mark_margin(domain, survey->beyond, near);
        measure_hills(survey, summit_of, near, focus, hills);
        for (size_t e = 0; e < elements; e++) {
            hill own = summit_of[e] < 0 ? (hill){ .in_focus = by_focus[e] } : hills[summit_of[e]];
            survey->beyond[e] |=
                (own.near_cut && !focus[e]) || (cut->centre.at->alone && !own.in_focus);
            survey->flank[e] |= survey->beyond[e];
            summit_of[e] = survey->flank[e] ? -1 : summit_of[e];
        }
    }
    free(near);
    free(hills);
    return err->status;
}

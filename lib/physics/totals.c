#include "physics/totals.h"

#include <stdlib.h>

#include "base/vector.h"
#include "physics/tie_forces.h"

double sp_element_energy(const sp_solution *solution, int load, int element, sp_error *err)
{
    sp_law law = sp_law_of(sp_solution_material(solution, element));
    sp_samples samples;
    double energy = 0;

    if (!sp_solution_place(solution, element, (sp_tabulation_key){ .points = SP_GAUSS }, &samples,
                           err))
        return 0;
    sp_solution_sample(solution, load, &samples);
    for (int q = 0; q < samples.table->count; q++)
        energy += samples.table->point[q].weight * samples.place[q].measure *
                  sp_law_energy(law, samples.place[q].x, samples.state[q].stress) / 2;
    return energy;
}

double sp_strain_energy(const sp_solution *solution, int load, sp_error *err)
{
    int count = solution->domain->model->mesh.elements.count;
    double *share = sp_alloc((size_t)count, sizeof *share, err), energy = 0;

    if (!share)
        return 0;
#pragma omp parallel for schedule(dynamic, 16)
    for (int e = 0; e < count; e++)
        share[e] = sp_element_energy(solution, load, e, err);
    for (int e = 0; e < count; e++)
        energy += share[e];
    free(share);
    return energy;
}

/* Mark a supported node, and the ends of its edge, which share in the edge's traction. */
static void mark_support(const sp_topology *topology, int node, bool *held)
{
    int site = topology->site[node], ends[2] = { node, node };

    if (site >= 0 && site != node)
        sp_topology_edge_ends(topology, site, ends);
    held[node] = held[ends[0]] = held[ends[1]] = true;
}

/* `width` values for each node: 3 for the force, or 6 for the force and the moment. */
static double *find_reactions(const sp_solution *solution, int subcase, size_t width, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    int set = model->cases.subcases.at[subcase].support_set;
    size_t nodes = (size_t)model->mesh.nodes.count;
    bool *held = sp_alloc(nodes, sizeof *held, err);
    double *reactions = NULL, share[3];
    sp_tie_forces forces = { 0 };

    if (sp_tie_forces_find(solution, subcase, &forces, err) == SP_OK && held)
        reactions = sp_alloc(width * nodes, sizeof *reactions, err);
    for (int i = 0; reactions && i < model->cases.supports.count; i++)
        if (model->cases.supports.at[i].set == set)
            mark_support(&solution->domain->topology, model->cases.supports.at[i].node, held);
    for (int i = 0; reactions && i < model->ties.supports.count; i++)
        held[model->ties.supports.at[i].node] |= model->ties.supports.at[i].set == set;
    for (size_t node = 0; reactions && node < nodes; node++)
        held[node] |= sp_domain_drives_node(solution->domain, (int)node);
    for (size_t node = 0; reactions && node < nodes; node++)
        for (size_t first = 0; held[node] && first < width; first += 3) {
            sp_nodal_share(solution, forces.residual, (int)node, first > 0, share);
            sp_add_scaled(-1, share, reactions + width * node + first);
        }
    sp_tie_forces_free(&forces);
    free(held);
    return reactions;
}

double *sp_reactions(const sp_solution *solution, int subcase, sp_error *err)
{
    return find_reactions(solution, subcase, 3, err);
}

double *sp_reactions_with_moments(const sp_solution *solution, int subcase, sp_error *err)
{
    return find_reactions(solution, subcase, 6, err);
}

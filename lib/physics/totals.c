#include "physics/totals.h"

#include <stdlib.h>

#include "base/vector.h"
#include "physics/loads.h"
#include "space/mortar.h"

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

/* A midside node's shape function is the first of its edge. A corner's is the vertex function
 * less half of each of those, so the forces on the nodes add up to those on the vertices. */
static void share_among_nodes(const sp_field *u, const double *residual, const bool *held,
                              double *reactions)
{
    const sp_topology *topology = u->topology;

    for (int node = 0; node < topology->first[1]; node++) {
        int site = topology->site[node], ends[2];
        if (!held[node] || u->first[site] == u->first[site + 1])
            continue;
        const double *own = residual + 3 * (size_t)u->first[site];
        sp_add_scaled(-1, own, reactions + 3 * (size_t)node);
        if (site == node)
            continue;
        sp_topology_edge_ends(topology, site, ends);
        for (int i = 0; i < 2; i++)
            sp_add_scaled(0.5, own, reactions + 3 * (size_t)ends[i]);
    }
}

/* Mark the supported nodes, the ends of their edges, and the elements around them all. */
static void mark_supports(const sp_domain *domain, int set, bool *nodes, bool *elements)
{
    const sp_topology *topology = &domain->topology;

    for (int i = 0; i < domain->model->cases.supports.count; i++) {
        const sp_support *support = &domain->model->cases.supports.at[i];
        int site = topology->site[support->node], ends[2] = { site, site };
        if (support->set != set || site < 0)
            continue;
        if (site != support->node)
            sp_topology_edge_ends(topology, site, ends);
        nodes[support->node] = nodes[ends[0]] = nodes[ends[1]] = true;
        sp_topology_mark_around(topology, ends[0], elements);
        sp_topology_mark_around(topology, ends[1], elements);
    }
}

static void mark_followers(const sp_domain *domain, bool *elements)
{
    for (int i = 0; i < domain->glue.overlaps.count; i++)
        sp_topology_mark_around(&domain->topology, domain->glue.overlaps.at[i].follower, elements);
}

/* What glue carries is no reaction, although it may act on a supported node. */
static sp_status cancel_glue(const sp_solution *solution, double *residual, sp_error *err)
{
    sp_constraints glue;

    if (solution->domain->glue.overlaps.count == 0)
        return SP_OK;
    if (sp_constraints_new(3 * solution->displacement.functions, 1, &glue, err) == SP_OK &&
        sp_mortar_constrain(solution->domain, &solution->displacement, &solution->mapping, &glue,
                            err) == SP_OK &&
        sp_constraints_close(&glue, err) == SP_OK)
        sp_constraints_reduce(&glue, residual);
    sp_constraints_free(&glue);
    return err->status;
}

double *sp_reactions(const sp_solution *solution, int subcase, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    size_t nodes = (size_t)model->mesh.nodes.count;
    bool *held = sp_alloc(nodes + (size_t)model->mesh.elements.count, sizeof *held, err);
    double *residual =
        sp_alloc(3 * (size_t)solution->displacement.functions, sizeof *residual, err);
    double *reactions = NULL;

    if (held && residual) {
        mark_supports(solution->domain, model->cases.subcases.at[subcase].support_set, held,
                      held + nodes);
        mark_followers(solution->domain, held + nodes);
        if (sp_residual(solution, subcase, held + nodes, residual, err) == SP_OK &&
            cancel_glue(solution, residual, err) == SP_OK)
            reactions = sp_alloc(3 * nodes, sizeof *reactions, err);
    }
    if (reactions)
        share_among_nodes(&solution->displacement, residual, held, reactions);
    free(residual);
    free(held);
    return reactions;
}

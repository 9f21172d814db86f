#include "adapt/sever.h"

#include <stdlib.h>

#include "base/sets.h"
#include "model/driven.h"

static void sever_elements(const sp_domain *domain, const bool *kept, bool *driven)
{
    const sp_groups *entities = &domain->topology.entities;

    for (int entity = 0; domain->driven && entity < sp_topology_count(&domain->topology); entity++)
        driven[entity] = domain->driven[entity];
    for (int e = 0; e < entities->count; e++)
        for (int k = entities->start[e]; !kept[e] && k < entities->start[e + 1]; k++)
            driven[entities->item[k]] = true;
}

/* A side that loses a partner is driven. A driven side follows no more, so its leaders lose a
 * partner too; but it may still lead, and there the chain ends. */
static void sever_glue(const sp_domain *domain, const bool *kept, bool *driven)
{
    const sp_topology *topology = &domain->topology;

    for (int round = 0; round < 2; round++)
        for (int i = 0; i < domain->glue.overlaps.count; i++) {
            const sp_overlap *overlap = &domain->glue.overlaps.at[i];
            if (!kept[sp_groups_items(&topology->elements, overlap->leader)[0]])
                sp_mark_with_rim(topology, overlap->follower, driven);
            if (driven[overlap->follower])
                sp_mark_with_rim(topology, overlap->leader, driven);
        }
}

/* Ties that share nodes form a web, which stays or goes as a whole. */
typedef struct {
    const sp_domain *domain;
    int *web;              /* disjoint sets of nodes */
    bool *broken, *joined; /* for each web: it reaches the rest; it reaches a solid */
} webs;

static void judge_webs(const webs *w, const bool *driven)
{
    const sp_model *model = w->domain->model;
    const sp_ties *ties = &model->ties;

    for (int i = 0; i < ties->members.count; i++)
        sp_sets_join(w->web, ties->members.at[i].node, ties->all.at[ties->members.at[i].tie].node);
    for (int node = 0; node < model->mesh.nodes.count; node++) {
        int site = w->domain->topology.site[node];
        w->joined[sp_sets_find(w->web, node)] |= site >= 0;
        w->broken[sp_sets_find(w->web, node)] |= site >= 0 && driven[site];
    }
    for (int i = 0; i < model->cut.attached.count; i++)
        w->broken[sp_sets_find(w->web, model->cut.attached.at[i])] = true;
}

static void sever_ties(const webs *w, bool *loosed, sp_severance *out)
{
    const sp_topology *topology = &w->domain->topology;
    const sp_ties *ties = &w->domain->model->ties;

    for (int i = 0; i < ties->all.count; i++) {
        int web = sp_sets_find(w->web, ties->all.at[i].node);
        out->ties[i] = w->joined[web] && !w->broken[web];
        loosed[ties->all.at[i].node] = !out->ties[i];
    }
    for (int i = 0; i < ties->members.count; i++)
        loosed[ties->members.at[i].node] = !out->ties[ties->members.at[i].tie];
    sp_mark_on_nodes(topology, loosed, out->driven);
    for (int i = 0; i < ties->sides.count; i++) {
        const sp_tied_side *row = &ties->sides.at[i];
        if (!out->ties[row->tie])
            sp_mark_with_rim(topology, sp_topology_side(topology, row->element, row->side),
                             out->driven);
    }
}

sp_status sp_sever(const sp_domain *domain, const bool *kept, sp_severance *out, sp_error *err)
{
    size_t nodes = (size_t)domain->model->mesh.nodes.count;
    bool *flags = sp_alloc(3 * nodes, sizeof *flags, err);
    int *web = sp_sets_new((int)nodes, err);

    out->driven = sp_alloc((size_t)sp_topology_count(&domain->topology), sizeof(bool), err);
    out->ties = sp_alloc((size_t)domain->model->ties.all.count, sizeof(bool), err);
    if (flags && web && out->driven && out->ties) {
        webs w = { domain, web, flags, flags + nodes };
        sever_elements(domain, kept, out->driven);
        sever_glue(domain, kept, out->driven);
        judge_webs(&w, out->driven);
        sever_ties(&w, flags + 2 * nodes, out);
        sever_glue(domain, kept, out->driven);
    }
    free(web);
    free(flags);
    return err->status;
}

void sp_severance_free(sp_severance *severance)
{
    free(severance->driven);
    free(severance->ties);
    *severance = (sp_severance){ 0 };
}

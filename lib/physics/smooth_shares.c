#include "physics/smooth_shares.h"

#include <stdio.h>

#include "base/vector.h"
#include "physics/smooth_law.h"

static const double nearly_all = 0.8;

static bool has_share(const sp_patch_node *node, const double share[3])
{
    double misfit[3];

    return sp_is_force(node->force) && sp_node_misfit(node, share, misfit) <= 1e-3 * sp_norm(share);
}

/* Boyer and Moore's vote: a force that most nodes have survives being paired off with others. */
static void elect(const sp_patch *patch, double share[3])
{
    for (int n = 0, lead = 0; n < patch->nodes.count; n++) {
        const sp_patch_node *node = &patch->nodes.at[n];
        if (!sp_is_force(node->force))
            continue;
        if (lead == 0)
            sp_copy(node->force, share);
        lead += has_share(node, share) ? 1 : -1;
    }
}

/* Whether most of the forces on a facet are shares. */
static bool carries_shares(const sp_patch *patch, const sp_facet *facet, const double share[3])
{
    int lead = 0;

    for (int k = 0; k < facet->nodes; k++) {
        const sp_patch_node *node = &patch->nodes.at[facet->node[k]];
        lead += has_share(node, share) ? 1 : -sp_is_force(node->force);
    }
    return lead > 0;
}

int sp_shares_count(const sp_patch *patch, double share[3])
{
    int count = 0, facets = 0;

    sp_copy((double[3]){ 0 }, share);
    elect(patch, share);
    for (int n = 0; n < patch->nodes.count; n++)
        count += has_share(&patch->nodes.at[n], share);
    for (int f = 0; f < patch->facets.count; f++)
        facets += carries_shares(patch, &patch->facets.at[f], share);
    bool fills_a_face = patch->whole && count == patch->nodes.count;
    bool many = count >= sp_patch_quorum(patch) && count >= nearly_all * patch->forces;
    return facets > 0 && (fills_a_face || many) ? count : 0;
}

/* Marks the loaded facets and gives their nodes' shares to the reading. Returns their area. */
static double take_shares(sp_patch *patch, const double share[3])
{
    double area = 0;

    for (int n = 0; n < patch->nodes.count; n++)
        sp_copy((double[3]){ 0 }, patch->nodes.at[n].taken);
    for (int f = 0; f < patch->facets.count; f++) {
        sp_facet *facet = &patch->facets.at[f];
        facet->loaded = carries_shares(patch, facet, share);
        for (int k = 0; facet->loaded && k < facet->nodes; k++) {
            sp_patch_node *node = &patch->nodes.at[facet->node[k]];
            bool is_more = sp_is_force(node->force) && !has_share(node, share);
            sp_copy(is_more ? share : node->force, node->taken);
            for (int c = 0; c < facet->corners; c++)
                area += facet->pull[k][c];
        }
    }
    return area;
}

void sp_shares_read(sp_patch *patch, const double share[3], sp_reading *reading)
{
    double area = take_shares(patch, share), traction[3] = { 0 };

    for (int n = 0; n < patch->nodes.count; n++) {
        sp_patch_node *node = &patch->nodes.at[n];
        sp_subtract(node->force, node->taken, node->left);
        sp_add_scaled(1 / area, node->taken, traction);
    }
    for (int f = 0; f < patch->facets.count; f++)
        for (int c = 0; c < patch->facets.at[f].corners; c++)
            sp_facet_set(&patch->facets.at[f], c, 3, traction);
    reading->kind = SP_READ_SHARES;
    snprintf(reading->load, sizeof reading->load, "equal shares of a traction of %.5g, %.5g, %.5g",
             traction[0], traction[1], traction[2]);
}

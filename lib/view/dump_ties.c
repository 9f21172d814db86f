/* The tables of ties and hubs. */
#include "view/dump.h"

#include "physics/totals.h"
#include "space/freedoms.h"

void sp_dump_components(const sp_dump_source *source, int components)
{
    int digits = 0;

    for (int c = 0; c < SP_FREEDOMS; c++)
        if (components >> c & 1)
            digits = 10 * digits + c + 1;
    sp_sheet_int(source->sheet, digits);
}

static void member_row(const sp_dump_source *d, int subcase, const sp_member *member)
{
    static const char *const kinds[] = { "RBE2", "RBE3", "MPC" };
    const sp_tie *tie = &d->model->ties.all.at[member->tie];

    if (!sp_dump_subcase(d, subcase))
        return;
    sp_sheet_text(d->sheet, kinds[tie->kind]);
    sp_sheet_int(d->sheet, tie->id);
    sp_dump_node(d, tie->node);
    sp_dump_components(d, tie->components);
    sp_dump_node(d, member->node);
    sp_dump_components(d, member->components);
    sp_sheet_real(d->sheet, member->weight);
    sp_sheet_int(d->sheet, member->covered);
    sp_sheet_end_row(d->sheet);
}

static void ties(const sp_dump_source *d)
{
    const sp_ties *all = &d->model->ties;
    sp_groups members = { 0 };

    SP_GROUPS_BY(&all->members, tie, all->all.count, &members, d->err);
    for (int s = 0; d->err->status == SP_OK && s < d->model->cases.subcases.count; s++)
        for (int i = 0; i < all->uses.count; i++) {
            sp_tie_use use = all->uses.at[i];
            if (use.set != d->model->cases.subcases.at[s].support_set)
                continue;
            for (int k = members.start[use.tie]; k < members.start[use.tie + 1]; k++)
                member_row(d, s, &all->members.at[members.item[k]]);
        }
    sp_groups_free(&members);
}

static void hub_loads(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->ties.loads.count; i++) {
        const sp_hub_load *load = &d->model->ties.loads.at[i];
        if (!sp_dump_subcase(d, load->subcase))
            continue;
        sp_dump_node(d, load->node);
        sp_sheet_reals(d->sheet, load->force, 3);
        sp_sheet_reals(d->sheet, load->moment, 3);
        sp_sheet_end_row(d->sheet);
    }
}

static void hubs(const sp_dump_source *d)
{
    if (d->model->imported.count > 0)
        sp_fail(d->err, SP_EINPUT,
                "the rotations of hubs are not imported; mesh-dump displacements has their "
                "translations");
    for (int s = 0; d->err->status == SP_OK && s < d->model->cases.subcases.count; s++) {
        double *reactions = sp_reactions_with_moments(d->solution, s, d->err), motion[SP_FREEDOMS];
        for (int i = 0; reactions && i < d->model->ties.hubs.count && sp_dump_subcase(d, s); i++) {
            int node = d->model->ties.hubs.at[i].node;
            sp_node_motion(d->model, &d->solution->displacement, s, node, motion);
            sp_dump_node(d, node);
            sp_sheet_reals(d->sheet, motion, SP_FREEDOMS);
            sp_sheet_reals(d->sheet, reactions + SP_FREEDOMS * (size_t)node, SP_FREEDOMS);
            sp_sheet_end_row(d->sheet);
        }
        free(reactions);
    }
}

const sp_dump_table sp_tie_tables[] = {
    { "ties", "subcase card id node dependent member components weight covered", 0, ties },
    { "hub_loads", "subcase node fx fy fz mx my mz", 0, hub_loads },
    { "hubs", "subcase node ux uy uz rx ry rz fx fy fz mx my mz", SP_PART_SOLUTION, hubs },
    { 0 },
};

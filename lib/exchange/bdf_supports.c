/* Supports, ties and glue as cards. */
#include "exchange/bdf_writer.h"

enum { LINE = 8 }; /* fields */

static void write_held(sp_export *job, const sp_support *rows, int count)
{
    for (int i = 0; i < count; i++) {
        if (i == 0 || rows[i].set != rows[i - 1].set ||
            rows[i].components != rows[i - 1].components) {
            sp_bdf_card(job, "SPC1", rows[i].set + 1);
            sp_bdf_components(job, rows[i].components);
        }
        sp_bdf_node(job, rows[i].node);
    }
}

void sp_bdf_write_supports(sp_export *job)
{
    write_held(job, job->model->cases.supports.at, job->model->cases.supports.count);
    write_held(job, job->model->ties.supports.at, job->model->ties.supports.count);
}

static void write_rbe(sp_export *job, const sp_groups *members, int tie)
{
    const sp_ties *ties = &job->model->ties;
    const sp_member *member, *before = NULL;
    bool spread = ties->all.at[tie].kind == SP_SPREAD_TIE;

    sp_bdf_card(job, spread ? "RBE3" : "RBE2", ties->all.at[tie].id);
    sp_bdf_blanks(job, spread);
    sp_bdf_node(job, ties->all.at[tie].node);
    if (spread)
        sp_bdf_components(job, ties->all.at[tie].components);
    for (int k = 0; (member = SP_EXPORT_ROW(ties->members, *members, tie, k)); k++) {
        bool opens = !before || (spread && (member->weight != before->weight ||
                                            member->components != before->components));
        if (opens && spread)
            sp_bdf_real(job, member->weight);
        if (opens)
            sp_bdf_components(job, member->components);
        sp_bdf_node(job, member->node);
        before = member;
    }
}

/* Two terms to a line, in its fields 2 to 7. */
static void write_term(sp_export *job, int node, int component, double factor)
{
    if (job->fields % LINE == LINE - 1)
        sp_bdf_blanks(job, 2);
    sp_bdf_node(job, node);
    sp_bdf_components(job, component);
    sp_bdf_real(job, factor);
}

static void write_mpc(sp_export *job, const sp_groups *members, sp_tie_use use)
{
    const sp_ties *ties = &job->model->ties;
    const sp_member *member;

    sp_bdf_card(job, "MPC", use.set + 1);
    write_term(job, ties->all.at[use.tie].node, ties->all.at[use.tie].components, 1);
    for (int k = 0; (member = SP_EXPORT_ROW(ties->members, *members, use.tie, k)); k++)
        write_term(job, member->node, member->components, -member->weight);
}

void sp_bdf_write_ties(sp_export *job)
{
    const sp_ties *ties = &job->model->ties;
    sp_groups members = { 0 };

    if (SP_GROUPS_BY(&ties->members, tie, ties->all.count, &members, job->err) == SP_OK) {
        for (int tie = 0; tie < ties->all.count; tie++)
            if (ties->all.at[tie].kind != SP_EQUATION)
                write_rbe(job, &members, tie);
        for (int i = 0; i < ties->uses.count; i++)
            if (ties->all.at[ties->uses.at[i].tie].kind == SP_EQUATION)
                write_mpc(job, &members, ties->uses.at[i]);
    }
    sp_groups_free(&members);
}

static void write_region(sp_export *job, const sp_groups *regions, int region)
{
    const sp_mesh *mesh = &job->model->mesh;
    const sp_glued_side *row;

    sp_bdf_card(job, "BSURFS", region + 1);
    sp_bdf_blanks(job, 3);
    for (int k = 0; (row = SP_EXPORT_ROW(job->model->cases.glue, *regions, region, k)); k++) {
        const sp_shape *shape = sp_mesh_shape(mesh, row->element);
        const sp_element *element = &mesh->elements.at[row->element];
        sp_bdf_int(job, element->id);
        for (int c = 0; c < 3; c++)
            sp_bdf_node(job, element->node[shape->entity[shape->first_side + row->side].corner[c]]);
    }
}

void sp_bdf_write_glue(sp_export *job)
{
    const sp_groups *regions = &job->regions;

    if (regions->count == 0)
        return;
    sp_say(job->err, SP_WARNING,
           "glue is written as BGSET and BSURFS, which NX Nastran reads and MSC Nastran does not");
    for (int region = 0; region < regions->count; region++)
        write_region(job, regions, region);
    sp_bdf_card(job, "BGSET", SP_BDF_GLUE);
    for (int region = 0; region < regions->count; region += 2) {
        sp_bdf_blanks(job, region > 0 ? LINE - 3 : 0);
        sp_bdf_int(job, region + 1);
        sp_bdf_int(job, region + 2);
        sp_bdf_real(job, sp_export_reach(job, region));
    }
}

/* The tables of named groups. */
#include "view/dump.h"

#include <string.h>

static sp_piece piece_of(const sp_dump_source *d, const sp_named_member *member)
{
    sp_piece whole = sp_element_piece(&d->domain->topology, member->element);

    return sp_piece_part(&whole, &whole.shape->entity[member->entity]);
}

static void begin_row(const sp_dump_source *d, const sp_named_group *group)
{
    sp_sheet_int(d->sheet, group->id);
    sp_sheet_text(d->sheet, sp_dimension_name(group->dim));
    sp_sheet_text(d->sheet, group->name);
}

static void groups(const sp_dump_source *d)
{
    const sp_named *named = &d->model->named;
    sp_groups members = { 0 };

    SP_GROUPS_BY(&named->members, group, named->groups.count, &members, d->err);
    for (int g = 0; d->err->status == SP_OK && g < named->groups.count; g++) {
        const sp_named_group *group = &named->groups.at[g];
        double measure = 0;
        for (int k = members.start[g]; group->dim > 0 && k < members.start[g + 1]; k++) {
            sp_piece piece = piece_of(d, &named->members.at[members.item[k]]);
            measure += sp_piece_measure(&d->domain->geometry, &piece, d->err);
        }
        begin_row(d, group);
        sp_sheet_int(d->sheet, sp_groups_size(&members, g));
        sp_sheet_int(d->sheet, group->strays);
        sp_sheet_real(d->sheet, measure);
        sp_sheet_end_row(d->sheet);
    }
    sp_groups_free(&members);
}

static void group_members(const sp_dump_source *d)
{
    const sp_named *named = &d->model->named;

    for (int i = 0; i < named->members.count; i++) {
        sp_piece piece = piece_of(d, &named->members.at[i]);
        char corners[SP_CORNERS_MAX * 12] = "";
        for (int c = 0; c < piece.shape->corners; c++)
            snprintf(corners + strlen(corners), sizeof corners - strlen(corners), c ? " %d" : "%d",
                     d->model->mesh.nodes.at[piece.entity[c]].id);
        begin_row(d, &named->groups.at[named->members.at[i].group]);
        sp_dump_element(d, named->members.at[i].element);
        sp_sheet_text(d->sheet, corners);
        sp_sheet_end_row(d->sheet);
    }
}

const sp_dump_table sp_group_tables[] = {
    { "groups", "group kind name members strays measure", 0, groups },
    { "group_members", "group kind name element corners", 0, group_members },
    { 0 },
};

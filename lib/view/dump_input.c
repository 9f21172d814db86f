/* The tables of what the user gave. */
#include "view/dump.h"

#include <stdlib.h>
#include <string.h>

static void frame_id(const sp_dump_source *d, int frame)
{
    sp_sheet_int(d->sheet, d->model->frames.at[frame].id);
}

static void nodes(const sp_dump_source *d)
{
    for (int n = 0; n < d->model->mesh.nodes.count; n++) {
        sp_dump_node(d, n);
        sp_sheet_reals(d->sheet, d->model->mesh.nodes.at[n].x, 3);
        frame_id(d, d->model->mesh.nodes.at[n].frame);
        sp_sheet_end_row(d->sheet);
    }
}

/* The nodes share one cell, with 0 for an omitted one, so that all rows have the same length. */
static void elements(const sp_dump_source *d)
{
    int *by_id = sp_dump_elements_by_id(&d->model->mesh, d->err);
    const sp_mesh *mesh = &d->model->mesh;

    for (int k = 0; by_id && k < mesh->elements.count; k++) {
        int e = by_id[k];
        const sp_element *element = &mesh->elements.at[e];
        char list[SP_NODES_MAX * 12] = "";
        int count = SP_NODES_MAX;
        while (element->node[count - 1] < 0)
            count--;
        for (int i = 0; i < count; i++)
            snprintf(list + strlen(list), sizeof list - strlen(list), i ? " %d" : "%d",
                     element->node[i] < 0 ? 0 : mesh->nodes.at[element->node[i]].id);
        sp_dump_element(d, e);
        sp_sheet_text(d->sheet, sp_shapes[element->shape].name);
        sp_sheet_int(d->sheet, element->property);
        sp_sheet_int(d->sheet, d->model->cases.materials.at[element->material].id);
        sp_sheet_text(d->sheet, list);
        sp_sheet_end_row(d->sheet);
    }
    free(by_id);
}

static void frames(const sp_dump_source *d)
{
    static const char *const kinds[] = { "rectangular", "cylindrical", "spherical" };

    for (int i = 0; i < d->model->frames.count; i++) {
        const sp_frame *frame = &d->model->frames.at[i];
        frame_id(d, i);
        sp_sheet_text(d->sheet, kinds[frame->kind]);
        sp_sheet_reals(d->sheet, frame->origin, 3);
        for (int axis = 0; axis < 3; axis++)
            sp_sheet_reals(d->sheet, frame->axes[axis], 3);
        sp_sheet_end_row(d->sheet);
    }
}

static void materials(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->cases.materials.count; i++) {
        const sp_material *m = &d->model->cases.materials.at[i];
        const double values[] = {
            m->young, m->poisson, m->density, m->expansion, m->reference_temperature, m->limit
        };
        sp_sheet_int(d->sheet, m->id);
        sp_sheet_reals(d->sheet, values, SP_COUNT(values));
        sp_sheet_int(d->sheet, m->anisotropic);
        sp_sheet_int(d->sheet, m->frame.id);
        sp_sheet_end_row(d->sheet);
    }
}

static void subcases(const sp_dump_source *d)
{
    static const char *const thermal[] = { "none", "temperature", "rise" };

    for (int s = 0; s < d->model->cases.subcases.count; s++) {
        const sp_subcase *subcase = &d->model->cases.subcases.at[s];
        if (!sp_dump_subcase(d, s))
            continue;
        sp_sheet_int(d->sheet, subcase->support_set + 1);
        sp_sheet_text(d->sheet, thermal[subcase->thermal]);
        for (int i = 0; i < 3; i++)
            sp_sheet_real(d->sheet, subcase->body[i][3]);
        for (int i = 0; i < 3; i++)
            sp_sheet_reals(d->sheet, subcase->body[i], 3);
        sp_sheet_text(d->sheet, subcase->label);
        sp_sheet_end_row(d->sheet);
    }
}

static void support_rows(const sp_dump_source *d, int subcase, const sp_support *rows, int count)
{
    for (int i = 0; i < count; i++) {
        if (rows[i].set != d->model->cases.subcases.at[subcase].support_set ||
            !sp_dump_subcase(d, subcase))
            continue;
        sp_dump_node(d, rows[i].node);
        sp_dump_components(d, rows[i].components);
        frame_id(d, d->model->mesh.nodes.at[rows[i].node].frame);
        sp_sheet_end_row(d->sheet);
    }
}

static void supports(const sp_dump_source *d)
{
    for (int s = 0; s < d->model->cases.subcases.count; s++) {
        support_rows(d, s, d->model->cases.supports.at, d->model->cases.supports.count);
        support_rows(d, s, d->model->ties.supports.at, d->model->ties.supports.count);
    }
}

static void enforced_rows(const sp_dump_source *d, const sp_enforced *rows, int count)
{
    for (int i = 0; i < count; i++) {
        if (!sp_dump_subcase(d, rows[i].subcase))
            continue;
        sp_dump_node(d, rows[i].node);
        sp_sheet_int(d->sheet, rows[i].component + 1);
        sp_sheet_real(d->sheet, rows[i].value);
        sp_sheet_end_row(d->sheet);
    }
}

static void enforced(const sp_dump_source *d)
{
    enforced_rows(d, d->model->cases.enforced.at, d->model->cases.enforced.count);
    enforced_rows(d, d->model->ties.enforced.at, d->model->ties.enforced.count);
}

static void forces(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->cases.forces.count; i++) {
        const sp_force *given = &d->model->cases.forces.at[i];
        sp_dump_nodal_row(d, given->subcase, given->node, given->force, 3);
    }
}

static void temperatures(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->cases.temperatures.count; i++) {
        const sp_temperature *given = &d->model->cases.temperatures.at[i];
        sp_dump_nodal_row(d, given->subcase, given->node, &given->value, 1);
    }
}

/* A row for each corner of each loaded side. */
static void side_loads(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->cases.side_loads.count; i++) {
        const sp_side_load *load = &d->model->cases.side_loads.at[i];
        const sp_shape *shape = sp_mesh_shape(&d->model->mesh, load->element);
        const sp_entity *side = &shape->entity[shape->first_side + load->side];
        for (int c = 0; c < sp_shapes[side->kind].corners && sp_dump_subcase(d, load->subcase);
             c++) {
            sp_dump_element(d, load->element);
            sp_sheet_int(d->sheet, load->side + 1);
            sp_dump_node(d, d->model->mesh.elements.at[load->element].node[side->corner[c]]);
            sp_sheet_real(d->sheet, load->pressure[c]);
            sp_sheet_reals(d->sheet, load->traction[c], 3);
            frame_id(d, load->frame);
            sp_sheet_end_row(d->sheet);
        }
    }
}

static void commands(const sp_dump_source *d)
{
    const char *all = d->model->commands.at;

    for (size_t at = 0; at < (size_t)d->model->commands.count; at += strlen(all + at) + 1) {
        sp_sheet_text(d->sheet, all + at);
        sp_sheet_end_row(d->sheet);
    }
}

static void omitted(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->cut.omitted.count; i++) {
        const sp_omitted *kind = &d->model->cut.omitted.at[i];
        sp_sheet_text(d->sheet, kind->name);
        sp_sheet_int(d->sheet, kind->count);
        sp_sheet_int(d->sheet, kind->inside);
        sp_sheet_end_row(d->sheet);
    }
}

static void attached(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->cut.attached.count; i++) {
        sp_dump_node(d, d->model->cut.attached.at[i]);
        sp_sheet_end_row(d->sheet);
    }
}

const sp_dump_table sp_input_tables[] = {
    { "nodes", "node x y z frame", 0, nodes },
    { "elements", "element shape property material nodes", 0, elements },
    { "frames", "frame kind x y z xx xy xz yx yy yz zx zy zz", 0, frames },
    { "materials",
      "material young poisson density expansion reference_temperature limit anisotropic frame", 0,
      materials },
    { "subcases", "subcase support_set thermal ax ay az axx axy axz ayx ayy ayz azx azy azz label",
      0, subcases },
    { "supports", "subcase node components frame", 0, supports },
    { "enforced", "subcase node component value", 0, enforced },
    { "forces", "subcase node fx fy fz", 0, forces },
    { "side_loads", "subcase element side node pressure t1 t2 t3 frame", 0, side_loads },
    { "temperatures", "subcase node temperature", 0, temperatures },
    { "commands", "command", 0, commands },
    { "omitted", "name count inside", 0, omitted },
    { "attached", "node", 0, attached },
    { 0 },
};

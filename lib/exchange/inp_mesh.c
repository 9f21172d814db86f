/* Nodes, elements, materials and glue for CalculiX. */
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/inp_writer.h"

enum { NUMBERS_PER_LINE = 8 };

/* CalculiX's element for each shape. A pyramid is a brick whose top has shrunk to a point. */
static const struct {
    const char *name[2];      /* without midside nodes, and with them */
    int count[2];             /* of its nodes */
    int entity[SP_NODES_MAX]; /* on which each of those is */
    int side[6];              /* its number for each of ours */
} types[SP_SHAPE_COUNT] = {
    [SP_TET] = { { "C3D4", "C3D10" }, { 4, 10 }, { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 }, { 1, 2, 3, 4 } },
    [SP_PYRAMID] = { { "C3D8", "C3D20" },
                     { 8, 20 },
                     { 0, 1, 2, 3, 4, 4, 4, 4, 5, 6, 7, 8, 4, 4, 4, 4, 9, 10, 11, 12 },
                     { 1, 3, 4, 5, 6 } },
    [SP_WEDGE] = { { "C3D6", "C3D15" },
                   { 6, 15 },
                   { 0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11 },
                   { 1, 2, 3, 4, 5 } },
    [SP_BRICK] = { { "C3D8", "C3D20" },
                   { 8, 20 },
                   { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15 },
                   { 1, 2, 3, 4, 5, 6 } },
};

static bool is_quadratic(const sp_element *element)
{
    for (int i = sp_shapes[element->shape].corners; i < SP_NODES_MAX; i++)
        if (element->node[i] >= 0)
            return true;
    return false;
}

static void write_node(sp_inp *inp, int id, const double x[3])
{
    sp_export_print(inp->job, "%d," SP_INP_REAL "," SP_INP_REAL "," SP_INP_REAL "\n", id, x[0],
                    x[1], x[2]);
}

static void write_nodes(sp_inp *inp)
{
    const sp_model *model = inp->job->model;
    const int *site = inp->job->domain.topology.site;

    sp_export_print(inp->job, "*NODE,NSET=NALL\n");
    for (int node = 0; node < model->mesh.nodes.count; node++) {
        const sp_node *at = &model->mesh.nodes.at[node];
        inp->last_node = sp_max(inp->last_node, at->id);
        if (site[node] >= 0)
            inp->id_on[site[node]] = at->id;
        if (site[node] >= 0 || sp_ties_hub(&model->ties, node) >= 0)
            write_node(inp, at->id, at->x);
    }
    for (int hub = 0; hub < model->ties.hubs.count; hub++) {
        const sp_node *at = &model->mesh.nodes.at[model->ties.hubs.at[hub].node];
        inp->turn_id[hub] = sp_export_new_id(inp->job, &inp->last_node);
        sp_export_print(inp->job, "** The rotations of node %d\n*NODE\n", at->id);
        write_node(inp, inp->turn_id[hub], at->x);
    }
}

/* An element has all its midside nodes or none, so a missing one is added, and tied to the ends. */
static void add_midside(sp_inp *inp, int edge)
{
    const sp_node *nodes = inp->job->model->mesh.nodes.at;
    int ends[2], id = inp->id_on[edge] = sp_export_new_id(inp->job, &inp->last_node);
    double x[3] = { 0 }, along[2][3];

    sp_topology_edge_ends(&inp->job->domain.topology, edge, ends);
    for (int i = 0; i < 2; i++)
        sp_add_scaled(0.5, nodes[ends[i]].x, x);
    sp_export_print(inp->job, "*NODE\n");
    write_node(inp, id, x);
    for (int c = 0; c < 3; c++) {
        int count = 1;
        for (int i = 0; i < 2; i++) {
            sp_inp_components(inp, ends[i], sp_basic_frame.axes[c], along[i]);
            count += (along[i][0] != 0) + (along[i][1] != 0) + (along[i][2] != 0);
        }
        sp_export_print(inp->job, "*EQUATION\n%d\n%d,%d,2\n", count, id, c + 1);
        for (int i = 0; i < 6; i++)
            if (along[i / 3][i % 3] != 0)
                sp_export_print(inp->job, "%d,%d," SP_INP_REAL "\n", nodes[ends[i / 3]].id,
                                i % 3 + 1, -along[i / 3][i % 3]);
    }
}

static void write_element(sp_inp *inp, int e, const sp_element *before)
{
    const sp_element *element = &inp->job->model->mesh.elements.at[e];
    const int *entity = sp_groups_items(&inp->job->domain.topology.entities, e);
    bool quadratic = is_quadratic(element);

    if (!before || before->shape != element->shape || before->material != element->material ||
        is_quadratic(before) != quadratic)
        sp_export_print(inp->job, "*ELEMENT,TYPE=%s,ELSET=E%d\n",
                        types[element->shape].name[quadratic], element->material + 1);
    sp_export_print(inp->job, "%d", element->id);
    for (int i = 0; i < types[element->shape].count[quadratic]; i++)
        sp_export_print(inp->job, i == 15 ? ",\n%d" : ",%d",
                        inp->id_on[entity[types[element->shape].entity[i]]]);
    sp_export_print(inp->job, "\n");
}

static void write_elements(sp_inp *inp)
{
    const sp_mesh *mesh = &inp->job->model->mesh;
    int pyramids = 0;

    for (int e = 0; e < mesh->elements.count; e++) {
        const sp_shape *shape = sp_mesh_shape(mesh, e);
        const int *edge = sp_groups_items(&inp->job->domain.topology.entities, e) + shape->corners;
        for (int i = 0; i < shape->edges; i++)
            if (!inp->id_on[edge[i]] && is_quadratic(&mesh->elements.at[e]))
                add_midside(inp, edge[i]);
        pyramids += shape->kind == SP_PYRAMID;
    }
    for (int e = 0; e < mesh->elements.count; e++)
        write_element(inp, e, e > 0 ? &mesh->elements.at[e - 1] : NULL);
    if (pyramids > 0)
        sp_say(inp->job->err, SP_WARNING,
               "CalculiX has no pyramids; %d are written as collapsed bricks, which are less "
               "accurate",
               pyramids);
}

/* CalculiX's order is xx, yy, zz, xy, zx, yz, and its thermal shear strains are the tensor's. */
static void write_anisotropy(sp_inp *inp, const sp_material *material)
{
    static const int ours[6] = { 0, 1, 2, 3, 5, 4 };
    double expansions[6];

    sp_export_print(inp->job, "*ELASTIC,TYPE=ANISO\n");
    for (int j = 0, count = 0; j < 6; j++) {
        for (int i = 0; i <= j; i++)
            sp_export_print(inp->job, SP_INP_REAL "%c",
                            sp_export_stiffness(material, ours[i], ours[j]),
                            ++count % NUMBERS_PER_LINE ? ',' : '\n');
        expansions[j] = material->expansions[ours[j]] / (j < 3 ? 1 : 2);
    }
    sp_export_print(inp->job, "0\n*EXPANSION,TYPE=ANISO\n");
    sp_inp_write_pair(inp, expansions, expansions + 3);
}

static void write_orientation(sp_inp *inp, int name, const sp_material *material)
{
    const sp_frame *frame = &material->frame;
    double on_axis[3];

    if (frame->kind == SP_SPHERICAL)
        sp_fail(inp->job->err, SP_EINPUT,
                "material %d has the directions of spherical system %d, which CalculiX lacks; use "
                "mesh2bdf",
                material->id, frame->id);
    sp_export_print(inp->job, "*ORIENTATION,NAME=O%d,SYSTEM=%s\n", name,
                    frame->kind == SP_RECTANGULAR ? "RECTANGULAR" : "CYLINDRICAL");
    sp_copy(frame->origin, on_axis);
    sp_add_scaled(fmax(sp_norm(on_axis), 1), frame->axes[2], on_axis);
    if (frame->kind == SP_RECTANGULAR)
        sp_inp_write_pair(inp, frame->axes[0], frame->axes[1]);
    else
        sp_inp_write_pair(inp, frame->origin, on_axis);
}

static void write_material(sp_inp *inp, int row)
{
    const sp_material *material = &inp->job->model->cases.materials.at[row];
    sp_export *job = inp->job;

    sp_export_print(job, "*MATERIAL,NAME=M%d_%d\n", material->id, row + 1);
    if (material->anisotropic)
        write_anisotropy(inp, material);
    else
        sp_export_print(job,
                        "*ELASTIC\n" SP_INP_REAL "," SP_INP_REAL "\n*EXPANSION\n" SP_INP_REAL "\n",
                        material->young, material->poisson, material->expansion);
    if (material->density > 0)
        sp_export_print(job, "*DENSITY\n" SP_INP_REAL "\n", material->density);
    if (material->anisotropic)
        write_orientation(inp, row + 1, material);
    sp_export_print(job, "*SOLID SECTION,ELSET=E%d,MATERIAL=M%d_%d", row + 1, material->id,
                    row + 1);
    if (material->anisotropic)
        sp_export_print(job, ",ORIENTATION=O%d", row + 1);
    sp_export_print(job, "\n");
}

static void write_glue(sp_export *job)
{
    const sp_element *elements = job->model->mesh.elements.at;
    const sp_glued_side *row;

    for (int r = 0; r < job->regions.count; r++) {
        sp_export_print(job, "*SURFACE,NAME=S%d,TYPE=ELEMENT\n", r + 1);
        for (int k = 0; (row = SP_EXPORT_ROW(job->model->cases.glue, job->regions, r, k)); k++)
            sp_export_print(job, "%d,S%d\n", elements[row->element].id,
                            types[elements[row->element].shape].side[row->side]);
        if (r % 2 == 1)
            sp_export_print(job,
                            "*TIE,NAME=T%d,ADJUST=NO,POSITION TOLERANCE=" SP_INP_REAL "\nS%d,S%d\n",
                            r / 2 + 1, sp_export_reach(job, r - 1), r, r + 1);
    }
    if (job->regions.count > 0)
        sp_say(job->err, SP_WARNING,
               "glue is written as *TIE, which joins nodes to faces, and so disturbs the stress "
               "where the meshes do not match");
}

void sp_inp_write_mesh(sp_inp *inp)
{
    const sp_model *model = inp->job->model;
    bool *written = sp_alloc((size_t)model->cases.materials.count, sizeof *written, inp->job->err);

    write_nodes(inp);
    write_elements(inp);
    for (int e = 0; written && e < model->mesh.elements.count; e++) {
        int row = model->mesh.elements.at[e].material;
        if (!written[row])
            write_material(inp, row);
        written[row] = true;
    }
    write_glue(inp->job);
    free(written);
}

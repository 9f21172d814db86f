/* Nodes, elements and glue for CalculiX. */
#include "base/vector.h"
#include "exchange/inp_writer.h"

/* An element of CalculiX that stands for one of ours, or for half of it. */
typedef struct element_type {
    const char *name;
    int count;                /* of its nodes */
    int entity[SP_NODES_MAX]; /* on which each of those is */
    int side[6];              /* its number for each of ours, or 0 */
    const struct element_type *rest;
} element_type;

/* clang-format off */
static const element_type half_pyramid =
    { "C3D10", 10, { 0, 2, 3, 4, 13, 7, 8, 9, 11, 12 }, { 1, 0, 0, 3, 4 }, NULL };

/* Without midside nodes, and with them. A wedge of six nodes is a collapsed brick, since the two
 * integration points of C3D6 leave it motions without stiffness. So is a pyramid of five; with
 * midside nodes a collapsed brick would not fit its neighbours, and it is two tetrahedra. */
static const element_type types[SP_SHAPE_COUNT][2] = {
    [SP_TET] = {
        { "C3D4", 4, { 0, 1, 2, 3 }, { 1, 2, 3, 4 }, NULL },
        { "C3D10", 10, { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 }, { 1, 2, 3, 4 }, NULL } },
    [SP_PYRAMID] = {
        { "C3D8", 8, { 0, 1, 2, 3, 4, 4, 4, 4 }, { 1, 3, 4, 5, 6 }, NULL },
        { "C3D10", 10, { 0, 1, 2, 4, 5, 6, 13, 9, 10, 11 }, { 1, 2, 3, 0, 0 }, &half_pyramid } },
    [SP_WEDGE] = {
        { "C3D8", 8, { 0, 1, 2, 2, 3, 4, 5, 5 }, { 1, 2, 3, 4, 6 }, NULL },
        { "C3D15", 15, { 0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11 },
          { 1, 2, 3, 4, 5 }, NULL } },
    [SP_BRICK] = {
        { "C3D8", 8, { 0, 1, 2, 3, 4, 5, 6, 7 }, { 1, 2, 3, 4, 5, 6 }, NULL },
        { "C3D20", 20, { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15 },
          { 1, 2, 3, 4, 5, 6 }, NULL } },
};
/* clang-format on */

static bool is_quadratic(const sp_element *element)
{
    for (int i = sp_shapes[element->shape].corners; i < SP_NODES_MAX; i++)
        if (element->node[i] >= 0)
            return true;
    return false;
}

static const element_type *type_of(const sp_element *element)
{
    return &types[element->shape][is_quadratic(element)];
}

static void write_node(sp_inp *inp, int id, const double x[3])
{
    sp_export_print(inp->job, "%d," SP_INP_REAL "," SP_INP_REAL "," SP_INP_REAL "\n", id, x[0],
                    x[1], x[2]);
}

int sp_inp_new_node(sp_inp *inp, const double x[3])
{
    sp_export_print(inp->job, "*NODE\n");
    write_node(inp, sp_export_new_id(inp->job, &inp->last_node), x);
    return inp->last_node;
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
        sp_export_print(inp->job, "** The rotations of node %d\n", at->id);
        inp->turn_id[hub] = sp_inp_new_node(inp, at->x);
    }
}

sp_inp_stencil sp_inp_stencil_of(const sp_inp *inp, int entity)
{
    const sp_topology *topology = &inp->job->domain.topology;
    sp_inp_stencil s = { 1,
                         { entity < topology->first[2] ? topology->node_on[entity] : -1 },
                         { 1 } };

    if (s.node[0] >= 0)
        return s;
    sp_piece piece = sp_entity_piece(topology, entity);
    for (s.count = 0; s.count < piece.shape->corners; s.count++) {
        s.node[s.count] = piece.entity[s.count];
        s.weight[s.count] = 1.0 / piece.shape->corners;
    }
    /* In the middle of a quadrilateral, half the bulge of each edge counts. */
    for (int i = piece.shape->corners; i < piece.shape->entities - 1; i++) {
        if (topology->node_on[piece.entity[i]] < 0)
            continue;
        s.node[s.count] = topology->node_on[piece.entity[i]];
        s.weight[s.count++] = 0.5;
        for (int end = 0; end < 2; end++)
            s.weight[piece.shape->entity[i].corner[end]] -= 0.25;
    }
    return s;
}

/* A node that the model lacks is tied to those around it. */
static void add_node(sp_inp *inp, int entity)
{
    const sp_node *nodes = inp->job->model->mesh.nodes.at;
    sp_inp_stencil s = sp_inp_stencil_of(inp, entity);
    double x[3] = { 0 };
    int count = 1;

    for (int i = 0; i < s.count; i++) {
        sp_add_scaled(s.weight[i], nodes[s.node[i]].x, x);
        sp_inp_enter_equation(inp, s.node[i]);
        count += s.weight[i] != 0;
    }
    inp->id_on[entity] = sp_inp_new_node(inp, x);
    for (int c = 1; c <= 3; c++) {
        sp_export_print(inp->job, "*EQUATION\n%d\n%d,%d,1\n", count, inp->id_on[entity], c);
        for (int i = 0; i < s.count; i++)
            if (s.weight[i] != 0)
                sp_export_print(inp->job, "%d,%d,%g\n", nodes[s.node[i]].id, c, -s.weight[i]);
    }
}

/* Add the nodes that an element lacks. Returns the id of its second half, or 0. */
static int complete_element(sp_inp *inp, int e)
{
    const element_type *type = type_of(&inp->job->model->mesh.elements.at[e]);
    const int *entity = sp_groups_items(&inp->job->domain.topology.entities, e);
    bool halved = type->rest;

    for (const element_type *part = type; part; part = part->rest)
        for (int i = 0; i < part->count; i++)
            if (!inp->id_on[entity[part->entity[i]]])
                add_node(inp, entity[part->entity[i]]);
    return halved ? sp_export_new_id(inp->job, &inp->job->last_element) : 0;
}

static void write_element(sp_inp *inp, int e)
{
    const sp_element *element = &inp->job->model->mesh.elements.at[e];
    const int *entity = sp_groups_items(&inp->job->domain.topology.entities, e);
    const element_type *type = type_of(element);

    if (e == 0 || type_of(element - 1) != type || element[-1].material != element->material)
        sp_export_print(inp->job, "*ELEMENT,TYPE=%s,ELSET=E%d\n", type->name,
                        element->material + 1);
    for (int id = element->id; type; type = type->rest, id = inp->half_id[e]) {
        sp_export_print(inp->job, "%d", id);
        for (int i = 0; i < type->count; i++)
            sp_export_print(inp->job, i == 15 ? ",\n%d" : ",%d",
                            inp->id_on[entity[type->entity[i]]]);
        sp_export_print(inp->job, "\n");
    }
}

static void write_elements(sp_inp *inp)
{
    int count = inp->job->model->mesh.elements.count, halved = 0;

    for (int e = 0; e < count; e++) {
        inp->half_id[e] = complete_element(inp, e);
        halved += inp->half_id[e] > 0;
    }
    for (int e = 0; e < count; e++)
        write_element(inp, e);
    if (halved > 0)
        sp_say(inp->job->err, SP_WARNING,
               "CalculiX has no pyramids; %d are written as two tetrahedra each, which changes "
               "the result a little",
               halved);
}

static void write_side(sp_inp *inp, const sp_glued_side *row)
{
    const sp_element *element = &inp->job->model->mesh.elements.at[row->element];
    const element_type *type = type_of(element);

    for (int id = element->id; type; type = type->rest, id = inp->half_id[row->element])
        if (type->side[row->side])
            sp_export_print(inp->job, "%d,S%d\n", id, type->side[row->side]);
}

static void write_glue(sp_inp *inp)
{
    sp_export *job = inp->job;
    const sp_glued_side *row;

    for (int r = 0; r < job->regions.count; r++) {
        sp_export_print(job, "*SURFACE,NAME=S%d,TYPE=ELEMENT\n", r + 1);
        for (int k = 0; (row = SP_EXPORT_ROW(job->model->cases.glue, job->regions, r, k)); k++)
            write_side(inp, row);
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
    write_nodes(inp);
    write_elements(inp);
    write_glue(inp);
}

#include "support/nastran.h"

#include <string.h>

#include "base/vector.h"

enum { SUPPORT_SET = 1, LOAD_SET, TEMPERATURE_SET, PIVOT_GRID = 99999999 };

typedef struct {
    FILE *out;
    int width;
    int used; /* fields on the present line */
    const specimen *s;
    const sp_mesh *mesh;
} writer;

static void card(writer *w, const char *name)
{
    char head[16];

    snprintf(head, sizeof head, "%s%s", name, w->width == LARGE_FIELD ? "*" : "");
    fprintf(w->out, "\n%-8s", head);
    w->used = 0;
}

static void field(writer *w, const char *text)
{
    if (w->used * w->width == 64)
        card(w, w->width == LARGE_FIELD ? "" : "+");
    fprintf(w->out, "%*s", w->width, text);
    w->used++;
}

static void integer(writer *w, int value)
{
    char text[16];

    snprintf(text, sizeof text, "%d", value);
    field(w, text);
}

/* 1.5e-07 is written 1.5-07. */
static void real(writer *w, double value)
{
    char text[32];

    for (int digits = LARGE_FIELD; digits > 0; digits--) {
        snprintf(text, sizeof text, "%#.*g", digits, value);
        char *mark = strchr(text, 'e');
        if (mark)
            memmove(mark, mark + 1, strlen(mark));
        if ((int)strlen(text) <= w->width)
            break;
    }
    field(w, value == 0 ? "0." : text);
}

static void vector(writer *w, const double v[3])
{
    for (int i = 0; i < 3; i++)
        real(w, v[i]);
}

static void start(writer *w, const char *name, int first, int second)
{
    card(w, name);
    integer(w, first);
    integer(w, second);
}

/* Its points are far apart, so that rounding turns it no more than it moves the grids. */
static void write_frame(writer *w)
{
    static const char *const names[] = { "CORD2R", "CORD2C", "CORD2S" };
    const sp_frame *own = &w->s->model.frames.at[OWN_FRAME];

    start(w, names[own->kind], own->id, 0);
    vector(w, own->origin);
    for (int axis = 2; axis >= 0; axis -= 2) {
        double tip[3];
        sp_copy(own->origin, tip);
        sp_add_scaled(10 * w->s->recipe.size[0], own->axes[axis], tip);
        vector(w, tip);
    }
}

static void write_material(writer *w)
{
    const sp_material *material = w->s->model.cases.materials.at;

    start(w, "PSOLID", 1, material->id);
    card(w, "MAT1");
    integer(w, material->id);
    real(w, material->young);
    field(w, "");
    real(w, material->poisson);
    real(w, material->density);
    real(w, material->expansion);
    real(w, material->reference_temperature);
}

static void write_mesh(writer *w)
{
    static const char *const names[SP_SHAPE_COUNT] = {
        [SP_TET] = "CTETRA", [SP_PYRAMID] = "CPYRAM", [SP_WEDGE] = "CPENTA", [SP_BRICK] = "CHEXA"
    };

    for (int n = 0; n < w->mesh->nodes.count; n++) {
        const sp_node *node = &w->mesh->nodes.at[n];
        start(w, "GRID", node->id, 0);
        vector(w, node->x);
        integer(w, w->s->model.frames.at[node->frame].id);
    }
    for (int e = 0; e < w->mesh->elements.count; e++) {
        const sp_element *element = &w->mesh->elements.at[e];
        start(w, names[element->shape], element->id, element->property);
        for (int i = 0; i < SP_NODES_MAX && element->node[i] >= 0; i++)
            integer(w, w->mesh->nodes.at[element->node[i]].id);
    }
}

static void write_nodal_values(writer *w)
{
    static const int digits[] = { 0, 1, 2, 12, 3, 13, 23, 123 };
    const sp_cases *cases = &w->s->model.cases;

    for (int i = 0; i < cases->supports.count; i++) {
        start(w, "SPC1", SUPPORT_SET, digits[cases->supports.at[i].components]);
        integer(w, w->mesh->nodes.at[cases->supports.at[i].node].id);
    }
    for (int i = 0; i < cases->enforced.count; i++) {
        start(w, "SPCD", LOAD_SET, w->mesh->nodes.at[cases->enforced.at[i].node].id);
        integer(w, cases->enforced.at[i].component + 1);
        real(w, cases->enforced.at[i].value);
    }
    for (int i = 0; i < cases->temperatures.count; i++) {
        start(w, "TEMP", TEMPERATURE_SET, w->mesh->nodes.at[cases->temperatures.at[i].node].id);
        real(w, cases->temperatures.at[i].value);
    }
}

/* The corner that is G3 of a PLOAD4 when G1 is the first of the face; -1 for a blank. */
static int other_named_corner(const sp_shape *shape, const sp_entity *face)
{
    const int *corner = face->corner;

    if (face->kind == SP_QUAD)
        return corner[2];
    if (shape->kind == SP_TET)
        return 0 + 1 + 2 + 3 - corner[0] - corner[1] - corner[2];
    return shape->kind == SP_PYRAMID ? corner[1] : -1;
}

/* A specimen's load is a pressure, or a traction along one direction of its frame. */
static void write_side_load(writer *w, const sp_side_load *load)
{
    const sp_element *element = &w->mesh->elements.at[load->element];
    const sp_shape *shape = &sp_shapes[element->shape];
    const sp_entity *face = &shape->entity[shape->first_side + load->side];
    double direction[3] = { 0 };
    int other = other_named_corner(shape, face);

    for (int i = 0; i < 12; i++)
        if (load->traction[i / 3][i % 3] != 0)
            direction[i % 3] = 1;
    start(w, "PLOAD4", LOAD_SET, element->id);
    for (int c = 0; c < 4; c++)
        if (c < sp_shapes[face->kind].corners)
            real(w, load->pressure[c] + sp_dot(load->traction[c], direction));
        else
            field(w, "");
    integer(w, w->mesh->nodes.at[element->node[face->corner[0]]].id);
    if (other < 0)
        field(w, "");
    else
        integer(w, w->mesh->nodes.at[element->node[other]].id);
    if (sp_norm(direction) > 0) {
        integer(w, w->s->model.frames.at[load->frame].id);
        vector(w, direction);
    }
}

static void write_body_loads(writer *w)
{
    const sp_frame *own = &w->s->model.frames.at[OWN_FRAME];

    if (w->s->gravity != 0) {
        start(w, "GRAV", LOAD_SET, own->id);
        real(w, w->s->gravity);
        vector(w, (double[]){ 1, 0, 0 });
    }
    if (w->s->spin != 0) {
        start(w, "GRID", PIVOT_GRID, 0);
        vector(w, own->origin);
        start(w, "RFORCE", LOAD_SET, PIVOT_GRID);
        integer(w, 0);
        real(w, w->s->spin / (2 * SP_PI));
        vector(w, own->axes[2]);
    }
}

void nastran_write(const specimen *s, int width, FILE *out)
{
    const sp_cases *cases = &s->model.cases;
    writer w = { .out = out, .width = width, .s = s, .mesh = &s->model.mesh };

    fprintf(out, "SOL 101\nCEND\nTITLE = %s\nSPC = %d\n", s->model.about.at->title, SUPPORT_SET);
    if (cases->side_loads.count || cases->enforced.count || s->gravity != 0 || s->spin != 0)
        fprintf(out, "LOAD = %d\n", LOAD_SET);
    if (cases->temperatures.count)
        fprintf(out, "TEMPERATURE(LOAD) = %d\n", TEMPERATURE_SET);
    fputs("BEGIN BULK", out);
    write_frame(&w);
    write_material(&w);
    write_mesh(&w);
    write_nodal_values(&w);
    for (int i = 0; i < cases->side_loads.count; i++)
        write_side_load(&w, &cases->side_loads.at[i]);
    write_body_loads(&w);
    fputs("\nENDDATA\n", out);
}

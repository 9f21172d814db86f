/* Coordinate systems, grids, materials, properties and solids as cards. */
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/bdf_writer.h"

/* The other two points are as far from the origin as that is from 0, to keep their digits. */
static void write_frame(sp_export *job, const sp_frame *frame)
{
    static const char *const names[] = { "CORD2R", "CORD2C", "CORD2S" };
    double arm = fmax(sp_norm(frame->origin), 1), point[3];

    sp_bdf_card(job, names[frame->kind], frame->id);
    sp_bdf_int(job, 0);
    sp_bdf_vector(job, frame->origin);
    for (int axis = 2; axis >= 0; axis -= 2) {
        sp_copy(frame->origin, point);
        sp_add_scaled(arm, frame->axes[axis], point);
        sp_bdf_vector(job, point);
    }
}

static void write_grid(sp_export *job, const sp_node *node)
{
    sp_bdf_card(job, "GRID", node->id);
    sp_bdf_blanks(job, 1);
    sp_bdf_vector(job, node->x);
    if (node->frame > 0)
        sp_bdf_int(job, job->model->frames.at[node->frame].id);
}

static void write_mat9(sp_export *job, const sp_material *material)
{
    sp_bdf_card(job, "MAT9", material->id);
    for (int i = 0; i < 6; i++)
        for (int j = i; j < 6; j++)
            sp_bdf_real(job, sp_export_stiffness(material, i, j));
    sp_bdf_real(job, material->density);
    for (int i = 0; i < 6; i++)
        sp_bdf_real(job, material->expansions[i]);
    sp_bdf_real(job, material->reference_temperature);
}

static void write_mat1(sp_export *job, const sp_material *material)
{
    sp_bdf_card(job, "MAT1", material->id);
    sp_bdf_real(job, material->young);
    sp_bdf_blanks(job, 1);
    sp_bdf_real(job, material->poisson);
    sp_bdf_real(job, material->density);
    sp_bdf_real(job, material->expansion);
    sp_bdf_real(job, material->reference_temperature);
    if (material->limit != 0) {
        sp_bdf_blanks(job, 1);
        sp_bdf_real(job, material->limit);
    }
}

/* An element under the two ids by which it is sorted. */
typedef struct {
    int first, second, element;
} keyed;

static int by_ids(const void *a, const void *b)
{
    const keyed *p = a, *q = b;

    return sp_compare_ints(p->first != q->first ? &p->first : &p->second,
                           p->first != q->first ? &q->first : &q->second);
}

static const sp_material *material_of(const sp_export *job, int element)
{
    return &job->model->cases.materials.at[job->model->mesh.elements.at[element].material];
}

/* The rows that a material has for its several frames share its id, and its card. */
static void write_materials(sp_export *job, keyed *keys, int count)
{
    for (int e = 0; e < count; e++)
        keys[e] = (keyed){ material_of(job, e)->id, 0, e };
    sp_sort(keys, (size_t)count, sizeof *keys, by_ids);
    for (int i = 0; i < count; i++) {
        const sp_material *material = material_of(job, keys[i].element);
        if (i == 0 || keys[i].first != keys[i - 1].first)
            (material->anisotropic ? write_mat9 : write_mat1)(job, material);
    }
}

/* A property keeps its id for the first of its materials. */
static void write_properties(sp_export *job, keyed *keys, int count)
{
    sp_element *elements = job->model->mesh.elements.at;

    for (int e = 0; e < count; e++)
        keys[e] = (keyed){ elements[e].property, elements[e].material, e };
    sp_sort(keys, (size_t)count, sizeof *keys, by_ids);
    for (int i = 0, id = 0, last = keys[count - 1].first; i < count; i++) {
        const sp_material *material = material_of(job, keys[i].element);
        if (i == 0 || by_ids(&keys[i - 1], &keys[i]) != 0) {
            bool taken = keys[i].first == (i > 0 ? keys[i - 1].first : 0);
            id = taken ? sp_export_new_id(job, &last) : keys[i].first;
            sp_bdf_card(job, "PSOLID", id);
            sp_bdf_int(job, material->id);
            sp_bdf_int(job, material->anisotropic ? material->frame.id : 0);
        }
        elements[keys[i].element].property = id;
    }
}

static void write_solid(sp_export *job, const sp_element *element)
{
    static const char *const names[SP_SHAPE_COUNT] = {
        [SP_TET] = "CTETRA", [SP_PYRAMID] = "CPYRAM", [SP_WEDGE] = "CPENTA", [SP_BRICK] = "CHEXA"
    };
    int count = SP_NODES_MAX;

    while (element->node[count - 1] < 0)
        count--;
    sp_bdf_card(job, names[element->shape], element->id);
    sp_bdf_int(job, element->property);
    for (int i = 0; i < count; i++)
        if (element->node[i] < 0)
            sp_bdf_blanks(job, 1);
        else
            sp_bdf_node(job, element->node[i]);
}

void sp_bdf_write_mesh(sp_export *job)
{
    const sp_model *model = job->model;
    keyed *keys = sp_alloc((size_t)model->mesh.elements.count, sizeof *keys, job->err);

    if (!keys)
        return;
    for (int i = 1; i < model->frames.count; i++)
        write_frame(job, &model->frames.at[i]);
    write_materials(job, keys, model->mesh.elements.count);
    write_properties(job, keys, model->mesh.elements.count);
    for (int i = 0; i < model->mesh.nodes.count; i++)
        write_grid(job, &model->mesh.nodes.at[i]);
    for (int e = 0; e < model->mesh.elements.count; e++)
        write_solid(job, &model->mesh.elements.at[e]);
    free(keys);
}

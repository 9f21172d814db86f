/* Materials for CalculiX. Row r of the model's is that of the element set E(r + 1). */
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/inp_writer.h"

enum { NUMBERS_PER_LINE = 8 };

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

void sp_inp_write_materials(sp_inp *inp)
{
    const sp_model *model = inp->job->model;
    bool *written = sp_alloc((size_t)model->cases.materials.count, sizeof *written, inp->job->err);

    for (int e = 0; written && e < model->mesh.elements.count; e++) {
        int row = model->mesh.elements.at[e].material;
        if (!written[row])
            write_material(inp, row);
        written[row] = true;
    }
    free(written);
}

#include "view/readout.h"

#include <stdlib.h>

#include "physics/probe.h"
#include "view/sheet.h"

static sp_status keep_element(const sp_mesh *mesh, int id, sp_locations *at, sp_error *err)
{
    int kept = 0, other = mesh->elements.at[at->at[0].element].id;

    for (int i = 0; i < at->count; i++)
        if (mesh->elements.at[at->at[i].element].id == id)
            at->at[kept++] = at->at[i];
    at->count = kept;
    if (kept == 0)
        return sp_fail(err, SP_EINPUT, "the point is not in element %d, but in element %d", id,
                       other);
    return SP_OK;
}

static void warn_of_materials(const sp_solution *solution, const sp_locations *at, int chosen,
                              sp_error *err)
{
    const sp_material *material = sp_solution_material(solution, at->at[chosen].element);

    for (int i = 0; i < at->count; i++)
        if (sp_solution_material(solution, at->at[i].element) != material) {
            sp_say(err, SP_WARNING,
                   "materials meet at the point; showing material %d, which is stressed most, "
                   "unless --element picks another",
                   material->id);
            return;
        }
}

static sp_status print_values(const sp_solution *solution, const sp_readout *readout,
                              const sp_locations *at, FILE *out, sp_error *err)
{
    int chosen = 0;
    sp_state state = sp_probe(solution, readout->subcase, at, &chosen);
    sp_sheet sheet;

    warn_of_materials(solution, at, chosen, err);
    if (sp_sheet_open(&sheet, err) == SP_OK) {
        for (int i = 0; i < readout->quantities.count; i++)
            sp_sheet_real(&sheet, sp_quantity_value(&state, readout->quantities.at[i]));
        sp_sheet_end_row(&sheet);
    }
    return sp_sheet_close(&sheet, out, err);
}

sp_status sp_readout_print(const sp_model *model, const sp_readout *readout, FILE *out,
                           sp_error *err)
{
    sp_domain domain;
    sp_solution solution = { 0 };
    sp_locations at = { 0 };

    if (sp_domain_open(model, &domain, err) == SP_OK &&
        sp_solution_open(&domain, &solution, err) == SP_OK &&
        sp_locate(&solution.mapping, readout->x, &at, err) == SP_OK &&
        (!readout->element || keep_element(&model->mesh, readout->element, &at, err) == SP_OK))
        print_values(&solution, readout, &at, out, err);
    free(at.at);
    sp_solution_close(&solution);
    sp_domain_close(&domain);
    return err->status;
}

/* Materials. An instruction makes new rows for its elements; those left unused go at the end. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "physics/apply_job.h"

static sp_material changed(sp_material material, const sp_instruction *given)
{
    if (given->action == SP_APPLY_MATERIAL)
        return (sp_material){ .young = given->value[0], .poisson = given->value[1] };
    if (given->action == SP_APPLY_DENSITY)
        material.density = given->value[0];
    if (given->action == SP_APPLY_REFERENCE)
        material.reference_temperature = given->value[0];
    if (given->action == SP_APPLY_EXPANSION) {
        material.expansion = given->value[0];
        for (int i = 0; material.anisotropic && i < SP_COUNT(material.expansions); i++)
            material.expansions[i] = i < 3 ? given->value[0] : 0;
    }
    return material;
}

static void carry_out(sp_apply_job *job, const sp_instruction *given, int placeholders_below)
{
    const sp_selection *where = sp_apply_where(job, given, 1 << 3, "a volume");
    sp_cases *cases = &job->model->cases;
    int *successor = sp_alloc_ints((size_t)cases->materials.count, -1, job->err);

    for (int i = 0; where && job->err->status == SP_OK && i < where->entities.count; i++) {
        int e = where->entities.at[i] - job->domain.topology.first[3];
        sp_element *element = &job->model->mesh.elements.at[e];
        int old = element->material;
        if (given->action != SP_APPLY_MATERIAL && old < placeholders_below &&
            cases->materials.at[old].id == 0)
            sp_instruction_fail(given, job->err,
                                "element %d has no material yet; put --material E,NU first",
                                element->id);
        if (successor[old] < 0) {
            sp_material made = changed(cases->materials.at[old], given);
            successor[old] = cases->materials.count;
            SP_PUSH(&cases->materials, job->err, made);
        }
        element->material = successor[old];
    }
    free(successor);
}

static bool are_alike(const sp_material *a, const sp_material *b)
{
    return !a->anisotropic && !b->anisotropic && a->young == b->young && a->poisson == b->poisson &&
           a->density == b->density && a->expansion == b->expansion &&
           a->reference_temperature == b->reference_temperature && a->limit == b->limit;
}

static bool id_is_taken(const sp_material *materials, int count, int id)
{
    for (int i = 0; i < count; i++)
        if (materials[i].id == id)
            return true;
    return id == 0;
}

/* The row for a new material among the first *kept, to which it is added if it is unlike them: two
 * rows would make an interface where there is none. It keeps the id it came from if that is free.
 */
static int place(sp_material *materials, int *kept, sp_material made, int *highest)
{
    for (int i = 0; i < *kept; i++)
        if (materials[i].id != 0 && are_alike(&materials[i], &made))
            return i;
    if (id_is_taken(materials, *kept, made.id))
        made.id = *highest < INT_MAX ? ++*highest : INT_MAX;
    materials[*kept] = made;
    return (*kept)++;
}

static void keep_used(sp_apply_job *job, int original)
{
    sp_cases *cases = &job->model->cases;
    sp_mesh *mesh = &job->model->mesh;
    int *row = sp_alloc_ints((size_t)cases->materials.count, -1, job->err), kept = 0, highest = 0;

    if (!row)
        return;
    for (int e = 0; e < mesh->elements.count; e++)
        row[mesh->elements.at[e].material] = 0;
    for (int i = 0; i < cases->materials.count; i++) {
        sp_material material = cases->materials.at[i];
        highest = sp_max(highest, material.id);
        if (row[i] >= 0 && i < original)
            cases->materials.at[row[i] = kept++] = material;
        else if (row[i] >= 0)
            row[i] = place(cases->materials.at, &kept, material, &highest);
    }
    cases->materials.count = kept;
    for (int e = 0; e < mesh->elements.count; e++)
        mesh->elements.at[e].material = row[mesh->elements.at[e].material];
    free(row);
}

/* An interface that the fit did not see would keep its facets, and carry no doubt for them. */
static void refuse_unfitted_interfaces(const sp_apply_job *job, const int *before)
{
    const sp_topology *topology = &job->domain.topology;
    const sp_element *elements = job->model->mesh.elements.at;

    for (int side = topology->first[2]; side < topology->first[3]; side++) {
        const int *pair = sp_groups_items(&topology->elements, side);
        if (!sp_topology_is_boundary(topology, side) && before[pair[0]] == before[pair[1]] &&
            elements[pair[0]].material != elements[pair[1]].material)
            sp_fail(job->err, SP_EINPUT,
                    "elements %d and %d had one material when the geometry was fitted; apply the "
                    "materials before mesh-fit-geometry or adapt",
                    elements[pair[0]].id, elements[pair[1]].id);
    }
}

void sp_apply_require(const sp_apply_job *job, sp_apply_action load, size_t offset,
                      const char *name)
{
    const sp_cases *cases = &job->model->cases;
    int lacking = 0, example = 0;

    if (job->err->status != SP_OK ||
        !(sp_apply_has(job, load) || sp_apply_has(job, SP_APPLY_MATERIAL)))
        return;
    for (int i = 0; i < cases->materials.count; i++) {
        double constant;
        memcpy(&constant, (const char *)&cases->materials.at[i] + offset, sizeof constant);
        if (constant == 0 && lacking++ == 0)
            example = cases->materials.at[i].id;
    }
    const char *cause = load == SP_APPLY_GRAVITY ? "gravity" : "temperature";
    if (lacking == cases->materials.count)
        sp_fail(job->err, SP_EINPUT,
                "%s would do nothing, as no material has any %s; give --%s after --material", cause,
                name, name);
    else if (lacking > 0)
        sp_say(job->err, SP_WARNING, "%s does not act on material %d, which has no --%s", cause,
               example, name);
}

void sp_apply_materials(sp_apply_job *job)
{
    sp_model *model = job->model;
    int original = model->cases.materials.count;
    int *before = sp_alloc_ints((size_t)model->mesh.elements.count, 0, job->err);

    for (int e = 0; before && e < model->mesh.elements.count; e++)
        before[e] = model->mesh.elements.at[e].material;
    for (int i = 0; i < job->list->count; i++)
        if (sp_changes_material(&job->list->at[i]))
            carry_out(job, &job->list->at[i], original);
    if (before && job->err->status == SP_OK && model->cases.materials.count > original) {
        sp_model_touch(model, SP_PART_MESH);
        keep_used(job, original);
        if (model->geometry.order.count > 0)
            refuse_unfitted_interfaces(job, before);
    }
    free(before);
}

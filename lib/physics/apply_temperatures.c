/* Temperatures. A later one replaces an earlier, node by node. */
#include <stdlib.h>

#include "base/vector.h"
#include "physics/apply_job.h"

typedef struct {
    sp_apply_job *job;
    double *value; /* for each node; NAN where there is none */
    int *inside;   /* for each node: how many of the elements around it are selected */
} draft;

static void count_selected(draft *d, const sp_selection *where)
{
    const sp_topology *topology = &d->job->domain.topology;

    for (int n = 0; n < topology->first[1]; n++)
        d->inside[n] = 0;
    for (int i = 0; i < where->entities.count; i++) {
        sp_piece piece = sp_entity_piece(topology, where->entities.at[i]);
        int nodes[SP_NODES_MAX], count = sp_piece_nodes(topology, &piece, nodes);
        for (int k = 0; k < count; k++)
            if (nodes[k] >= 0)
                d->inside[nodes[k]]++;
    }
}

static void carry_out(draft *d, const sp_instruction *given, const sp_subcase *subcase)
{
    const sp_topology *topology = &d->job->domain.topology;
    const sp_selection *where = sp_apply_where(d->job, given, 1 << 3, "a volume");
    bool jumps = false;

    if (subcase->thermal == SP_TEMPERATURE_RISE)
        sp_instruction_fail(given, d->job->err,
                            "subcase %d has initial temperatures from its deck; use a new subcase",
                            subcase->id);
    if (!where)
        return;
    count_selected(d, where);
    for (int n = 0; n < topology->first[1]; n++) {
        if (d->inside[n] == 0)
            continue;
        double value = given->value[0] + sp_dot(given->value + 1, topology->mesh->nodes.at[n].x);
        jumps |= d->inside[n] < sp_groups_size(&topology->elements, topology->site[n]) &&
                 fabs(value - d->value[n]) > 1e-9 * (fabs(value) + fabs(given->value[0]));
        d->value[n] = value;
    }
    if (jumps)
        sp_say(d->job->err, SP_WARNING,
               "--temperature %s: in subcase %d it changes across the one layer of elements around "
               "the volume, so the stress there depends on their size",
               given->text, subcase->id);
}

static void store(const draft *d, int subcase)
{
    sp_model *model = d->job->model;
    sp_cases *cases = &model->cases;
    int kept = 0;

    for (int i = 0; i < cases->temperatures.count; i++)
        if (cases->temperatures.at[i].subcase != subcase)
            cases->temperatures.at[kept++] = cases->temperatures.at[i];
    cases->temperatures.count = kept;
    cases->subcases.at[subcase].thermal = SP_TEMPERATURE;
    for (int n = 0; n < model->mesh.nodes.count; n++)
        if (!isnan(d->value[n]))
            SP_PUSH(&cases->temperatures, d->job->err, (sp_temperature){ subcase, n, d->value[n] });
        else if (d->job->domain.topology.site[n] >= 0)
            sp_fail(d->job->err, SP_EINPUT,
                    "node %d has no temperature in subcase %d; give the whole model one first, "
                    "with a --temperature before --on",
                    model->mesh.nodes.at[n].id, cases->subcases.at[subcase].id);
}

static void heat_subcase(draft *d, int subcase)
{
    const sp_cases *cases = &d->job->model->cases;
    bool heated = false;

    for (int n = 0; n < d->job->model->mesh.nodes.count; n++)
        d->value[n] = NAN;
    for (int i = 0; i < cases->temperatures.count; i++)
        if (cases->temperatures.at[i].subcase == subcase)
            d->value[cases->temperatures.at[i].node] = cases->temperatures.at[i].value;
    for (int i = 0; i < d->job->list->count; i++)
        if (sp_apply_is(d->job, &d->job->list->at[i], SP_APPLY_TEMPERATURE, subcase)) {
            carry_out(d, &d->job->list->at[i], &cases->subcases.at[subcase]);
            heated = true;
        }
    if (heated)
        store(d, subcase);
}

void sp_apply_temperatures(sp_apply_job *job)
{
    size_t nodes = (size_t)job->model->mesh.nodes.count;
    draft d = { job, sp_alloc(nodes, sizeof *d.value, job->err),
                sp_alloc_ints(nodes, 0, job->err) };

    for (int s = 0; job->err->status == SP_OK && s < job->model->cases.subcases.count; s++)
        heat_subcase(&d, s);
    if (job->model->cases.temperatures.count > 0)
        sp_apply_require(job, SP_APPLY_TEMPERATURE, offsetof(sp_material, expansion), "expansion");
    free(d.value);
    free(d.inside);
}

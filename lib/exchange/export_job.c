#include "exchange/export_job.h"

#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "space/cut.h"
#include "space/freedoms.h"

void sp_export_print(sp_export *job, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    job->failed |= vfprintf(job->out, format, arguments) < 0;
    va_end(arguments);
}

void sp_export_text(sp_export *job, const char *lead, const char *text, int room)
{
    char safe[SP_LABEL_SIZE];
    int length = sp_min((int)strlen(text), sp_min(room, SP_LABEL_SIZE - 1));

    while (length > 0 && (text[length] & 0xc0) == 0x80) /* not within a character */
        length--;
    for (int i = 0; i < length; i++)
        safe[i] = (char)((unsigned char)text[i] < ' ' || strchr("$\x7f", text[i]) ? ' ' : text[i]);
    while (length > 0 && strchr(" ,", safe[length - 1]))
        length--;
    if (length > 0)
        sp_export_print(job, "%s%.*s\n", lead, length, safe);
}

int sp_export_new_id(const sp_export *job, int *last)
{
    if (*last < INT_MAX - 1)
        return ++*last;
    sp_fail(job->err, SP_EINPUT, "no id is left above %d; renumber the model", *last);
    return *last;
}

double sp_export_stiffness(const sp_material *material, int i, int j)
{
    double sum = 0;

    for (int k = 0; k <= sp_min(i, j); k++)
        sum += material->root[i][k] * material->root[j][k];
    return sum;
}

double sp_export_reach(const sp_export *job, int region)
{
    double reach = 0;

    for (int k = job->regions.start[region]; k < job->regions.start[region + 2]; k++)
        reach = fmax(reach, job->model->cases.glue.at[job->regions.item[k]].reach);
    return reach;
}

static double reference_at(const sp_export *job, int node)
{
    const sp_model *model = job->model;
    const sp_topology *topology = &job->domain.topology;
    int site = topology->site[node];
    double reference = 0;

    for (int k = 0; site >= 0 && k < sp_groups_size(&topology->elements, site); k++) {
        int row = model->mesh.elements.at[sp_groups_items(&topology->elements, site)[k]].material;
        if (k > 0 && model->cases.materials.at[row].reference_temperature != reference)
            sp_fail(job->err, SP_EINPUT,
                    "the materials at node %d are free of stress at different temperatures, which "
                    "this export cannot express; give them one TREF",
                    model->mesh.nodes.at[node].id);
        reference = model->cases.materials.at[row].reference_temperature;
    }
    return reference;
}

void sp_export_restate_temperatures(const sp_export *job, sp_thermal_kind kind)
{
    sp_cases *cases = &job->model->cases;

    for (int i = 0; i < cases->temperatures.count; i++) {
        sp_temperature *row = &cases->temperatures.at[i];
        if (cases->subcases.at[row->subcase].thermal != (int)kind)
            row->value += (kind == SP_TEMPERATURE ? 1 : -1) * reference_at(job, row->node);
    }
}

static sp_status check_model(const sp_model *model, sp_error *err)
{
    if (model->about.at->partial)
        return sp_fail(err, SP_EINPUT,
                       "the model is partial, and its export would be another structure; cut a "
                       "whole one out of it with mesh-import and breakout");
    for (int e = 0; e < model->mesh.elements.count; e++)
        if (model->cases.materials.at[model->mesh.elements.at[e].material].id == 0)
            return sp_fail(err, SP_EINPUT,
                           "element %d has no material; give it one with mesh-apply",
                           model->mesh.elements.at[e].id);
    if (model->orders.count > 0 || model->geometry.order.count > 0)
        sp_say(err, SP_WARNING,
               "orders and fitted surfaces are exported only as far as corner and midside nodes "
               "hold them");
    return SP_OK;
}

static void settle_mesh(sp_model *model, sp_error *err)
{
    sp_domain domain;

    if (sp_domain_open(model, &domain, err) == SP_OK) {
        for (int node = 0; model->geometry.order.count && node < model->mesh.nodes.count; node++)
            sp_node_position(model, &domain.geometry, node, model->mesh.nodes.at[node].x);
        for (int e = 0; e < model->mesh.elements.count; e++) {
            sp_piece piece = sp_element_piece(&domain.topology, e);
            sp_piece_nodes(&domain.topology, &piece, model->mesh.elements.at[e].node);
        }
    }
    sp_domain_close(&domain);
    sp_model_drop(model, SP_PART_GEOMETRY | SP_PART_ORDERS | SP_PART_CARRIED);
}

/* The first piece of a subdivided element keeps its id. Nastran numbers ties among the elements. */
static void number_pieces(sp_export *job)
{
    sp_model *model = job->model;
    size_t count = (size_t)model->mesh.elements.count;
    int(*keys)[2] = sp_alloc(count, sizeof *keys, job->err), last = 0, renumbered = 0;

    for (size_t e = 0; keys && e < count; e++) {
        keys[e][0] = model->mesh.elements.at[e].id;
        keys[e][1] = (int)e;
        last = sp_max(last, keys[e][0]);
    }
    for (int i = 0; i < model->ties.all.count; i++)
        last = sp_max(last, model->ties.all.at[i].id);
    sp_sort(keys, keys ? count : 0, sizeof *keys, sp_compare_ints);
    for (size_t i = 0; keys && i < count; i++)
        if (keys[i][0] == (i > 0 ? keys[i - 1][0] : 0)) {
            model->mesh.elements.at[keys[i][1]].id = sp_export_new_id(job, &last);
            renumbered++;
        }
    if (renumbered > 0)
        sp_say(job->err, SP_WARNING, "%d pieces of subdivided elements get new ids, from %d",
               renumbered, last - renumbered + 1);
    job->last_element = last;
    free(keys);
}

static void group_rows(sp_export *job)
{
    const sp_cases *cases = &job->model->cases;
    const sp_ties *ties = &job->model->ties;
    int sets = sp_model_support_sets(job->model), subcases = cases->subcases.count;

    SP_GROUPS_BY(&cases->supports, set, sets, &job->supports, job->err);
    SP_GROUPS_BY(&ties->supports, set, sets, &job->hub_supports, job->err);
    SP_GROUPS_BY(&ties->uses, set, sets, &job->uses, job->err);
    SP_GROUPS_BY(&cases->enforced, subcase, subcases, &job->enforced, job->err);
    SP_GROUPS_BY(&ties->enforced, subcase, subcases, &job->hub_enforced, job->err);
    SP_GROUPS_BY(&cases->forces, subcase, subcases, &job->forces, job->err);
    SP_GROUPS_BY(&ties->loads, subcase, subcases, &job->hub_loads, job->err);
    SP_GROUPS_BY(&cases->side_loads, subcase, subcases, &job->side_loads, job->err);
    SP_GROUPS_BY(&cases->temperatures, subcase, subcases, &job->temperatures, job->err);
}

/* A breakout may have kept only one side of a pair, which then glues nothing. */
static void group_glue(sp_export *job)
{
    const sp_glue *glue = &job->domain.glue;
    const sp_glued_sides *sides = &job->model->cases.glue;
    int *region = sp_alloc_ints((size_t)sides->count, -1, job->err), last = 0, regions = 0;

    for (int i = 0; i < sides->count; i++)
        last = sp_max(last, sides->at[i].pair);
    int *first = sp_alloc_ints((size_t)last + 1, -1, job->err);
    for (int i = 0; region && first && i < glue->overlaps.count; i++) {
        const int *row = glue->overlaps.at[i].row;
        int *own = &first[sides->at[row[0]].pair];
        if (*own < 0) {
            *own = regions;
            regions += 2;
        }
        region[row[0]] = *own;
        region[row[1]] = *own + 1;
    }
    if (region)
        sp_groups_by_key(region, sizeof *region, sides->count, regions, &job->regions, job->err);
    free(region);
    free(first);
}

static void write_whole(sp_export *job, void (*write)(sp_export *), FILE *out)
{
    char *text = NULL;
    size_t size = 0;

    job->out = open_memstream(&text, &size);
    if (job->out)
        write(job);
    if (!job->out || fclose(job->out) != 0 || job->failed || !text)
        sp_fail(job->err, SP_ENOMEM, "out of memory for the text of the export");
    if (job->err->status == SP_OK)
        fwrite(text, 1, size, out);
    free(text);
}

sp_status sp_export_run(sp_model *model, void (*write)(sp_export *), FILE *out, sp_error *err)
{
    sp_export job = { .model = model, .err = err };
    sp_groups *const groups[] = {
        &job.supports, &job.hub_supports, &job.uses,       &job.enforced,     &job.hub_enforced,
        &job.forces,   &job.hub_loads,    &job.side_loads, &job.temperatures, &job.regions,
        NULL
    };

    if (check_model(model, err) != SP_OK || sp_cut_to_supports(model, err) != SP_OK)
        return err->status;
    settle_mesh(model, err);
    number_pieces(&job);
    group_rows(&job);
    if (err->status == SP_OK && sp_domain_open(model, &job.domain, err) == SP_OK)
        group_glue(&job);
    if (err->status == SP_OK)
        write_whole(&job, write, out);
    sp_domain_close(&job.domain);
    for (int i = 0; groups[i]; i++)
        sp_groups_free(groups[i]);
    return err->status;
}

/* CalculiX's input from top to bottom, and the freedoms of its nodes. It has no rotations and no
 * spherical systems, so a hub has a second node, and each node directions of its own. */
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/inp_writer.h"
#include "space/relations.h"

/* Of the largest factor in an equation: less is the rounding of a turned direction. */
static const double no_factor = 1e-12;

int sp_inp_node_id(const sp_inp *inp, int node, bool turns)
{
    const sp_model *model = inp->job->model;
    int hub = sp_ties_hub(&model->ties, node);

    if (turns)
        return hub < 0 ? 0 : inp->turn_id[hub];
    return inp->proxy[node] ? inp->proxy[node] : model->mesh.nodes.at[node].id;
}

void sp_inp_components(const sp_inp *inp, int node, const double vector[3], double out[3])
{
    const sp_model *model = inp->job->model;
    const sp_node *at = &model->mesh.nodes.at[node];
    double axes[3][3];

    sp_frame_directions(&model->frames.at[inp->local[node] ? at->frame : 0], at->x, axes);
    for (int i = 0; i < 3; i++)
        out[i] = sp_dot(axes[i], vector);
}

void sp_inp_write_pair(sp_inp *inp, const double a[3], const double b[3])
{
    for (int i = 0; i < 6; i++)
        sp_export_print(inp->job, SP_INP_REAL "%c", (i < 3 ? a[i] : b[i - 3]) + 0.0,
                        i < 5 ? ',' : '\n');
}

static void find_local_nodes(const sp_inp *inp)
{
    const sp_model *model = inp->job->model;

    for (int i = 0; i < model->cases.supports.count; i++)
        inp->local[model->cases.supports.at[i].node] = true;
    for (int i = 0; i < model->ties.all.count; i++)
        inp->local[model->ties.all.at[i].node] = true;
    for (int i = 0; i < model->ties.members.count; i++)
        inp->local[model->ties.members.at[i].node] = true;
    for (int node = 0; node < model->mesh.nodes.count; node++)
        inp->local[node] &= model->mesh.nodes.at[node].frame > 0;
}

void sp_inp_enter_equation(sp_inp *inp, int node)
{
    const sp_node *at = &inp->job->model->mesh.nodes.at[node];
    double along[3];

    if (!inp->local[node] || inp->proxy[node])
        return;
    sp_export_print(inp->job, "** Node %d along its own directions\n", at->id);
    inp->proxy[node] = sp_inp_new_node(inp, at->x);
    for (int c = 0; c < 3; c++) {
        int count = 1;
        sp_inp_components(inp, node, sp_basic_frame.axes[c], along);
        for (int i = 0; i < 3; i++)
            count += fabs(along[i]) > no_factor;
        sp_export_print(inp->job, "*EQUATION\n%d\n%d,%d,1\n", count, at->id, c + 1);
        for (int i = 0; i < 3; i++)
            if (fabs(along[i]) > no_factor)
                sp_export_print(inp->job, "%d,%d," SP_INP_REAL "\n", inp->proxy[node], i + 1,
                                -along[i]);
    }
}

static void write_transform(sp_inp *inp, int node)
{
    const sp_model *model = inp->job->model;
    const sp_node *at = &model->mesh.nodes.at[node];
    double axes[3][3];

    sp_frame_directions(&model->frames.at[at->frame], at->x, axes);
    sp_export_print(inp->job, "*NSET,NSET=N%d\n%d\n", at->id, at->id);
    sp_export_print(inp->job, "*TRANSFORM,NSET=N%d,TYPE=R\n", at->id);
    sp_inp_write_pair(inp, axes[0], axes[1]);
}

/* The terms of one node in an equation. */
typedef struct {
    int id;
    double factor[3];
} term;

typedef SP_LIST(term) terms;

static void collect_terms(const sp_inp *inp, const sp_form *forms, int count, terms *list)
{
    int kept = 0;

    list->count = 0;
    for (int i = 0; i < count; i++) {
        term own = { sp_inp_node_id(inp, forms[i].node, forms[i].turns), { 0 } };
        sp_inp_components(inp, forms[i].node, forms[i].weight, own.factor);
        if (own.id)
            SP_PUSH(list, inp->job->err, own);
    }
    sp_sort(list->at, (size_t)list->count, sizeof *list->at, sp_compare_ints);
    for (int i = 0; i < list->count; i++)
        if (kept > 0 && list->at[kept - 1].id == list->at[i].id)
            sp_add_scaled(1, list->at[i].factor, list->at[kept - 1].factor);
        else
            list->at[kept++] = list->at[i];
    list->count = kept;
}

/* The dependent freedom comes first. */
static void write_equation(sp_inp *inp, const terms *list, int id, int component)
{
    double largest = 0;
    int count = 0;

    for (int i = 0; i < list->count; i++)
        largest = fmax(largest, sp_norm(list->at[i].factor));
    for (int i = 0; i < 3 * list->count; i++)
        count += fabs(list->at[i / 3].factor[i % 3]) > no_factor * largest;
    sp_export_print(inp->job, "*EQUATION\n%d\n", count);
    for (int dependent = 1; dependent >= 0; dependent--)
        for (int i = 0; i < 3 * list->count; i++) {
            const term *own = &list->at[i / 3];
            if ((own->id == id && i % 3 == component) == dependent &&
                fabs(own->factor[i % 3]) > no_factor * largest)
                sp_export_print(inp->job, "%d,%d," SP_INP_REAL "\n", own->id, i % 3 + 1,
                                own->factor[i % 3]);
        }
}

static void write_relations(sp_inp *inp, const sp_relations *relations)
{
    unsigned char *set = sp_alloc((size_t)inp->job->model->mesh.nodes.count, 1, inp->job->err);
    terms list = { 0 };
    double along[3];

    for (int i = 0; set && i < relations->rows.count; i++) {
        const sp_form *own = &relations->forms.at[relations->rows.at[i].first];
        sp_inp_components(inp, own->node, own->weight, along);
        int component = fabs(along[0]) > 0.5 ? 0 : fabs(along[1]) > 0.5 ? 1 : 2;
        unsigned bit = 1U << (component + 3 * own->turns);
        if (set[own->node] & bit) /* by another rigid tie on the same leader */
            continue;
        set[own->node] |= bit;
        collect_terms(inp, own, relations->rows.at[i].count, &list);
        write_equation(inp, &list, sp_inp_node_id(inp, own->node, own->turns), component);
    }
    free(list.at);
    free(set);
}

static void require_one_set_of_ties(const sp_export *job)
{
    const sp_ties *ties = &job->model->ties;
    int *sets = sp_alloc_ints((size_t)ties->all.count, 0, job->err);

    for (int i = 0; sets && i < ties->uses.count; i++)
        sets[ties->uses.at[i].tie]++;
    for (int tie = 0; sets && tie < ties->all.count; tie++)
        if (sets[tie] > 0 && sets[tie] < job->uses.count)
            sp_fail(job->err, SP_EINPUT,
                    "MPC %d acts only in some subcases, but CalculiX's equations hold in every "
                    "step; export those subcases from a deck of their own, or use mesh2bdf",
                    ties->all.at[tie].id);
    free(sets);
}

static void write_ties(sp_inp *inp)
{
    sp_export *job = inp->job;
    sp_relations relations = { 0 };

    for (int i = 0; i < job->model->ties.all.count; i++)
        sp_inp_enter_equation(inp, job->model->ties.all.at[i].node);
    for (int i = 0; i < job->model->ties.members.count; i++)
        sp_inp_enter_equation(inp, job->model->ties.members.at[i].node);
    for (int node = 0; node < job->model->mesh.nodes.count; node++)
        if (inp->local[node] && !inp->proxy[node])
            write_transform(inp, node);
    require_one_set_of_ties(job);
    if (sp_relations_find(&job->domain, 0, NULL, NULL, &relations, job->err) == SP_OK)
        write_relations(inp, &relations);
    sp_relations_free(&relations);
}

static void write_input(sp_export *job)
{
    const sp_model *model = job->model;
    sp_inp inp = {
        job,
        .id_on = sp_alloc_ints((size_t)sp_topology_count(&job->domain.topology), 0, job->err),
        .half_id = sp_alloc_ints((size_t)model->mesh.elements.count, 0, job->err),
        .turn_id = sp_alloc_ints((size_t)model->ties.hubs.count, 0, job->err),
        .proxy = sp_alloc_ints((size_t)model->mesh.nodes.count, 0, job->err),
        .local = sp_alloc((size_t)model->mesh.nodes.count, sizeof(bool), job->err),
    };

    if (inp.id_on && inp.half_id && inp.turn_id && inp.local && inp.proxy) {
        find_local_nodes(&inp);
        sp_export_text(job, "** ", model->about.at->title, SP_LABEL_SIZE);
        sp_inp_write_mesh(&inp);
        sp_inp_write_materials(&inp);
        write_ties(&inp);
        sp_inp_write_steps(&inp);
    }
    free(inp.id_on);
    free(inp.half_id);
    free(inp.turn_id);
    free(inp.local);
    free(inp.proxy);
}

sp_status sp_export_calculix(sp_model *model, FILE *out, sp_error *err)
{
    return sp_export_run(model, write_input, out, err);
}

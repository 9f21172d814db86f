/* Supports. Each subcase is worked out in full; those that end up held alike share a set. */
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "physics/apply_job.h"
#include "space/holds.h"

/* One node in one subcase, along the directions of its frame. */
typedef struct {
    int held, dependent; /* bits */
    double value[3];
} restraint;

typedef struct {
    sp_apply_job *job;
    restraint *nodes;
    sp_cases cases; /* the new supports and enforced values */
    sp_ties ties;   /* the new uses and supports */
    sp_ints origin; /* for each new set: the old one that it grew from */
    sp_ints start;  /* and its first support */
} draft;

static void mark_dependents(draft *d, int set)
{
    const sp_ties *ties = &d->job->model->ties;

    for (int i = 0; i < ties->uses.count; i++) {
        const sp_tie *tie = &ties->all.at[ties->uses.at[i].tie];
        if (ties->uses.at[i].set == set)
            d->nodes[tie->node].dependent |= tie->components;
    }
    for (int i = 0; i < ties->members.count; i++) {
        const sp_member *member = &ties->members.at[i];
        if (ties->all.at[member->tie].kind == SP_RIGID_TIE)
            d->nodes[member->node].dependent |= member->components;
    }
}

static void load_subcase(draft *d, int subcase)
{
    const sp_cases *cases = &d->job->model->cases;
    int set = cases->subcases.at[subcase].support_set;

    memset(d->nodes, 0, (size_t)d->job->model->mesh.nodes.count * sizeof *d->nodes);
    for (int i = 0; i < cases->supports.count; i++)
        if (cases->supports.at[i].set == set)
            d->nodes[cases->supports.at[i].node].held |= cases->supports.at[i].components;
    for (int i = 0; i < cases->enforced.count; i++) {
        const sp_enforced *given = &cases->enforced.at[i];
        if (given->subcase == subcase)
            d->nodes[given->node].value[given->component] = given->value;
    }
    mark_dependents(d, set);
}

static void hold_component(draft *d, const sp_instruction *fix, int node, int c, double value)
{
    restraint *at = &d->nodes[node];
    int id = d->job->model->mesh.nodes.at[node].id;

    if (at->dependent >> c & 1)
        sp_instruction_fail(fix, d->job->err,
                            "node %d is dependent in a rigid element or equation; hold the "
                            "independent grid in the deck instead",
                            id);
    if ((at->held >> c & 1) && fabs(at->value[c] - value) > 1e-9 * fabs(value))
        sp_instruction_fail(fix, d->job->err,
                            "node %d is already held at %g in that direction; give one value where "
                            "two supports meet",
                            id, at->value[c]);
    at->held |= 1 << c;
    at->value[c] = value;
}

/* A node has its supports in its own frame, each of whose directions must then lie wholly within
 * the held axes or wholly across them. */
static void hold_node(draft *d, const sp_instruction *fix, int node)
{
    const sp_model *model = d->job->model;
    const sp_node *at = &model->mesh.nodes.at[node];
    const sp_frame *frame = &model->frames.at[at->frame];
    double triad[3][3];

    sp_frame_directions(frame, at->x, triad);
    for (int c = 0; c < 3; c++) {
        double square[2] = { 0 }; /* of its parts along the free axes, and along the held ones */
        for (int axis = 0; axis < 3; axis++)
            square[fix->components >> axis & 1] += triad[c][axis] * triad[c][axis];
        if (sqrt(fmin(square[0], square[1])) > SP_SAME_DIRECTION)
            sp_instruction_fail(fix, d->job->err,
                                "the directions of node %d are those of coordinate system %d, "
                                "which are askew to that; hold xyz, or use an SPC in the deck",
                                at->id, frame->id);
        else if (square[1] > square[0])
            hold_component(d, fix, node, c, sp_dot(triad[c], fix->value));
    }
}

static void carry_out(draft *d, const sp_instruction *fix)
{
    const sp_topology *topology = &d->job->domain.topology;
    const sp_selection *where = sp_apply_where(d->job, fix, 7, "a surface, curve or point");

    for (int i = 0; where && i < where->entities.count && d->job->err->status == SP_OK; i++) {
        sp_piece piece = sp_entity_piece(topology, where->entities.at[i]);
        int nodes[SP_NODES_MAX], count = sp_piece_nodes(topology, &piece, nodes);
        for (int k = 0; k < count; k++)
            if (nodes[k] >= 0)
                hold_node(d, fix, nodes[k]);
    }
}

static bool is_set(const draft *d, int set, int origin)
{
    int end = set + 1 < d->start.count ? d->start.at[set + 1] : d->cases.supports.count, held = 0;

    for (int n = 0; n < d->job->model->mesh.nodes.count; n++)
        held += d->nodes[n].held != 0;
    bool same = d->origin.at[set] == origin && held == end - d->start.at[set];
    for (int i = d->start.at[set]; same && i < end; i++)
        same = d->nodes[d->cases.supports.at[i].node].held == d->cases.supports.at[i].components;
    return same;
}

static void add_set(draft *d, int origin)
{
    const sp_ties *ties = &d->job->model->ties;
    sp_error *err = d->job->err;
    int set = d->origin.count;

    if (SP_PUSH(&d->start, err, d->cases.supports.count) != SP_OK)
        return;
    SP_PUSH(&d->origin, err, origin);
    for (int n = 0; n < d->job->model->mesh.nodes.count; n++)
        if (d->nodes[n].held)
            SP_PUSH(&d->cases.supports, err, (sp_support){ set, n, d->nodes[n].held });
    for (int i = 0; i < ties->uses.count; i++)
        if (ties->uses.at[i].set == origin)
            SP_PUSH(&d->ties.uses, err, (sp_tie_use){ set, ties->uses.at[i].tie });
    for (int i = 0; i < ties->supports.count; i++) {
        sp_support row = ties->supports.at[i];
        if (row.set == origin)
            SP_PUSH(&d->ties.supports, err, (sp_support){ set, row.node, row.components });
    }
}

static void store_subcase(draft *d, int subcase)
{
    sp_subcase *row = &d->job->model->cases.subcases.at[subcase];
    int set = 0;

    while (set < d->origin.count && !is_set(d, set, row->support_set))
        set++;
    if (set == d->origin.count)
        add_set(d, row->support_set);
    row->support_set = set;
    for (int n = 0; n < d->job->model->mesh.nodes.count; n++)
        for (int c = 0; c < 3; c++)
            if (d->nodes[n].value[c] != 0)
                SP_PUSH(&d->cases.enforced, d->job->err,
                        (sp_enforced){ subcase, n, c, d->nodes[n].value[c] });
}

/* The nodes that the model held before. The caller frees it. */
static bool *held_nodes(const sp_model *model, sp_error *err)
{
    bool *held = sp_alloc((size_t)model->mesh.nodes.count, sizeof *held, err);

    for (int i = 0; held && i < model->cases.supports.count; i++)
        held[model->cases.supports.at[i].node] = true;
    return held;
}

void sp_apply_supports(sp_apply_job *job)
{
    sp_model *model = job->model;
    draft d = { job,
                .nodes = sp_alloc((size_t)model->mesh.nodes.count, sizeof *d.nodes, job->err) };
    bool *held_before = held_nodes(model, job->err);

    for (int s = 0; job->err->status == SP_OK && s < model->cases.subcases.count; s++) {
        load_subcase(&d, s);
        for (int i = 0; i < job->list->count; i++)
            if (sp_apply_is(job, &job->list->at[i], SP_APPLY_FIX, s))
                carry_out(&d, &job->list->at[i]);
        store_subcase(&d, s);
    }
    sp_list_move(&d.cases.supports, &model->cases.supports);
    sp_list_move(&d.cases.enforced, &model->cases.enforced);
    sp_list_move(&d.ties.uses, &model->ties.uses);
    sp_list_move(&d.ties.supports, &model->ties.supports);
    for (int s = 0; job->err->status == SP_OK && s < model->cases.subcases.count; s++)
        sp_apply_audit_supports(job, s, held_before);
    free(held_before);
    free(d.nodes);
    free(d.origin.at);
    free(d.start.at);
}

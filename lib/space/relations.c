#include "space/relations.h"

#include "base/vector.h"
#include "space/holds.h"
#include "space/spread.h"

typedef struct {
    sp_relations *out;
    sp_groups members, sides; /* of each tie */
    int *leader, *followed;   /* for each node, as sp_holds_find_leaders gives them */
    bool smooth;              /* the sides of spread ties are used */
    sp_error *err;
} builder;

bool sp_ties_use_sides(const sp_model *model)
{
    for (int e = 0; model->ties.sides.count > 0 && e < model->orders.count; e++)
        if (model->orders.at[e] > 1)
            return true;
    return false;
}

static void open_relation(const builder *b, sp_relation relation, sp_form dependent)
{
    relation.first = b->out->forms.count;
    relation.count = 1;
    SP_PUSH(&b->out->rows, b->err, relation);
    SP_PUSH(&b->out->forms, b->err, dependent);
}

static void subtract(const builder *b, double scale, sp_form form)
{
    for (int i = 0; i < 3; i++)
        form.weight[i] *= -scale;
    if (b->err->status == SP_OK && SP_PUSH(&b->out->forms, b->err, form) == SP_OK)
        b->out->rows.at[b->out->rows.count - 1].count++;
}

/* d . u = d . t + (r x d) . w for a translation, and d . w itself for a rotation. */
static void relate_follower(const builder *b, const sp_member *member)
{
    const sp_model *model = b->out->model;
    int leader = model->ties.all.at[member->tie].node;
    double x[3], origin[3], arm[3];

    sp_node_position(model, b->out->mapping, member->node, x);
    sp_node_position(model, b->out->mapping, leader, origin);
    sp_subtract(x, origin, arm);
    for (int c = 0; c < SP_FREEDOMS; c++) {
        if (!(member->components >> c & 1) ||
            (c >= 3 && sp_ties_hub(&model->ties, member->node) < 0))
            continue;
        sp_form own = sp_form_of_freedom(model, member->node, c);
        sp_form lever = { .node = leader, .turns = true };
        bool held = c < 3 && b->leader[member->node] == leader;
        open_relation(b, (sp_relation){ .tie = member->tie, .held = held }, own);
        own.node = leader;
        subtract(b, 1, own);
        sp_cross(arm, own.weight, lever.weight);
        if (c < 3)
            subtract(b, 1, lever);
    }
}

static void relate_terms(const builder *b, int tie)
{
    const sp_model *model = b->out->model;

    for (int k = b->members.start[tie]; k < b->members.start[tie + 1]; k++) {
        const sp_member *member = &model->ties.members.at[b->members.item[k]];
        for (int c = 0; c < SP_FREEDOMS; c++)
            if (member->components >> c & 1)
                subtract(b, member->weight, sp_form_of_freedom(model, member->node, c));
    }
}

static void relate_spread(const builder *b, int tie, int component)
{
    const sp_model *model = b->out->model;
    const sp_tie *given = &model->ties.all.at[tie];
    sp_spread spread = { model, b->out->numbering, b->out->mapping,
                         tie,   &b->members,       b->smooth ? &b->sides : NULL };
    sp_form own = sp_form_of_freedom(model, given->node, component);
    sp_relation relation = { .tie = tie };
    sp_forms forms = { 0 };

    if (!sp_spread_fit(&spread, &own, relation.motion, b->err))
        sp_fail(b->err, SP_EINPUT,
                "the grids of RBE3 %d do not determine component %d of its reference grid; add "
                "grids, or assemble at a higher order",
                given->id, component + 1);
    open_relation(b, relation, own);
    sp_spread_forms(&spread, relation.motion, &forms, b->err);
    for (int i = 0; i < forms.count; i++)
        subtract(b, 1, forms.at[i]);
    free(forms.at);
}

static void relate(const builder *b, int tie)
{
    const sp_model *model = b->out->model;
    const sp_tie *given = &model->ties.all.at[tie];

    for (int k = b->members.start[tie];
         given->kind == SP_RIGID_TIE && k < b->members.start[tie + 1]; k++)
        relate_follower(b, &model->ties.members.at[b->members.item[k]]);
    for (int c = 0; c < SP_FREEDOMS; c++) {
        if (!(given->components >> c & 1))
            continue;
        if (given->kind == SP_SPREAD_TIE) {
            relate_spread(b, tie, c);
        } else {
            open_relation(b, (sp_relation){ .tie = tie },
                          sp_form_of_freedom(model, given->node, c));
            relate_terms(b, tie);
        }
    }
}

sp_status sp_relations_find(const sp_domain *domain, int set, const sp_field *numbering,
                            const sp_field *mapping, sp_relations *relations, sp_error *err)
{
    const sp_ties *ties = &domain->model->ties;
    size_t nodes = (size_t)domain->model->mesh.nodes.count;
    builder b = { relations, .leader = sp_alloc_ints(nodes, -1, err),
                  .followed = sp_alloc_ints(nodes, 0, err),
                  .smooth = numbering && sp_ties_use_sides(domain->model), .err = err };

    *relations =
        (sp_relations){ .model = domain->model, .numbering = numbering, .mapping = mapping };
    SP_GROUPS_BY(&ties->members, tie, ties->all.count, &b.members, err);
    SP_GROUPS_BY(&ties->sides, tie, ties->all.count, &b.sides, err);
    if (err->status == SP_OK)
        sp_holds_find_leaders(domain, b.leader, b.followed);
    for (int i = 0; err->status == SP_OK && i < ties->uses.count; i++)
        if (ties->uses.at[i].set == set)
            relate(&b, ties->uses.at[i].tie);
    sp_groups_free(&b.members);
    sp_groups_free(&b.sides);
    free(b.leader);
    free(b.followed);
    return err->status;
}

void sp_relations_free(sp_relations *relations)
{
    sp_list_clear(&relations->rows);
    sp_list_clear(&relations->forms);
}

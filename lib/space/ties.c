#include "space/ties.h"

#include <string.h>

#include "base/vector.h"
#include "space/relations.h"

enum { FORM_TERMS_MAX = 3 * (SP_ORDER_MAX + 1) };

/* The masters of an element's unknown are all coupled, so they fill a dense block of the matrix. */
enum { MASTERS_MAX = 3000 };

/* A lever of less than this share of a hub's reach is the rounding of a deck. */
static const double no_lever = 1e-6, no_load = 1e-5;

typedef struct {
    const sp_model *model;
    int set;
    const sp_field *numbering;
    sp_constraints *constraints;
    int first_hub_unknown;
    SP_LIST(sp_term) terms;
    sp_error *err;
} setting;

int sp_form_terms(const sp_model *model, const sp_field *numbering, const sp_form *form,
                  sp_term *terms)
{
    int functions[SP_ORDER_MAX + 1], count = 0;
    double values[SP_ORDER_MAX + 1];

    for (int k = sp_form_functions(model, numbering, form, functions, values) - 1; k >= 0; k--)
        for (int c = 0; c < 3; c++)
            if (values[k] * form->weight[c] != 0)
                terms[count++] = (sp_term){ 3 * functions[k] + c, values[k] * form->weight[c] };
    return count;
}

/* The sum of the forms equals `value`, and the first of them is to be the dependent one. */
static void add_equation(setting *s, const sp_form *forms, int count, const double *value)
{
    sp_equation equation = { .value = value };

    for (int i = 0; i < count; i++) {
        if (SP_RESIZE(&s->terms, (size_t)equation.count + FORM_TERMS_MAX, s->err) != SP_OK)
            return;
        equation.count +=
            sp_form_terms(s->model, s->numbering, &forms[i], s->terms.at + equation.count);
        if (i == 0)
            equation.preferred = equation.count;
    }
    equation.term = s->terms.at;
    sp_constraints_add(s->constraints, &equation, s->err);
}

static void hold_hub(setting *s, const sp_support *support, const sp_groups *enforced,
                     double *value)
{
    for (int c = 0; c < SP_FREEDOMS; c++) {
        if (!(support->components >> c & 1))
            continue;
        sp_form form = sp_form_of_freedom(s->model, support->node, c);
        memset(value, 0, (size_t)s->constraints->loads * sizeof *value);
        for (int k = enforced->start[support->node]; k < enforced->start[support->node + 1]; k++) {
            const sp_enforced *given = &s->model->ties.enforced.at[enforced->item[k]];
            if (given->component == c &&
                s->model->cases.subcases.at[given->subcase].support_set == s->set)
                value[given->subcase] = given->value;
        }
        add_equation(s, &form, 1, value);
    }
}

static void hold_hubs(setting *s)
{
    const sp_ties *ties = &s->model->ties;
    double *value = sp_alloc((size_t)s->constraints->loads, sizeof *value, s->err);
    sp_groups enforced = { 0 };

    SP_GROUPS_BY(&ties->enforced, node, s->model->mesh.nodes.count, &enforced, s->err);
    for (int i = 0; s->err->status == SP_OK && i < ties->supports.count; i++)
        if (ties->supports.at[i].set == s->set)
            hold_hub(s, &ties->supports.at[i], &enforced, value);
    sp_groups_free(&enforced);
    free(value);
}

static void refuse_fill(const setting *s, const sp_rule *rule)
{
    const sp_topology *topology = s->numbering->topology;
    int entity = 0;

    while (s->numbering->first[entity + 1] <= rule->unknown / 3)
        entity++;
    sp_fail(s->err, SP_ENOMEM,
            "through an RBE3 or MPC, element %d depends on %d unknowns, and the limit is %d; tie "
            "it to fewer grids, or use an RBE2",
            topology->mesh->elements.at[sp_groups_items(&topology->elements, entity)[0]].id,
            rule->count, MASTERS_MAX);
}

/* Ask of the hubs' free unknowns that they move no element. Those still free are idle. */
static void find_idle(setting *s, sp_constraints *idle)
{
    const sp_constraints *c = s->constraints;

    idle->negligible = no_lever;
    for (int index = 0; s->err->status == SP_OK && index < c->rules.count; index++) {
        const sp_rule *rule = &c->rules.at[index];
        if (rule->unknown >= s->first_hub_unknown)
            continue;
        if (rule->count > MASTERS_MAX)
            refuse_fill(s, rule);
        s->terms.count = 0;
        for (int k = rule->first; k < rule->first + rule->count; k++) {
            sp_term term = c->terms.at[k];
            term.unknown -= s->first_hub_unknown;
            if (term.unknown >= 0)
                SP_PUSH(&s->terms, s->err, term);
        }
        sp_equation equation = { .term = s->terms.at, .count = s->terms.count };
        sp_constraints_add(idle, &equation, s->err);
    }
    sp_constraints_close(idle, s->err);
}

static void check_idle_are_unloaded(const setting *s, const sp_constraints *idle, int subcase,
                                    double *f)
{
    const sp_model *model = s->model;
    double *on_hubs = f + s->first_hub_unknown, largest = 0;

    memset(f, 0, (size_t)s->constraints->unknowns * sizeof *f);
    sp_hubs_add_loads(model, s->numbering, subcase, f);
    for (int i = 0; i < idle->unknowns; i++)
        largest = fmax(largest, fabs(on_hubs[i]));
    sp_constraints_reduce(s->constraints, f);
    sp_constraints_reduce(idle, on_hubs);
    for (int i = 0; i < idle->unknowns; i++)
        if (fabs(on_hubs[i]) > no_load * largest)
            sp_fail(s->err, SP_EINPUT,
                    "subcase %d: a load %s grid %d in a direction that nothing stiffens; tie or "
                    "support that freedom, or remove the load",
                    model->cases.subcases.at[subcase].id, i % SP_FREEDOMS < 3 ? "moves" : "turns",
                    model->mesh.nodes.at[model->ties.hubs.at[i / SP_FREEDOMS].node].id);
}

static void hold_idle(setting *s)
{
    const sp_cases *cases = &s->model->cases;
    double *f = sp_alloc((size_t)s->constraints->unknowns, sizeof *f, s->err);
    sp_constraints idle;

    if (sp_constraints_new(s->constraints->unknowns - s->first_hub_unknown, 1, &idle, s->err) ==
        SP_OK)
        find_idle(s, &idle);
    for (int i = 0; s->err->status == SP_OK && i < cases->subcases.count; i++)
        if (cases->subcases.at[i].support_set == s->set)
            check_idle_are_unloaded(s, &idle, i, f);
    for (int i = 0; s->err->status == SP_OK && i < idle.unknowns; i++) {
        sp_term term = { s->first_hub_unknown + i, 1 };
        if (idle.rule_of[i] < 0 && s->constraints->rule_of[term.unknown] < 0)
            sp_constraints_add(s->constraints, &(sp_equation){ .term = &term, .count = 1 }, s->err);
    }
    sp_constraints_free(&idle);
    free(f);
}

sp_status sp_ties_constrain(const sp_domain *domain, int set, const sp_field *numbering,
                            const sp_field *mapping, sp_constraints *constraints, sp_error *err)
{
    setting s = { domain->model, set, numbering, constraints, 3 * sp_field_first_extra(numbering),
                  .err = err };
    sp_relations relations;

    hold_hubs(&s);
    sp_relations_find(domain, set, numbering, mapping, &relations, err);
    for (int i = 0; err->status == SP_OK && i < relations.rows.count; i++) {
        const sp_relation *row = &relations.rows.at[i];
        if (!row->held)
            add_equation(&s, relations.forms.at + row->first, row->count, NULL);
    }
    sp_relations_free(&relations);
    if (sp_constraints_close(constraints, err) == SP_OK)
        hold_idle(&s);
    free(s.terms.at);
    return sp_constraints_close(constraints, err);
}

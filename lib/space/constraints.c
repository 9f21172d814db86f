/* Sparse Gaussian elimination, one equation at a time. A rule names only unknowns that were free
 * when it was made, so substitution always leads to later rules and comes to an end. */
#include "space/constraints.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Shares of an equation's largest weight. */
static const double rounding = 1e-13, redundant = 1e-9, acceptable_pivot = 1e-4;

sp_status sp_constraints_new(int unknowns, int loads, sp_constraints *constraints, sp_error *err)
{
    *constraints = (sp_constraints){ .unknowns = unknowns, .loads = loads };
    constraints->rule_of = sp_alloc_ints((size_t)unknowns, -1, err);
    constraints->weight = sp_alloc((size_t)unknowns, sizeof(double), err);
    constraints->value = sp_alloc((size_t)loads, sizeof(double), err);
    return err->status;
}

void sp_constraints_free(sp_constraints *constraints)
{
    free(constraints->rule_of);
    free(constraints->rules.at);
    free(constraints->terms.at);
    free(constraints->offsets.at);
    free(constraints->weight);
    free(constraints->value);
    free(constraints->touched.at);
    *constraints = (sp_constraints){ 0 };
}

static double *offsets_of(const sp_constraints *c, int rule)
{
    return c->offsets.at + (size_t)rule * (size_t)c->loads;
}

static void accumulate(sp_constraints *c, const sp_term *terms, int count, double scale,
                       sp_error *err)
{
    for (int k = 0; k < count; k++) {
        if (c->weight[terms[k].unknown] == 0)
            SP_PUSH(&c->touched, err, terms[k].unknown);
        c->weight[terms[k].unknown] += scale * terms[k].weight;
    }
}

/* Replace the dependent unknowns of the working equation by their rules. Returns the largest
 * offset that this moved to the right-hand side. */
static double substitute(sp_constraints *c, sp_error *err)
{
    double largest = 0;

    for (int k = 0; k < c->touched.count; k++) {
        int unknown = c->touched.at[k], index = c->rule_of[unknown];
        double scale = c->weight[unknown];
        if (index < 0 || scale == 0)
            continue;
        c->weight[unknown] = 0;
        if (c->rules.at[index].count > 0)
            accumulate(c, c->terms.at + c->rules.at[index].first, c->rules.at[index].count, scale,
                       err);
        for (int load = 0; load < c->loads; load++) {
            c->value[load] -= scale * offsets_of(c, index)[load];
            largest = fmax(largest, fabs(scale * offsets_of(c, index)[load]));
        }
    }
    return largest;
}

/* Turn the working equation, whose rule's own unknown had the weight `pivot`, into that rule. */
static void settle(sp_constraints *c, int index, double pivot, double negligible, sp_error *err)
{
    sp_rule *rule = &c->rules.at[index];

    rule->first = c->terms.count;
    for (int k = 0; k < c->touched.count; k++) {
        int unknown = c->touched.at[k];
        if (fabs(c->weight[unknown]) > negligible)
            SP_PUSH(&c->terms, err, (sp_term){ unknown, -c->weight[unknown] / pivot });
        c->weight[unknown] = 0;
    }
    rule->count = c->terms.count - rule->first;
    for (int load = 0; load < c->loads; load++)
        offsets_of(c, index)[load] = c->value[load] / pivot;
    c->touched.count = 0;
}

/* The unknown with the largest weight; -1 if nothing is left of the equation. */
static int choose_pivot(const sp_constraints *c, const sp_equation *equation, double scale)
{
    double best = acceptable_pivot * scale;
    int pivot = -1;

    for (int k = 0; k < equation->preferred; k++)
        if (fabs(c->weight[equation->term[k].unknown]) > best) {
            pivot = equation->term[k].unknown;
            best = fabs(c->weight[pivot]);
        }
    if (pivot >= 0)
        return pivot;
    best = fmax(redundant * scale, c->negligible);
    for (int k = 0; k < c->touched.count; k++)
        if (fabs(c->weight[c->touched.at[k]]) > best) {
            pivot = c->touched.at[k];
            best = fabs(c->weight[pivot]);
        }
    return pivot;
}

static void discard(sp_constraints *c, double largest_offset)
{
    bool contradicts = false;

    for (int load = 0; load < c->loads; load++)
        contradicts |= fabs(c->value[load]) > 1e-5 * largest_offset;
    c->conflicts += contradicts;
    while (c->touched.count > 0)
        c->weight[c->touched.at[--c->touched.count]] = 0;
}

sp_status sp_constraints_add(sp_constraints *constraints, const sp_equation *equation,
                             sp_error *err)
{
    sp_constraints *c = constraints;
    double scale = 0;

    for (int k = 0; k < equation->count; k++)
        scale = fmax(scale, fabs(equation->term[k].weight));
    for (int load = 0; load < c->loads; load++)
        c->value[load] = equation->value ? equation->value[load] : 0;
    accumulate(c, equation->term, equation->count, 1, err);
    double largest_offset = substitute(c, err);
    int unknown = choose_pivot(c, equation, scale), index = c->rules.count;
    if (unknown < 0) {
        discard(c, largest_offset);
        return err->status;
    }
    if (SP_RESIZE(&c->offsets, (size_t)(index + 1) * (size_t)c->loads, err) != SP_OK ||
        SP_PUSH(&c->rules, err, (sp_rule){ .unknown = unknown }) != SP_OK)
        return SP_ENOMEM;
    double pivot = c->weight[unknown];
    c->weight[unknown] = 0;
    c->rule_of[unknown] = index;
    settle(c, index, pivot, rounding * scale, err);
    return err->status;
}

static bool names_a_dependent(const sp_constraints *c, const sp_rule *rule)
{
    for (int k = rule->first; k < rule->first + rule->count; k++)
        if (c->rule_of[c->terms.at[k].unknown] >= 0)
            return true;
    return false;
}

sp_status sp_constraints_close(sp_constraints *constraints, sp_error *err)
{
    sp_constraints *c = constraints;

    for (int index = c->rules.count - 1; err->status == SP_OK && index >= 0; index--) {
        const sp_rule *rule = &c->rules.at[index];
        if (!names_a_dependent(c, rule))
            continue;
        memcpy(c->value, offsets_of(c, index), (size_t)c->loads * sizeof *c->value);
        accumulate(c, c->terms.at + rule->first, rule->count, -1, err);
        substitute(c, err);
        settle(c, index, 1, rounding, err);
    }
    return err->status;
}

void sp_constraints_add_offsets(const sp_constraints *constraints, int load, double *u)
{
    for (int index = 0; index < constraints->rules.count; index++)
        u[constraints->rules.at[index].unknown] += offsets_of(constraints, index)[load];
}

void sp_constraints_reduce(const sp_constraints *constraints, double *f)
{
    for (int index = 0; index < constraints->rules.count; index++) {
        const sp_rule *rule = &constraints->rules.at[index];
        for (int k = rule->first; k < rule->first + rule->count; k++)
            f[constraints->terms.at[k].unknown] +=
                constraints->terms.at[k].weight * f[rule->unknown];
        f[rule->unknown] = 0;
    }
}

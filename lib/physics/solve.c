#include "physics/solve.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "model/check.h"
#include "space/pattern.h"
#include "space/rigid.h"
#include "space/system.h"

/* In the energy norm. A small hot spot has a millionth of the energy or less, and feels any error
 * above this. An influence load only weighs errors, so a rough answer serves. */
static const double subcase_accuracy = 1e-8, influence_accuracy = 1e-3;

typedef struct {
    const sp_model *model;
    sp_domain domain;
    sp_field u;
    int *row_of, *degree, *group;
    sp_linear_solver *solver;
    void *context;
    double memory;
} solving;

static sp_status describe_rows(solving *s, sp_error *err)
{
    const sp_topology *topology = &s->domain.topology;

    s->row_of = sp_rows_of_functions(&s->model->system.function, err);
    s->degree = sp_alloc((size_t)s->u.functions, sizeof *s->degree, err);
    s->group = sp_alloc((size_t)s->u.functions, sizeof *s->group, err);
    for (int f = sp_field_first_extra(&s->u); err->status == SP_OK && f < s->u.functions; f++) {
        s->degree[s->row_of[f]] = 1;
        s->group[s->row_of[f]] = sp_topology_count(topology) + f - sp_field_first_extra(&s->u);
    }
    for (int entity = 0; err->status == SP_OK && entity < sp_topology_count(topology); entity++)
        for (int f = s->u.first[entity]; f < s->u.first[entity + 1]; f++) {
            s->degree[s->row_of[f]] =
                sp_function_degree(topology->kind[entity], f - s->u.first[entity]);
            s->group[s->row_of[f]] = entity;
            if (f > s->u.first[entity] && s->row_of[f] != s->row_of[f - 1] + 1)
                return sp_model_damaged("system.function", "parts the functions of an entity", err);
        }
    return err->status;
}

static sp_status start_from_previous(solving *s, sp_error *err)
{
    sp_field previous = { 0 };

    if (s->model->previous.order.count > 0 &&
        sp_domain_field(&s->domain, &s->model->previous, "previous", s->model->cases.subcases.count,
                        &previous, err) == SP_OK)
        sp_field_copy(&previous, &s->u);
    sp_field_free(&previous);
    return err->status;
}

/* Three translations and three rotations, about the first node. A hub has its translation, and
 * then its rotation times its reach. */
static void rigid_motions(const void *context, int row, double *table)
{
    const solving *s = context;
    const sp_node *nodes = s->model->mesh.nodes.at;
    int entity = s->group[row], extra = entity - sp_topology_count(&s->domain.topology);
    const sp_hub *hub = extra < 0 ? NULL : &s->model->ties.hubs.at[extra / 2];
    double arm[3];

    sp_subtract(nodes[hub ? hub->node : entity].x, nodes->x, arm);
    for (int c = 0; c < 3; c++, table += 6) {
        if (hub && extra % 2) {
            table[3 + c] = hub->reach;
            continue;
        }
        table[c] = 1;
        table[3 + (c + 1) % 3] = arm[(c + 2) % 3];
        table[3 + (c + 2) % 3] = -arm[(c + 1) % 3];
    }
}

/* Between the order of the functions and that of the rows. */
static void permute(const solving *s, int load, double *x, bool to_rows)
{
    for (int f = 0; f < s->u.functions; f++) {
        double *by_function = sp_field_coefficients(&s->u, load, f);
        double *by_row = x + 3 * (size_t)s->row_of[f];
        sp_copy(to_rows ? by_function : by_row, to_rows ? by_row : by_function);
    }
}

/* The solver knows a row; the user knows elements and grids. */
static void explain_singularity(const solving *s, int load, int row, sp_error *err)
{
    const sp_topology *topology = &s->domain.topology;
    int entity = s->group[row], extra = entity - sp_topology_count(topology), id;

    if (extra >= 0)
        id = topology->mesh->nodes.at[s->model->ties.hubs.at[extra / 2].node].id;
    else
        id = topology->mesh->elements.at[sp_groups_items(&topology->elements, entity)[0]].id;
    sp_error_clear(err);
    sp_fail(err, SP_ESINGULAR,
            "subcase %d: the stiffness is singular to working precision near %s %d; a part "
            "is free to move or all but so, so add supports or connect it",
            sp_model_load_subcase(s->model, load)->id, extra >= 0 ? "grid" : "element", id);
}

static sp_status solve_loads(solving *s, int set, const sp_ints *loads, sp_error *err)
{
    const sp_system *system = &s->model->system;
    size_t size = 3 * (size_t)s->u.functions, count = (size_t)loads->count;
    double *f = sp_alloc(count * (2 * size + 1), sizeof *f, err);
    sp_solver_report report = { .failed_row = -1 };

    if (!f)
        return SP_ENOMEM;
    double *x = f + count * size, *tolerance = x + count * size;
    for (size_t i = 0; i < count; i++) {
        int load = loads->at[i];
        memcpy(f + i * size, system->load.at + (size_t)load * size, size * sizeof *f);
        tolerance[i] =
            load < s->model->cases.subcases.count ? subcase_accuracy : influence_accuracy;
        sp_system_clear_dependents(system, set, sp_field_coefficients(&s->u, load, 0));
        permute(s, load, x + i * size, true);
    }
    sp_linear_problem problem = { .matrix = sp_system_matrix(system, set),
                                  .degree = s->degree,
                                  .group = s->group,
                                  .loads = loads->count,
                                  .load = f,
                                  .tolerance = tolerance,
                                  .motions = rigid_motions,
                                  .context = s,
                                  .memory = s->memory };
    if (s->solver(s->context, &problem, x, &report, err) == SP_ESINGULAR && report.failed_row >= 0)
        explain_singularity(s, loads->at[0], report.failed_row, err);
    for (size_t i = 0; err->status == SP_OK && i < count; i++) {
        permute(s, loads->at[i], x + i * size, false);
        sp_system_expand(system, set, loads->at[i], sp_field_coefficients(&s->u, loads->at[i], 0));
    }
    free(f);
    return err->status;
}

static sp_status solve_support_set(solving *s, int set, sp_error *err)
{
    sp_ints loads = { 0 };

    for (int load = 0; load < s->u.loads; load++)
        if (sp_model_load_subcase(s->model, load)->support_set == set)
            SP_PUSH(&loads, err, load);
    if (err->status == SP_OK && loads.count > 0 &&
        sp_check_restraint(&s->domain, sp_model_load_subcase(s->model, loads.at[0]), err) == SP_OK)
        solve_loads(s, set, &loads, err);
    free(loads.at);
    return err->status;
}

sp_status sp_solve_with(sp_model *model, sp_linear_solver *solver, void *context, double memory,
                        sp_error *err)
{
    const sp_system *system = &model->system;
    double held =
        8.0 * system->value.count + 4.0 * system->column.count + 32.0 * system->load.count;
    solving s = { .model = model, .solver = solver, .context = context, .memory = memory - held };

    if (sp_model_require(model, SP_PART_SYSTEM, err) != SP_OK)
        return err->status;
    if (sp_domain_open(model, &s.domain, err) == SP_OK &&
        sp_domain_number(&s.domain, &system->order, "system", sp_model_loads(model), &s.u, err) ==
            SP_OK &&
        sp_system_check(system, s.u.functions, sp_model_support_sets(model), s.u.loads, err) ==
            SP_OK &&
        describe_rows(&s, err) == SP_OK)
        start_from_previous(&s, err);
    for (int set = 0; err->status == SP_OK && set < sp_model_support_sets(model); set++)
        solve_support_set(&s, set, err);
    if (err->status == SP_OK) {
        sp_model_touch(model, SP_PART_SOLUTION);
        sp_model_drop(model, SP_PART_SYSTEM);
        sp_field_store(&s.u, &model->solution, err);
    }
    free(s.row_of);
    free(s.degree);
    free(s.group);
    sp_field_free(&s.u);
    sp_domain_close(&s.domain);
    return err->status;
}

static sp_status solve_here(void *kind, const sp_linear_problem *problem, double *x,
                            sp_solver_report *report, sp_error *err)
{
    return sp_linear_solve(problem, *(const sp_solver_kind *)kind, x, report, err);
}

sp_status sp_solve(sp_model *model, sp_solver_kind kind, double memory, sp_error *err)
{
    return sp_solve_with(model, solve_here, &kind, memory, err);
}

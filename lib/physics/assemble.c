#include "physics/assemble.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "mesh/schedule.h"
#include "physics/loads.h"
#include "physics/stiffness.h"
#include "space/scatter.h"
#include "space/supports.h"

typedef struct {
    sp_system *system;
    sp_solution enforced; /* the displacement g of u = T q + g */
    int *row_of;
    int share;
    bool *only; /* the elements of the share; NULL for all */
    sp_constraints constraints;
    sp_scatter scatter;
    sp_stiffness *work; /* for each thread */
} assembly;

static void add_element(void *context, int element, sp_error *err)
{
    const assembly *a = context;
    sp_stiffness *stiffness = &a->work[omp_get_thread_num()];
    sp_law law = sp_law_of(sp_solution_material(&a->enforced, element));

    if (a->only && !a->only[element])
        return;
    if (sp_stiffness_compute(&a->enforced.displacement, &a->enforced.mapping, element, law,
                             stiffness, err) == SP_OK)
        sp_scatter_element(&a->scatter, element, stiffness->function, stiffness->count,
                           stiffness->matrix.at, err);
}

static sp_status find_rows(const assembly *a, sp_groups *rows, sp_error *err)
{
    if (sp_element_rows(&a->enforced.displacement, &a->constraints, a->row_of, rows, err) != SP_OK)
        return err->status;
    for (int e = 0, k = 0, kept = 0; a->only && e < rows->count; e++) {
        for (; k < rows->start[e + 1]; k++)
            if (a->only[e])
                rows->item[kept++] = rows->item[k];
        rows->start[e + 1] = kept;
    }
    return SP_OK;
}

static sp_status add_matrix(assembly *a, sp_error *err)
{
    const sp_field *numbering = &a->enforced.displacement;
    sp_system *system = a->system;
    sp_groups rows = { 0 };
    int first_row = system->start.count, threads = omp_get_max_threads();

    a->work = sp_alloc((size_t)threads, sizeof *a->work, err);
    if (find_rows(a, &rows, err) == SP_OK && sp_pattern_append(&rows, 3, system, err) == SP_OK) {
        a->scatter = (sp_scatter){ 3,
                                   system->start.at + first_row,
                                   system->column.at,
                                   system->value.at,
                                   &a->constraints,
                                   a->row_of,
                                   &rows };
        sp_for_elements(numbering->topology->mesh, &rows, numbering->functions, add_element, a,
                        err);
        sp_scatter_finish(&a->scatter, numbering->functions);
    }
    for (int t = 0; a->work && t < threads; t++)
        sp_stiffness_free(&a->work[t]);
    free(a->work);
    sp_groups_free(&rows);
    return err->status;
}

/* The residual of any set of elements includes the forces at nodes, which belong to the first
 * share alone. So the others start from minus those. */
static sp_status share_residual(const assembly *a, int load, double *f, sp_error *err)
{
    if (a->share > 0) {
        const sp_field *u = &a->enforced.displacement;
        bool *none = sp_alloc((size_t)u->topology->mesh->elements.count, sizeof *none, err);

        if (none && sp_residual(&a->enforced, load, none, f, err) == SP_OK)
            for (size_t i = 0; i < 3 * (size_t)u->functions; i++)
                f[i] = -f[i];
        free(none);
    }
    return err->status == SP_OK ? sp_residual(&a->enforced, load, a->only, f, err) : err->status;
}

/* T' (f - K g) */
static sp_status add_load(assembly *a, int load, sp_error *err)
{
    const sp_field *u = &a->enforced.displacement;
    size_t unknowns = 3 * (size_t)u->functions;
    double *g = sp_field_coefficients(u, load, 0), *f = sp_alloc(unknowns, sizeof *f, err);

    if (load < a->constraints.loads)
        sp_constraints_add_offsets(&a->constraints, load, g);
    for (size_t i = 0; i < unknowns; i++)
        if (g[i] != 0)
            SP_PUSH(&a->system->offsets, err, (sp_offset){ load, (int)i, g[i] });
    if (f && share_residual(a, load, f, err) == SP_OK) {
        sp_constraints_reduce(&a->constraints, f);
        for (size_t i = 0; i < (size_t)u->functions; i++)
            sp_copy(f + 3 * i,
                    a->system->load.at + (size_t)load * unknowns + 3 * (size_t)a->row_of[i]);
    }
    free(f);
    return err->status;
}

static sp_status record_constraints(assembly *a, int set, sp_error *err)
{
    const sp_constraints *constraints = &a->constraints;

    for (int index = 0; index < constraints->rules.count; index++) {
        const sp_rule *rule = &constraints->rules.at[index];
        SP_PUSH(&a->system->dependents, err, (sp_dependent){ set, rule->unknown });
        for (int k = rule->first; k < rule->first + rule->count; k++)
            SP_PUSH(&a->system->links, err,
                    (sp_link){ set, rule->unknown, constraints->terms.at[k].unknown,
                               constraints->terms.at[k].weight });
    }
    return err->status;
}

static sp_status add_support_set(const sp_domain *domain, assembly *a, int set, sp_error *err)
{
    if (sp_supports_constrain(domain, set, &a->enforced.displacement, &a->enforced.mapping,
                              &a->constraints, err) == SP_OK &&
        record_constraints(a, set, err) == SP_OK)
        add_matrix(a, err);
    for (int load = 0; err->status == SP_OK && load < sp_model_loads(domain->model); load++)
        if (sp_model_load_subcase(domain->model, load)->support_set == set)
            add_load(a, load, err);
    sp_constraints_free(&a->constraints);
    return err->status;
}

static sp_status lay_out(assembly *a, sp_error *err)
{
    const sp_field *u = &a->enforced.displacement;
    size_t entities = (size_t)sp_topology_count(u->topology);

    if (SP_RESIZE(&a->system->order, entities, err) != SP_OK ||
        SP_RESIZE(&a->system->load, 3 * (size_t)u->functions * (size_t)u->loads, err) != SP_OK ||
        sp_order_rows(u, &a->system->function, err) != SP_OK)
        return err->status;
    memcpy(a->system->order.at, u->order, entities * sizeof *u->order);
    a->row_of = sp_rows_of_functions(&a->system->function, err);
    return err->status;
}

static double matrix_blocks(const sp_field *u, int element)
{
    sp_piece piece = sp_element_piece(u->topology, element);
    double functions = sp_field_functions(u, &piece, NULL, NULL, NULL);

    return functions * functions;
}

/* Cut the space-filling curve into runs whose element matrices have the same total size. */
static sp_status choose_elements(assembly *a, int shares, sp_error *err)
{
    const sp_field *u = &a->enforced.displacement;
    int count = u->topology->mesh->elements.count;
    int *order = sp_elements_in_space_order(u->topology->mesh, err);
    double total = 0, before = 0;

    a->only = sp_alloc((size_t)count, sizeof *a->only, err);
    for (int e = 0; e < count; e++)
        total += matrix_blocks(u, e);
    for (int i = 0; order && a->only && i < count; i++) {
        a->only[order[i]] = (int)(shares * before / total) == a->share;
        before += matrix_blocks(u, order[i]);
    }
    free(order);
    return err->status;
}

static sp_status require_materials(const sp_model *model, sp_error *err)
{
    const sp_element *elements = model->mesh.elements.at;
    int lacking = 0, example = 0;

    for (int e = 0; e < model->mesh.elements.count; e++)
        if (model->cases.materials.at[elements[e].material].id == 0 && lacking++ == 0)
            example = elements[e].id;
    if (lacking == 0)
        return SP_OK;
    return sp_fail(err, SP_EINPUT,
                   "%d of %d elements have no material, such as element %d; give them one with "
                   "mesh-apply --material E,NU",
                   lacking, model->mesh.elements.count, example);
}

sp_status sp_assemble_share(sp_model *model, int index, int count, sp_error *err)
{
    assembly a = { .system = &model->system, .share = index };
    sp_domain domain;

    if (require_materials(model, err) != SP_OK)
        return err->status;
    if (model->about.at->partial)
        return sp_fail(
            err, SP_EINPUT,
            "the model was read with --partial and lacks cards that matter, so it cannot "
            "be solved whole; bdf2mesh without --partial lists them");
    sp_model_retire_solution(model);
    sp_model_touch(model, SP_PART_SYSTEM);
    sp_model_drop(model, SP_PART_SYSTEM);
    if (sp_domain_open(model, &domain, err) == SP_OK &&
        sp_solution_open_zero(&domain, &a.enforced, err) == SP_OK &&
        (count == 1 || choose_elements(&a, count, err) == SP_OK))
        lay_out(&a, err);
    for (int set = 0; err->status == SP_OK && set < sp_model_support_sets(model); set++)
        add_support_set(&domain, &a, set, err);
    free(a.only);
    free(a.row_of);
    sp_solution_close(&a.enforced);
    sp_domain_close(&domain);
    return err->status;
}

sp_status sp_assemble(sp_model *model, sp_error *err)
{
    if (sp_assemble_share(model, 0, 1, err) == SP_OK)
        sp_say(err, SP_DETAIL, "%d unknowns, %d support set(s), %.1f MB of matrix",
               3 * model->system.function.count, sp_model_support_sets(model),
               8e-6 * model->system.value.count);
    return err->status;
}

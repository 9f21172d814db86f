/* The tables of what the filters computed. */
#include "view/dump.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "adapt/causes.h"
#include "physics/probe.h"
#include "physics/totals.h"
#include "space/freedoms.h"
#include "space/system.h"
#include "view/info.h"

static void orders(const sp_dump_source *d)
{
    int *by_id = sp_dump_elements_by_id(&d->model->mesh, d->err);
    sp_field numbering = { 0 };

    if (sp_domain_unknowns(d->domain, 0, &numbering, d->err) == SP_OK)
        for (int k = 0; by_id && k < d->model->mesh.elements.count; k++) {
            int e = by_id[k];
            sp_dump_element(d, e);
            sp_sheet_int(d->sheet, sp_field_element_order(&numbering, e));
            sp_sheet_end_row(d->sheet);
        }
    sp_field_free(&numbering);
    free(by_id);
}

static void matrix_block(const sp_dump_source *d, int set, int row, int column, const double *block)
{
    for (int i = 0; i < 9; i++) {
        if (row == column && i % 3 < i / 3)
            continue;
        sp_sheet_int(d->sheet, set + 1);
        sp_sheet_int(d->sheet, 3L * row + i / 3 + 1);
        sp_sheet_int(d->sheet, 3L * column + i % 3 + 1);
        sp_sheet_real(d->sheet, block[i]);
        sp_sheet_end_row(d->sheet);
    }
}

static void matrix(const sp_dump_source *d)
{
    const sp_system *system = &d->model->system;
    int sets = sp_model_support_sets(d->model);

    if (sp_system_check(system, system->function.count, sets, sp_model_loads(d->model), d->err))
        return;
    for (int set = 0; set < sets; set++) {
        sp_matrix k = sp_system_matrix(system, set);
        for (int row = 0; row < k.rows; row++)
            for (int b = k.start[row]; b < k.start[row + 1]; b++)
                matrix_block(d, set, row, k.column[b], k.value + 9 * (size_t)b);
    }
}

/* Call `row` for each node of an element, and each hub if asked, in each subcase shown. */
static void for_nodes(const sp_dump_source *d, bool hubs,
                      void (*row)(const sp_dump_source *, int, int))
{
    for (int s = 0; s < d->model->cases.subcases.count; s++)
        for (int n = 0; (d->subcase < 0 || d->subcase == s) && n < d->model->mesh.nodes.count; n++)
            if (d->domain->topology.site[n] >= 0 || (hubs && sp_ties_hub(&d->model->ties, n) >= 0))
                row(d, s, n);
}

static void displacement_row(const sp_dump_source *d, int subcase, int node)
{
    double u[6];

    sp_node_motion(d->model, &d->solution->displacement, subcase, node, u);
    sp_dump_nodal_row(d, subcase, node, u, 3);
}

static void stress_row(const sp_dump_source *d, int subcase, int node)
{
    sp_state state = sp_probe_node(d->solution, subcase, node, d->err);
    double values[10];

    memcpy(values, state.stress, sizeof state.stress);
    values[6] = sp_von_mises(state.stress);
    sp_principal_values(state.stress, values + 7);
    sp_dump_nodal_row(d, subcase, node, values, SP_COUNT(values));
}

static void strain_row(const sp_dump_source *d, int subcase, int node)
{
    sp_state state = sp_probe_node(d->solution, subcase, node, d->err);
    double values[9];

    memcpy(values, state.strain, sizeof state.strain);
    sp_principal_values(state.strain, values + 6);
    sp_dump_nodal_row(d, subcase, node, values, SP_COUNT(values));
}

static void displacements(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->imported.count; i++) {
        const sp_displacement *given = &d->model->imported.at[i];
        sp_dump_nodal_row(d, given->subcase, given->node, given->u, 3);
    }
    if (d->model->imported.count == 0)
        for_nodes(d, true, displacement_row);
}

static void stresses(const sp_dump_source *d)
{
    for_nodes(d, false, stress_row);
}

static void strains(const sp_dump_source *d)
{
    for_nodes(d, false, strain_row);
}

static void reactions(const sp_dump_source *d)
{
    for (int s = 0; s < d->model->cases.subcases.count; s++) {
        double *all = sp_reactions(d->solution, s, d->err);
        for (int n = 0; all && n < d->model->mesh.nodes.count; n++) {
            const double *force = all + 3 * (size_t)n;
            if (force[0] != 0 || force[1] != 0 || force[2] != 0)
                sp_dump_nodal_row(d, s, n, force, 3);
        }
        free(all);
    }
}

static void errors(const sp_dump_source *d)
{
    int *by_id = sp_dump_elements_by_id(&d->model->mesh, d->err);

    for (int k = 0; by_id && k < d->model->mesh.elements.count; k++) {
        int e = by_id[k];
        const sp_indicator *i = &d->model->estimate.indicators.at[e];
        const double values[] = { i->vm, i->stress_error, i->excess, i->energy_error,
                                  i->pollution };
        sp_dump_element(d, e);
        sp_sheet_reals(d->sheet, values, SP_COUNT(values));
        sp_sheet_end_row(d->sheet);
    }
    free(by_id);
}

static void hotspots(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->estimate.hotspots.count; i++) {
        const sp_hotspot *spot = &d->model->estimate.hotspots.at[i];
        const double values[] = { spot->vm, spot->error, spot->local, spot->pollution,
                                  spot->geometry };
        if (!sp_dump_subcase(d, spot->subcase))
            continue;
        sp_dump_element(d, spot->element);
        sp_sheet_reals(d->sheet, spot->x, 3);
        sp_sheet_reals(d->sheet, values, SP_COUNT(values));
        sp_sheet_int(d->sheet, spot->confirmed);
        sp_sheet_real(d->sheet, spot->cut);
        sp_sheet_end_row(d->sheet);
    }
}

static void singularities(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->singularities.count; i++) {
        const sp_singularity *feature = &d->model->singularities.at[i];
        if (feature->standing == SP_DISMISSED || !sp_dump_subcase(d, feature->subcase))
            continue;
        sp_dump_element(d, feature->element);
        sp_sheet_reals(d->sheet, feature->x, 3);
        sp_sheet_text(d->sheet, sp_causes[feature->cause].name);
        sp_sheet_int(d->sheet, feature->edges);
        sp_sheet_real(d->sheet, feature->vm);
        sp_sheet_int(d->sheet, feature->standing == SP_CONFIRMED);
        sp_sheet_end_row(d->sheet);
    }
}

static void surfaces(const sp_dump_source *d)
{
    static const char *const kinds[] = {
        "plane", "cylinder", "cone", "sphere", "torus", "free-form"
    };
    const sp_boundary *boundary = &d->model->boundary;
    sp_groups sides = { 0 };

    SP_GROUPS_BY(&boundary->sides, surface, boundary->surfaces.count, &sides, d->err);
    for (int i = 0; d->err->status == SP_OK && i < boundary->surfaces.count; i++) {
        const sp_surface *surface = &boundary->surfaces.at[i];
        double doubt = 0;
        for (int k = sides.start[i]; k < sides.start[i + 1]; k++)
            doubt = fmax(doubt, boundary->sides.at[sides.item[k]].doubt);
        const double values[] = { surface->radius, surface->second, surface->misfit, surface->moved,
                                  doubt };
        sp_sheet_int(d->sheet, i + 1);
        sp_sheet_text(d->sheet, kinds[surface->kind]);
        sp_sheet_int(d->sheet, sp_groups_size(&sides, i));
        sp_sheet_reals(d->sheet, surface->origin, 3);
        sp_sheet_reals(d->sheet, surface->axis, 3);
        sp_sheet_reals(d->sheet, values, SP_COUNT(values));
        sp_sheet_end_row(d->sheet);
    }
    sp_groups_free(&sides);
}

static void flaws(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->boundary.flaws.count; i++) {
        const sp_flaw *flaw = &d->model->boundary.flaws.at[i];
        sp_dump_element(d, flaw->element);
        sp_sheet_real(d->sheet, flaw->quality);
        sp_sheet_real(d->sheet, flaw->flattened);
        sp_sheet_end_row(d->sheet);
    }
}

static void passes(const sp_dump_source *d)
{
    for (int i = 0; i < d->model->passes.count; i++) {
        const sp_pass *pass = &d->model->passes.at[i];
        const int counts[] = { i + 1, pass->unknowns, pass->elements, pass->lowest_order,
                               pass->highest_order };
        const double values[] = { pass->value, pass->error, pass->peak, pass->peak_error };
        for (int k = 0; k < SP_COUNT(counts); k++)
            sp_sheet_int(d->sheet, counts[k]);
        sp_sheet_reals(d->sheet, values, SP_COUNT(values));
        sp_sheet_text(d->sheet, sp_verdict_name(pass->verdict));
        sp_sheet_end_row(d->sheet);
    }
}

const sp_dump_table sp_result_tables[] = {
    { "surfaces", "surface kind sides x y z ax ay az radius second misfit moved doubt", 0,
      surfaces },
    { "flaws", "element quality flattened", 0, flaws },
    { "orders", "element order", 0, orders },
    { "matrix", "support_set row column value", SP_PART_SYSTEM, matrix },
    { "displacements", "subcase node ux uy uz", SP_PART_SOLUTION, displacements },
    { "stresses", "subcase node sxx syy szz sxy syz szx vm s1 s2 s3", SP_PART_SOLUTION, stresses },
    { "strains", "subcase node exx eyy ezz exy eyz ezx e1 e2 e3", SP_PART_SOLUTION, strains },
    { "reactions", "subcase node fx fy fz", SP_PART_SOLUTION, reactions },
    { "errors", "element vm stress_error excess energy_error pollution", SP_PART_ESTIMATE, errors },
    { "hotspots", "subcase element x y z vm error local pollution geometry confirmed cut",
      SP_PART_ESTIMATE, hotspots },
    { "singularities", "subcase element x y z cause edges vm confirmed", SP_PART_ESTIMATE,
      singularities },
    { "passes", "pass dofs elements order.min order.max value error peak.vm peak.error verdict", 0,
      passes },
    { 0 },
};

#include "view/info.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/vector.h"
#include "physics/totals.h"
#include "view/sheet.h"

typedef struct {
    const sp_model *model;
    const char *wanted; /* NULL for every key */
    int subcase;
    sp_domain domain;
    sp_solution solution;
    sp_sheet sheet;
    bool found;
    sp_error *err;
} report;

/* Begin the line of the key that is `prefix` and `name`, if it is wanted. */
static bool begin(report *r, const char *prefix, const char *name)
{
    char key[64];

    snprintf(key, sizeof key, "%s%s", prefix, name);
    if (!r->wanted)
        sp_sheet_text(&r->sheet, key);
    else if (strcmp(r->wanted, key) != 0)
        return false;
    r->found = true;
    return true;
}

static void put_member(report *r, const char *prefix, const char *name, double value)
{
    if (!begin(r, prefix, name))
        return;
    sp_sheet_real(&r->sheet, value);
    sp_sheet_end_row(&r->sheet);
}

static void put(report *r, const char *key, double value)
{
    put_member(r, "", key, value);
}

static void put_vector(report *r, const char *prefix, const double v[3])
{
    for (int i = 0; i < 3; i++)
        put_member(r, prefix, (const char[]){ "xyz"[i], '\0' }, v[i]);
}

static void put_text(report *r, const char *key, const char *text)
{
    if (!begin(r, "", key))
        return;
    sp_sheet_text(&r->sheet, text);
    sp_sheet_end_row(&r->sheet);
}

static void put_counts(report *r)
{
    const sp_model *model = r->model;
    double low[3], high[3];

    put_text(r, "title", model->about.at->title);
    put_text(r, "stage",
             sp_model_has(model, SP_PART_ESTIMATE)   ? "estimated"
             : sp_model_has(model, SP_PART_SOLUTION) ? "solved"
             : sp_model_has(model, SP_PART_SYSTEM)   ? "assembled"
                                                     : "meshed");
    put(r, "partial", model->about.at->partial);
    put(r, "nodes", model->mesh.nodes.count);
    put(r, "elements", model->mesh.elements.count);
    put(r, "materials", model->cases.materials.count);
    put(r, "subcases", model->cases.subcases.count);
    put(r, "passes", model->passes.count);
    sp_mesh_bounds(&model->mesh, low, high);
    put_vector(r, "min.", low);
    put_vector(r, "max.", high);
}

static void put_volume(report *r)
{
    double volume = 0;

    for (int e = 0; e < r->model->mesh.elements.count; e++) {
        sp_piece piece = sp_element_piece(&r->domain.topology, e);
        volume += sp_piece_measure(&r->domain.geometry, &piece, r->err);
    }
    put(r, "volume", volume);
}

static void put_orders(report *r)
{
    sp_field numbering = { 0 };
    int lowest = 0, highest = 0;

    if (sp_domain_unknowns(&r->domain, 0, &numbering, r->err) == SP_OK) {
        sp_field_order_range(&numbering, &lowest, &highest);
        put(r, "dofs", 3.0 * numbering.functions);
        put(r, "order.min", lowest);
        put(r, "order.max", highest);
    }
    sp_field_free(&numbering);
}

static bool is_shown(const report *r, int subcase)
{
    return r->subcase < 0 || r->subcase == subcase;
}

static void put_energy(report *r)
{
    const sp_energy *known = r->model->estimate.energies.at;
    double energy = 0;

    for (int s = 0; s < r->model->cases.subcases.count; s++)
        if (is_shown(r, s))
            energy =
                fmax(energy, known ? known[s].energy : sp_strain_energy(&r->solution, s, r->err));
    put(r, "energy", energy);
}

/* Of several subcases, the largest. */
static void put_reaction(report *r)
{
    double largest[3] = { 0 };

    for (int s = 0; s < r->model->cases.subcases.count; s++) {
        double *all = is_shown(r, s) ? sp_reactions(&r->solution, s, r->err) : NULL, sum[3] = { 0 };
        for (size_t n = 0; all && n < (size_t)r->model->mesh.nodes.count; n++)
            sp_add_scaled(1, all + 3 * n, sum);
        if (sp_norm(sum) > sp_norm(largest))
            sp_copy(sum, largest);
        free(all);
    }
    put_vector(r, "reaction.", largest);
}

const char *sp_verdict_name(int verdict)
{
    static const char *const names[] = { "converged",        "too-coarse", "unconfirmed",
                                         "doubtful-surface", "singular",   "near-cut" };

    return names[verdict];
}

static void put_verdict(report *r)
{
    static const char *const goals[] = { "stress", "energy", "point" };
    const sp_pass *pass = &r->model->passes.at[r->model->passes.count - 1];
    double energy_error = 0;

    for (int s = 0; s < r->model->cases.subcases.count; s++)
        if (is_shown(r, s))
            energy_error = fmax(energy_error, r->model->estimate.energies.at[s].error);
    put(r, "energy.error", energy_error);
    put_text(r, "goal", goals[r->model->goal.at->kind]);
    put(r, "tol", r->model->goal.at->tolerance);
    put(r, "error", pass->error);
    put(r, "converged", pass->verdict == SP_CONVERGED);
    put_text(r, "verdict", sp_verdict_name(pass->verdict));
}

static void put_spot(report *r, const char *prefix, const sp_hotspot *spot)
{
    double principal[3];

    if (!spot)
        return;
    sp_principal_values(spot->stress, principal);
    put_member(r, prefix, "vm", spot->vm);
    put_member(r, prefix, "error", spot->error);
    put_member(r, prefix, "error.local", spot->local);
    put_member(r, prefix, "error.pollution", spot->pollution);
    put_member(r, prefix, "error.geometry", spot->geometry);
    put_member(r, prefix, "error.cut", spot->cut);
    put_vector(r, prefix, spot->x);
    put_member(r, prefix, "element", r->model->mesh.elements.at[spot->element].id);
    put_member(r, prefix, "subcase", r->model->cases.subcases.at[spot->subcase].id);
    for (int i = 0; i < 3; i++)
        put_member(r, prefix, (const char[]){ 's', "123"[i], '\0' }, principal[i]);
}

static void put_spots(report *r)
{
    put_spot(r, "peak.", sp_model_peak(r->model, r->subcase));
    put_spot(r, "point.", r->model->estimate.point.at);
}

static void put_centre(report *r)
{
    const sp_centre *centre = r->model->cut.centre.at;

    if (r->model->cut.centre.count == 0)
        return;
    put(r, "global.elements", centre->whole);
    put(r, "global.vm", centre->vm);
    put_vector(r, "global.", centre->x);
    put(r, "global.element", centre->element);
    put(r, "global.subcase", r->model->cases.subcases.at[centre->subcase].id);
}

/* Keys that are computed together. `stems` are those keys up to any dot. */
static const struct {
    const char *stems;
    unsigned needs;
    void (*put)(report *r);
} groups[] = {
    { "title stage partial nodes elements materials subcases passes min max", 0, put_counts },
    { "global", 0, put_centre },
    { "volume", 0, put_volume },
    { "dofs order", 0, put_orders },
    { "reaction", SP_PART_SOLUTION, put_reaction },
    { "energy", SP_PART_SOLUTION, put_energy },
    { "energy goal tol error converged verdict", SP_PART_ESTIMATE, put_verdict },
    { "peak point", SP_PART_ESTIMATE, put_spots },
};

static void put_group(report *r, int g)
{
    char stem[64] = "";

    if (r->wanted) {
        snprintf(stem, sizeof stem, "%.*s", (int)strcspn(r->wanted, "."), r->wanted);
        if (r->found || sp_text_word_position(groups[g].stems, ' ', stem) < 0)
            return;
    }
    if (groups[g].needs && !sp_model_has(r->model, groups[g].needs)) {
        if (r->wanted)
            sp_model_require(r->model, groups[g].needs, r->err);
        return;
    }
    if (groups[g].needs == SP_PART_SOLUTION && !r->solution.domain)
        sp_solution_open(&r->domain, &r->solution, r->err);
    if (r->err->status == SP_OK)
        groups[g].put(r);
}

sp_status sp_info(const sp_model *model, const char *key, int subcase, FILE *out, sp_error *err)
{
    report r = { .model = model, .wanted = key, .subcase = subcase, .err = err };

    if (sp_domain_open(model, &r.domain, err) == SP_OK)
        sp_sheet_open(&r.sheet, err);
    for (int g = 0; err->status == SP_OK && g < SP_COUNT(groups); g++)
        put_group(&r, g);
    if (key && strncmp(key, "peak.", strlen("peak.")) == 0 && !sp_model_peak(model, subcase))
        sp_fail(err, SP_EINPUT, "there is no finite peak; mesh-dump singularities shows why");
    if (key && !r.found)
        sp_fail(err, SP_EINPUT, "this model has no key '%s'; mesh-info without -k lists them", key);
    sp_solution_close(&r.solution);
    sp_domain_close(&r.domain);
    return sp_sheet_close(&r.sheet, out, err);
}

/* The hubs join the parts with six motions each, which are then eliminated. */
#include "space/rigid_ties.h"

#include "base/vector.h"
#include "space/relations.h"

typedef struct {
    const sp_model *model;
    const sp_motions *motions;
    size_t count; /* of the motions of parts and hubs */
    double *gram, *row;
} conditions;

/* Returns the size of the form, in the units of the motions. */
static double add_form(const conditions *c, const sp_form *form)
{
    const sp_motions *m = c->motions;
    int part = form->turns ? -1 : m->part_of[form->node];
    int hub = sp_ties_hub(&c->model->ties, form->node);
    double scale = form->turns ? 1 / m->size : 1, arm[3], turn[3];

    if (part >= 0) {
        sp_subtract(c->model->mesh.nodes.at[form->node].x, m->centre, arm);
        sp_cross(arm, form->weight, turn);
        sp_add_scaled(1, form->weight, c->row + 6 * (size_t)part);
        sp_add_scaled(1 / m->size, turn, c->row + 6 * (size_t)part + 3);
    } else if (hub >= 0) {
        sp_add_scaled(scale, form->weight,
                      c->row + 6 * (size_t)(m->parts + hub) + (form->turns ? 3 : 0));
    }
    return scale * sp_norm(form->weight);
}

static void add_condition(const conditions *c, const sp_form *forms, int count)
{
    double size = 0;

    for (int k = 0; k < count; k++)
        size = fmax(size, add_form(c, &forms[k]));
    for (size_t i = 0; i < c->count; i++)
        for (size_t j = 0; c->row[i] != 0 && j < c->count; j++)
            c->gram[i * c->count + j] += c->row[i] * c->row[j] / (size * size);
    for (size_t i = 0; i < c->count; i++)
        c->row[i] = 0;
}

/* Schur's complement, from the last motion down. One that nothing restrains is passed over. */
static void eliminate_hubs(const conditions *c, size_t kept)
{
    size_t n = c->count;

    for (size_t k = 0; k < n; k++)
        c->row[k] = 1e-12 * (1 + c->gram[k * n + k]);
    for (size_t k = n; k-- > kept;)
        for (size_t i = 0; c->gram[k * n + k] > c->row[k] && i < k; i++) {
            double factor = c->gram[i * n + k] / c->gram[k * n + k];
            for (size_t j = 0; factor != 0 && j < k; j++)
                c->gram[i * n + j] -= factor * c->gram[k * n + j];
        }
}

static void hold_hubs(const conditions *c, int set)
{
    for (int i = 0; i < c->model->ties.supports.count; i++) {
        const sp_support *support = &c->model->ties.supports.at[i];
        for (int k = 0; support->set == set && k < SP_FREEDOMS; k++) {
            sp_form form = sp_form_of_freedom(c->model, support->node, k);
            if (support->components >> k & 1)
                add_condition(c, &form, 1);
        }
    }
}

sp_status sp_ties_add_conditions(const sp_domain *domain, int set, const sp_motions *motions,
                                 double *gram, sp_error *err)
{
    size_t kept = 6 * (size_t)motions->parts, n = kept + 6 * (size_t)domain->model->ties.hubs.count;
    conditions c = { domain->model, motions, n, sp_alloc(n * n, sizeof *c.gram, err),
                     sp_alloc(n, sizeof *c.row, err) };
    sp_relations relations;

    if (sp_relations_find(domain, set, NULL, NULL, &relations, err) == SP_OK && c.gram && c.row) {
        for (int i = 0; i < relations.rows.count; i++)
            add_condition(&c, relations.forms.at + relations.rows.at[i].first,
                          relations.rows.at[i].count);
        hold_hubs(&c, set);
        eliminate_hubs(&c, kept);
        for (size_t i = 0; i < kept * kept; i++)
            gram[i] += c.gram[i / kept * n + i % kept];
    }
    sp_relations_free(&relations);
    free(c.gram);
    free(c.row);
    return err->status;
}

#include "physics/smooth_law.h"

#include "base/dense.h"
#include "base/vector.h"

/* A flat patch says nothing of the slope across it; only rounding makes it seem to. */
static const double undetermined = 1e-9;

static void terms_at(const sp_patch *patch, int node, double term[SP_LOAD_TERMS])
{
    const double *x = patch->mesh->nodes.at[patch->nodes.at[node].node].x;

    term[0] = 1;
    for (int i = 0; i < 3; i++)
        term[1 + i] = (x[i] - patch->centre[i]) / patch->radius;
}

sp_response *sp_responses_make(const sp_patch *patch, sp_error *err)
{
    sp_response *responses = sp_alloc((size_t)patch->nodes.count, sizeof *responses, err);
    double term[SP_LOAD_TERMS];

    for (int f = 0; responses && f < patch->facets.count; f++) {
        const sp_facet *facet = &patch->facets.at[f];
        for (int c = 0; c < facet->corners; c++) {
            terms_at(patch, facet->node[c], term);
            for (int k = 0; k < facet->nodes; k++)
                for (int t = 0; t < SP_LOAD_TERMS; t++) {
                    sp_response *response = &responses[facet->node[k]];
                    response->pull[t] += term[t] * facet->pull[k][c];
                    sp_add_scaled(term[t], facet->push[k][c], response->push[t]);
                }
        }
    }
    return responses;
}

void sp_normal_equations_solve(int n, double *matrix, const double *right, double cut, double *x)
{
    double values[SP_LOAD_PARAMETERS_MAX];
    bool found = sp_dense_eigen(n, matrix, values);

    for (int i = 0; i < n; i++)
        x[i] = 0;
    for (int mode = n - 1; found && mode >= 0 && values[mode] > cut * values[n - 1]; mode--) {
        double amount = 0;
        for (int i = 0; i < n; i++)
            amount += matrix[mode * n + i] * right[i] / values[mode];
        for (int i = 0; i < n; i++)
            x[i] += amount * matrix[mode * n + i];
    }
}

/* The stated force on a node, per area, for a unit of one parameter. */
static void column(const sp_load_law *law, const sp_patch_node *node, const sp_response *response,
                   int parameter, double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = (law->components == 1
                      ? sp_dot(node->stated[i], response->push[parameter])
                      : node->stated[i][parameter % 3] * response->pull[parameter / 3]) /
                 node->area;
}

void sp_load_law_fit(sp_load_law *law, const sp_patch *patch, const sp_response *responses,
                     const sp_ints *nodes)
{
    enum { MOST = SP_LOAD_PARAMETERS_MAX };
    int n = law->components * law->terms;
    double matrix[MOST * MOST] = { 0 }, right[MOST] = { 0 }, columns[MOST][3];

    for (int k = 0; k < (nodes ? nodes->count : patch->nodes.count); k++) {
        int index = nodes ? nodes->at[k] : k;
        const sp_patch_node *node = &patch->nodes.at[index];
        for (int i = 0; i < n; i++) {
            column(law, node, &responses[index], i, columns[i]);
            right[i] += sp_dot(columns[i], node->force) / node->area;
            for (int j = 0; j <= i; j++)
                matrix[j * n + i] = matrix[i * n + j] += sp_dot(columns[i], columns[j]);
        }
    }
    sp_normal_equations_solve(n, matrix, right, undetermined, law->parameter);
}

void sp_load_law_force(const sp_load_law *law, const sp_response *response, double force[3])
{
    sp_copy((double[3]){ 0 }, force);
    for (int t = 0; t < law->terms; t++)
        if (law->components == 1)
            sp_add_scaled(law->parameter[t], response->push[t], force);
        else
            sp_add_scaled(response->pull[t], &law->parameter[3 * t], force);
}

void sp_load_law_at(const sp_load_law *law, const sp_patch *patch, int node, double value[3])
{
    double term[SP_LOAD_TERMS];

    terms_at(patch, node, term);
    sp_copy((double[3]){ 0 }, value);
    for (int t = 0; t < law->terms && t < SP_LOAD_TERMS; t++)
        for (int c = 0; c < law->components && c < 3; c++)
            value[c] += term[t] * law->parameter[t * law->components + c];
}

double sp_load_law_scale(const sp_load_law *law, const sp_patch *patch, int node)
{
    double area = patch->nodes.at[node].area, value[3], slope = 0;
    double reach = (patch->dim == 3 ? sqrt(area) : area) / patch->radius;

    sp_load_law_at(law, patch, node, value);
    for (int i = law->components; i < law->components * law->terms; i++)
        slope += law->parameter[i] * law->parameter[i];
    return area * (sp_norm(value) + reach * sqrt(slope));
}

void sp_facet_set(sp_facet *facet, int corner, int components, const double *value)
{
    facet->load.pressure[corner] = components == 1 ? value[0] : 0;
    sp_copy(components == 3 ? value : (double[3]){ 0 }, facet->load.traction[corner]);
}

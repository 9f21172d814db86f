/* A continuous load with a value at each corner node. Its equations are a mass matrix, so
 * conjugate gradients solve them in a number of steps that does not grow with the patch. */
#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/vector.h"
#include "physics/smooth_law.h"
#include "physics/smooth_reading.h"

enum { STEPS_MAX = 200 };

/* A field fits if its forces are this near, and it is this near to its own local averages. Both
 * are root mean squares, relative to the whole. */
static const double close_fit = 0.05, smooth_enough = 0.3;

/* A force this many times any of its neighbours is a point load. */
static const double towering = 4;

typedef double vector[3];

typedef struct {
    sp_patch *patch;
    int components;
    vector *value, *direction, *gradient, *residual; /* each for every node */
} field;

/* Put these corner values on the facets, and their forces into `taken`. */
static void impose(const field *f, vector *value)
{
    for (int i = 0; i < f->patch->facets.count; i++) {
        sp_facet *facet = &f->patch->facets.at[i];
        facet->loaded = true;
        for (int c = 0; c < facet->corners; c++)
            sp_facet_set(facet, c, f->components, value[facet->node[c]]);
    }
    sp_patch_lump(f->patch);
}

/* The transpose of `impose`, applied to the residuals over their areas. */
static void find_gradient(const field *f)
{
    const sp_patch *patch = f->patch;

    for (int n = 0; n < patch->nodes.count; n++)
        sp_copy((vector){ 0 }, f->gradient[n]);
    for (int i = 0; i < patch->facets.count; i++) {
        const sp_facet *facet = &patch->facets.at[i];
        for (int k = 0; k < facet->nodes; k++) {
            const double *residual = f->residual[facet->node[k]];
            double weight = 1 / patch->nodes.at[facet->node[k]].area;
            for (int c = 0; c < facet->corners; c++)
                if (f->components == 1)
                    f->gradient[facet->node[c]][0] += weight * sp_dot(facet->push[k][c], residual);
                else
                    sp_add_scaled(weight * facet->pull[k][c], residual,
                                  f->gradient[facet->node[c]]);
        }
    }
}

/* Replace each `taken` by its stated part per area. Returns the sum of their squares. */
static double weigh_taken(sp_patch *patch)
{
    double sum = 0;

    for (int n = 0; n < patch->nodes.count; n++) {
        sp_patch_node *node = &patch->nodes.at[n];
        vector weighed;
        for (int i = 0; i < 3; i++)
            weighed[i] = sp_dot(node->stated[i], node->taken) / node->area;
        sp_copy(weighed, node->taken);
        sum += sp_dot(weighed, weighed);
    }
    return sum;
}

/* The misfit of the present values at each node, per area. Returns it relative to the forces. */
static double find_residual(const field *f)
{
    double misfit = 0, whole = 0;

    impose(f, f->value);
    for (int n = 0; n < f->patch->nodes.count; n++) {
        const sp_patch_node *node = &f->patch->nodes.at[n];
        misfit += pow(sp_node_misfit(node, node->taken, f->residual[n]) / node->area, 2);
        whole += pow(sp_norm(node->force) / node->area, 2);
        cblas_dscal(3, 1 / node->area, f->residual[n], 1);
    }
    return sqrt(misfit / whole);
}

/* Least squares by conjugate gradients (CGLS). It starts from the best linear law, which thus
 * decides what omitted forces leave open. Returns the relative misfit. */
static double fit(field *f, const sp_response *responses, int components)
{
    int nodes = f->patch->nodes.count, size = 3 * nodes;
    sp_load_law law = { .components = f->components = components, .terms = SP_LOAD_TERMS };
    double before = INFINITY, first = 0;

    sp_load_law_fit(&law, f->patch, responses, NULL);
    for (int n = 0; n < nodes; n++)
        sp_load_law_at(&law, f->patch, n, f->value[n]);
    find_residual(f);
    for (int step = 0; step < STEPS_MAX; step++) {
        find_gradient(f);
        double square = cblas_ddot(size, *f->gradient, 1, *f->gradient, 1);
        first = fmax(first, square);
        if (!(square > 1e-18 * first))
            break;
        cblas_dscal(size, square / before, *f->direction, 1);
        cblas_daxpy(size, 1, *f->gradient, 1, *f->direction, 1);
        impose(f, f->direction);
        double length = square / weigh_taken(f->patch);
        cblas_daxpy(size, length, *f->direction, 1, *f->value, 1);
        for (int n = 0; n < nodes; n++)
            sp_add_scaled(-length, f->patch->nodes.at[n].taken, f->residual[n]);
        before = square;
    }
    return find_residual(f);
}

/* The traction at each corner that is the forces in `taken` over the area around it. A midside
 * force goes half to each end of its edge, as the linear functions weigh it. */
static void spread(const sp_patch *patch, vector *traction)
{
    for (int n = 0; n < patch->nodes.count; n++)
        sp_copy((vector){ 0 }, traction[n]);
    for (int i = 0; i < patch->facets.count; i++) {
        const sp_facet *facet = &patch->facets.at[i];
        for (int k = 0; k < facet->nodes; k++) {
            double half = 0.5 / sp_groups_size(&patch->around, facet->node[k]);
            for (int e = 0; e < 2; e++) {
                int corner = facet->node[facet->ends[k][e]];
                sp_add_scaled(half / patch->nodes.at[corner].area,
                              patch->nodes.at[facet->node[k]].taken, traction[corner]);
            }
        }
    }
}

/* How far the sizes of the present values are from those of their local averages. */
static double roughness(const field *f)
{
    const sp_patch *patch = f->patch;
    double gap = 0, whole = 0;

    spread(patch, f->gradient);
    for (int i = 0; i < patch->facets.count; i++)
        for (int c = 0; c < patch->facets.at[i].corners; c++) {
            int n = patch->facets.at[i].node[c];
            gap += pow(sp_norm(f->value[n]) - sp_norm(f->gradient[n]), 2);
            whole += pow(sp_norm(f->gradient[n]), 2);
        }
    return sqrt(gap / whole);
}

/* If the force on a node towers over those around it, move to `point` all but its fair share. */
static void set_aside_point_load(sp_patch *patch, const sp_response *responses, int n,
                                 double point[3])
{
    sp_patch_node *node = &patch->nodes.at[n];
    double highest = 0, area = 0, sum[3] = { 0 };

    for (int i = 0; i < sp_groups_size(&patch->around, n); i++) {
        const sp_facet *facet = &patch->facets.at[sp_groups_items(&patch->around, n)[i]];
        for (int k = 0; k < facet->nodes; k++) {
            int other = facet->node[k];
            if (other == n)
                continue;
            highest = fmax(highest, sp_norm(patch->nodes.at[other].force));
            sp_add_scaled(1, patch->nodes.at[other].force, sum);
            area += responses[other].pull[0];
        }
    }
    if (sp_norm(node->force) <= towering * highest || !(area > 0))
        return;
    sp_copy(node->force, point);
    sp_add_scaled(-responses[n].pull[0] / area, sum, point);
    sp_add_scaled(-1, point, node->force);
}

/* Without midside nodes any forces have an exact field, so only its roughness tells. */
static bool fit_either_field(field *f, const sp_response *responses)
{
    double as_pressure = fit(f, responses, 1), misfit = fit(f, responses, 3);

    if (as_pressure <= 1.2 * misfit + 2e-3)
        misfit = fit(f, responses, 1);
    return misfit <= close_fit && (f->patch->quadratic || roughness(f) <= smooth_enough);
}

static bool read_field(field *f, const sp_response *responses, vector *point, bool may_spread,
                       sp_reading *reading)
{
    sp_patch *patch = f->patch;

    for (int n = 0; n < patch->nodes.count; n++)
        set_aside_point_load(patch, responses, n, point[n]);
    bool fits = fit_either_field(f, responses);
    for (int n = 0; n < patch->nodes.count; n++) {
        if (!fits)
            sp_copy(patch->nodes.at[n].force, patch->nodes.at[n].taken);
        sp_node_settle(&patch->nodes.at[n], true);
        sp_copy(point[n], patch->nodes.at[n].left);
    }
    if (!fits) {
        spread(patch, f->value);
        for (int i = 0; i < patch->facets.count; i++)
            for (int c = 0; c < patch->facets.at[i].corners; c++)
                sp_facet_set(&patch->facets.at[i], c, 3, f->value[patch->facets.at[i].node[c]]);
    }
    reading->kind = fits ? SP_READ_EQUIVALENT : SP_READ_SPREAD;
    snprintf(reading->load, sizeof reading->load, "a varying %s",
             fits && f->components == 1 ? "pressure" : "traction");
    return fits || may_spread;
}

bool sp_read_field(sp_patch *patch, bool may_spread, sp_reading *reading, sp_error *err)
{
    size_t nodes = (size_t)patch->nodes.count;

    if (patch->forces < sp_patch_quorum(patch))
        return false;
    vector *work = sp_alloc(5 * nodes, sizeof *work, err);
    sp_response *responses = sp_responses_make(patch, err);
    bool found = false;
    if (work && responses) {
        field f = { patch, 0, work, work + nodes, work + 2 * nodes, work + 3 * nodes };
        found = read_field(&f, responses, work + 4 * nodes, may_spread, reading);
    }
    free(work);
    free(responses);
    return found;
}

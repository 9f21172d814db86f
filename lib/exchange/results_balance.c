/* All programs agree on the forces of a uniform stress, and nearly on those of its variation within
 * a quadratic element, even with reduced integration. In a linear element the variation may be
 * mere locking, which bubbles remove; and temperatures may be averaged. */
#include "exchange/results_balance.h"

#include <stdlib.h>

#include "base/vector.h"
#include "mesh/schedule.h"
#include "physics/loads.h"

/* The shares that may be lost: of a stress, of its variation, of the forces of that in a linear
 * element, of a body force, and of a displacement. */
static const double of_stress = 0.01, of_variation = 0.1, of_locking = 2, of_weight = 0.5,
                    of_displacement = 1e-5;

typedef struct {
    const sp_solution *given;
    int subcase;
    sp_balance *balance;
} job;

static double distance6(const double a[6], const double b[6])
{
    return hypot(sp_distance(a, b), sqrt(2) * sp_distance(a + 3, b + 3));
}

static sp_state mean_state(const sp_samples *samples)
{
    sp_state mean = { 0 };

    for (int q = 0; q < samples->table->count; q++)
        for (int i = 0; i < 6; i++) {
            mean.stress[i] += samples->state[q].stress[i] / samples->table->count;
            mean.strain[i] += samples->state[q].strain[i] / samples->table->count;
        }
    return mean;
}

/* The greatest force on a corner that the variation of stress makes. */
static double variation_force(const sp_samples *samples, const double mean[6])
{
    double greatest = 0, gradient[3], traction[3];

    for (int c = 0; c < samples->piece.shape->corners; c++) {
        double force[3] = { 0 };
        for (int q = 0; q < samples->table->count; q++) {
            double volume = samples->table->point[q].weight * samples->place[q].measure;
            sp_place_gradient(&samples->place[q], &sp_tabulated(samples->table, c, 0)[q], gradient);
            sp_tensor_apply(samples->state[q].stress, gradient, traction);
            sp_add_scaled(volume, traction, force);
            sp_tensor_apply(mean, gradient, traction);
            sp_add_scaled(-volume, traction, force);
        }
        greatest = fmax(greatest, sp_norm(force));
    }
    return greatest;
}

static void add_slack(void *context, int element, sp_error *err)
{
    const job *j = context;
    sp_law law = sp_law_of(sp_solution_material(j->given, element));
    bool thermal = j->given->domain->model->cases.subcases.at[j->subcase].thermal;
    double stiffness = fabs(law.lambda) + 2 * law.mu, gradient[3], weight[3];
    sp_samples samples;

    if (!sp_solution_place(j->given, element, (sp_tabulation_key){ .points = SP_GAUSS }, &samples,
                           err))
        return;
    sp_solution_sample(j->given, j->subcase, &samples);
    sp_state mean = mean_state(&samples);
    double locking = sp_field_element_order(&j->given->displacement, element) == 1
                         ? of_locking * variation_force(&samples, mean.stress)
                         : 0;
    for (int c = 0; c < samples.piece.shape->corners; c++)
        j->balance[samples.piece.entity[c]].slack += locking;
    for (int q = 0; q < samples.table->count; q++) {
        const sp_state *state = &samples.state[q];
        double volume = samples.table->point[q].weight * fabs(samples.place[q].measure);
        double stress = of_stress * distance6(state->stress, (double[6]){ 0 }) +
                        (thermal ? 1 : of_variation) * distance6(state->stress, mean.stress) +
                        thermal * stiffness * distance6(state->strain, mean.strain);
        sp_body_force(j->given, j->subcase, element, samples.place[q].x, weight);
        for (int c = 0; c < samples.piece.shape->corners; c++) {
            const sp_dual *function = &sp_tabulated(samples.table, c, 0)[q];
            sp_place_gradient(&samples.place[q], function, gradient);
            double slope = sp_norm(gradient);
            double noise = of_displacement * sp_norm(state->u) * slope * stiffness;
            j->balance[samples.piece.entity[c]].slack +=
                volume * (slope * (stress + noise) + of_weight * function->value * sp_norm(weight));
        }
    }
}

/* Three values for each function, which the caller frees. */
static double *residual_of(const sp_solution *solution, int subcase, sp_error *err)
{
    double *residual = sp_alloc(3 * (size_t)solution->displacement.functions, sizeof(double), err);

    if (residual)
        sp_residual(solution, subcase, NULL, residual, err);
    return residual;
}

sp_balance *sp_balance_find(const sp_solution *given, const sp_solution *rest, int subcase,
                            sp_error *err)
{
    const sp_topology *topology = &given->domain->topology;
    job j = { given, subcase, sp_alloc((size_t)topology->first[1], sizeof *j.balance, err) };
    double *residual = residual_of(given, subcase, err), *load = residual_of(rest, subcase, err);

    if (j.balance && residual && load) {
        sp_for_elements(topology->mesh, &topology->entities, sp_topology_count(topology), add_slack,
                        &j, err);
        for (int node = 0; node < topology->first[1]; node++)
            if (topology->site[node] == node) {
                sp_copy(residual + 3 * (size_t)given->displacement.first[node],
                        j.balance[node].residual);
                sp_copy(load + 3 * (size_t)rest->displacement.first[node], j.balance[node].load);
            }
    }
    free(residual);
    free(load);
    return j.balance;
}

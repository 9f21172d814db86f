#include "physics/solution.h"

#include <stdlib.h>

#include "base/vector.h"
#include "physics/anisotropy.h"

static sp_status spread_temperatures(sp_solution *solution, sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;
    const sp_cases *cases = &solution->domain->model->cases;
    size_t subcases = (size_t)cases->subcases.count;
    bool thermal = false;

    for (size_t s = 0; s < subcases; s++)
        thermal |= cases->subcases.at[s].thermal != SP_NO_TEMPERATURE;
    if (!thermal)
        return SP_OK;
    int *order = sp_entity_orders(topology, NULL, err);
    double *nodal = sp_alloc((size_t)topology->first[1] * subcases, sizeof *nodal, err);
    if (sp_field_new(topology, order, 1, (int)subcases, &solution->temperature, err) == SP_OK &&
        nodal) {
        for (int i = 0; i < cases->temperatures.count; i++) {
            const sp_temperature *given = &cases->temperatures.at[i];
            nodal[(size_t)given->node * subcases + (size_t)given->subcase] = given->value;
        }
        for (size_t s = 0; s < subcases; s++)
            sp_field_set_nodal(&solution->temperature, (int)s, nodal + s, subcases);
    }
    free(nodal);
    free(order);
    return err->status;
}

/* Derive the rest from the displacement's orders. */
static sp_status complete(sp_solution *solution, sp_error *err)
{
    const sp_model *model = solution->domain->model;
    size_t elements = (size_t)model->mesh.elements.count;

    if (err->status != SP_OK)
        return err->status;
    solution->target = sp_alloc_ints((size_t)model->influences.count * elements, -1, err);
    for (int i = 0; solution->target && i < model->targets.count; i++) {
        const sp_target *target = &model->targets.at[i];
        solution->target[(size_t)target->influence * elements + (size_t)target->element] = i;
    }
    SP_GROUPS_BY(&model->cases.side_loads, element, (int)elements, &solution->side_loads, err);
    sp_mapping_limited(&solution->domain->geometry, solution->displacement.order,
                       &solution->mapping, err);
    return spread_temperatures(solution, err);
}

sp_status sp_solution_open(const sp_domain *domain, sp_solution *solution, sp_error *err)
{
    const sp_model *model = domain->model;

    *solution = (sp_solution){ .domain = domain };
    if (sp_model_require(model, SP_PART_SOLUTION, err) != SP_OK)
        return err->status;
    sp_domain_field(domain, &model->solution, "solution", sp_model_loads(model),
                    &solution->displacement, err);
    return complete(solution, err);
}

sp_status sp_solution_open_previous(const sp_domain *domain, sp_solution *solution, sp_error *err)
{
    const sp_model *model = domain->model;

    *solution = (sp_solution){ .domain = domain };
    sp_domain_field(domain, &model->previous, "previous", model->cases.subcases.count,
                    &solution->displacement, err);
    return complete(solution, err);
}

sp_status sp_solution_open_zero(const sp_domain *domain, sp_solution *solution, sp_error *err)
{
    *solution = (sp_solution){ .domain = domain };
    sp_domain_unknowns(domain, sp_model_loads(domain->model), &solution->displacement, err);
    return complete(solution, err);
}

void sp_solution_close(sp_solution *solution)
{
    sp_field_free(&solution->displacement);
    sp_field_free(&solution->mapping);
    sp_field_free(&solution->temperature);
    sp_groups_free(&solution->side_loads);
    sp_groups_free(&solution->tied_sides);
    free(solution->spread);
    free(solution->target);
    *solution = (sp_solution){ 0 };
}

const sp_material *sp_solution_material(const sp_solution *solution, int element)
{
    const sp_model *model = solution->domain->model;

    return &model->cases.materials.at[model->mesh.elements.at[element].material];
}

int sp_solution_order(const sp_solution *solution, const sp_piece *element)
{
    int order = sp_field_order(&solution->displacement, element);

    return solution->temperature.functions
               ? sp_max(order, sp_field_order(&solution->temperature, element))
               : order;
}

const double *sp_solution_target(const sp_solution *solution, int load, int element)
{
    const sp_model *model = solution->domain->model;
    int influence = load - model->cases.subcases.count;

    if (influence < 0)
        return NULL;
    int row =
        solution->target[(size_t)influence * (size_t)model->mesh.elements.count + (size_t)element];
    return row < 0 ? NULL : model->targets.at[row].strain;
}

/* What turns the gradient of the displacement into a stress, in one element under one load. */
typedef struct {
    sp_law law;
    bool thermal;
    double expansion, stress_free; /* the thermal strain is expansion (T - stress_free) */
    const double *target;
} response;

static response response_of(const sp_solution *solution, int load, int element)
{
    const sp_cases *cases = &solution->domain->model->cases;
    const sp_material *material = sp_solution_material(solution, element);
    int kind = load < cases->subcases.count ? cases->subcases.at[load].thermal : SP_NO_TEMPERATURE;

    return (response){ sp_law_of(material), kind != SP_NO_TEMPERATURE, material->expansion,
                       kind == SP_TEMPERATURE ? material->reference_temperature : 0,
                       sp_solution_target(solution, load, element) };
}

/* From the components u[0], u[stride] and u[2 * stride]. */
static void make_state(const response *r, const sp_place *place, const sp_dual *u, size_t stride,
                       const sp_dual *temperature, sp_state *state)
{
    double gradient[3][3], elastic[6], expansion[6] = { r->expansion, r->expansion, r->expansion };
    double rise = r->thermal ? temperature->value - r->stress_free : 0;

    if (r->thermal && r->law.anisotropic)
        sp_anisotropic_expansion(r->law.anisotropic, place->x, expansion);
    for (size_t i = 0; i < 3; i++) {
        state->u[i] = u[i * stride].value;
        sp_place_gradient(place, &u[i * stride], gradient[i]);
    }
    for (int i = 0; i < 3; i++) {
        int j = i < 2 ? i + 1 : 0;
        state->strain[i] = gradient[i][i];
        state->strain[3 + i] = (gradient[i][j] + gradient[j][i]) / 2;
    }
    for (int i = 0; i < 6; i++)
        elastic[i] = state->strain[i] - rise * expansion[i] - (r->target ? r->target[i] : 0);
    sp_law_stress(r->law, place->x, elastic, state->stress);
}

bool sp_solution_place(const sp_solution *solution, int element, sp_tabulation_key key,
                       sp_samples *samples, sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;

    samples->element = element;
    samples->piece = sp_element_piece(topology, element);
    key.shape = samples->piece.shape->kind;
    key.order = sp_solution_order(solution, &samples->piece);
    if (key.density == 0)
        key.density = sp_field_order(&solution->displacement, &samples->piece) + 1;
    samples->table = sp_tabulate(topology->tabulations, key, err);
    if (samples->table)
        sp_mapping_sample(&solution->mapping, &samples->piece, samples->table, samples->place);
    return samples->table != NULL;
}

void sp_solution_sample(const sp_solution *solution, int load, sp_samples *samples)
{
    response r = response_of(solution, load, samples->element);
    sp_dual u[3 * SP_POINTS_MAX], temperature[SP_POINTS_MAX];
    int count = samples->table->count;

    sp_field_sample(&solution->displacement, load, &samples->piece, samples->table, u);
    if (r.thermal)
        sp_field_sample(&solution->temperature, load, &samples->piece, samples->table, temperature);
    for (int q = 0; q < count; q++)
        make_state(&r, &samples->place[q], &u[q], (size_t)count, &temperature[q],
                   &samples->state[q]);
}

sp_state sp_solution_at(const sp_solution *solution, int load, int element, const double xi[3],
                        sp_place *place)
{
    response r = response_of(solution, load, element);
    sp_piece piece = sp_element_piece(&solution->domain->topology, element);
    sp_place own = sp_mapping_at(&solution->mapping, &piece, xi);
    sp_dual u[3], temperature = { 0 };
    sp_state state;

    sp_field_at(&solution->displacement, load, &piece, xi, u);
    if (r.thermal)
        sp_field_at(&solution->temperature, load, &piece, xi, &temperature);
    make_state(&r, &own, u, 1, &temperature, &state);
    if (place)
        *place = own;
    return state;
}

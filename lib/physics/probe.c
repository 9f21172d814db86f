#include "physics/probe.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/vector.h"

static void add_state(double weight, const sp_state *state, sp_state *sum)
{
    sp_add_scaled(weight, state->u, sum->u);
    for (int i = 0; i < 6; i++) {
        sum->strain[i] += weight * state->strain[i];
        sum->stress[i] += weight * state->stress[i];
    }
}

/* The mean over the material of location `first`. False if an earlier location has it too. */
static bool material_mean(const sp_solution *solution, int load, const sp_locations *at, int first,
                          sp_state *mean)
{
    const sp_material *material = sp_solution_material(solution, at->at[first].element);
    sp_state sum = { 0 };
    int count = 0;

    for (int i = 0; i < at->count; i++) {
        if (sp_solution_material(solution, at->at[i].element) != material)
            continue;
        if (i < first)
            return false;
        sp_state state = sp_solution_at(solution, load, at->at[i].element, at->at[i].xi, NULL);
        add_state(1, &state, &sum);
        count++;
    }
    *mean = (sp_state){ 0 };
    add_state(1.0 / count, &sum, mean);
    return true;
}

sp_state sp_probe(const sp_solution *solution, int load, const sp_locations *at, int *first)
{
    sp_state highest = { 0 }, mean;

    for (int i = 0; i < at->count; i++)
        if (material_mean(solution, load, at, i, &mean) &&
            (i == 0 || sp_von_mises(mean.stress) > sp_von_mises(highest.stress))) {
            highest = mean;
            *first = i;
        }
    return highest;
}

sp_state sp_probe_node(const sp_solution *solution, int load, int node, sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;
    int site = topology->site[node];
    sp_locations at = { 0 };

    for (int k = topology->elements.start[site]; k < topology->elements.start[site + 1]; k++) {
        sp_location location = { .element = topology->elements.item[k] };
        sp_shape_entity_centre(sp_mesh_shape(topology->mesh, location.element),
                               sp_topology_local(topology, location.element, site), location.xi);
        SP_PUSH(&at, err, location);
    }
    sp_state state = sp_probe(solution, load, &at, &(int){ 0 });
    free(at.at);
    return state;
}

/* The first quantity of each kind, in the order of the names. */
enum { LENGTH = 3, STRESS, VON_MISES = 10, PRINCIPAL_STRESS, STRAIN = 14, PRINCIPAL_STRAIN = 20 };

static const char names[] = "ux uy uz u sxx syy szz sxy syz szx vm s1 s2 s3 "
                            "exx eyy ezz exy eyz ezx e1 e2 e3";

sp_status sp_quantity_find(const char *name, int *quantity, sp_error *err)
{
    *quantity = sp_text_word_position(names, ' ', name);
    if (*quantity < 0)
        return sp_fail(err, SP_EINPUT, "there is no field '%s'; choose from: %s", name, names);
    return SP_OK;
}

double sp_quantity_value(const sp_state *state, int quantity)
{
    double all[PRINCIPAL_STRAIN + 3];

    sp_copy(state->u, all);
    all[LENGTH] = sp_norm(state->u);
    memcpy(all + STRESS, state->stress, sizeof state->stress);
    all[VON_MISES] = sp_von_mises(state->stress);
    sp_principal_values(state->stress, all + PRINCIPAL_STRESS);
    memcpy(all + STRAIN, state->strain, sizeof state->strain);
    sp_principal_values(state->strain, all + PRINCIPAL_STRAIN);
    return all[quantity];
}

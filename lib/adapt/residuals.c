/* The smoothed stress is known at the centre of each entity, as the mean over the elements of one
 * material that meet there. Within a material that is the stress of the smoothed strain. */
#include "adapt/residuals.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"

/* The stress of one element at the centre of one of its entities. */
typedef struct {
    double stress[6];
    double departure; /* from the smoothed stress */
    bool valid;       /* the mapping is not folded there */
} raw_stress;

typedef struct {
    const sp_trial *trial;
    const sp_topology *topology;
    sp_jump *jump;
    raw_stress *raw; /* in the order of the topology's `entities` */
} smoothing;

static void sample_centres(const smoothing *s, int element, sp_error *err)
{
    raw_stress *raw = s->raw + s->topology->entities.start[element];
    sp_tabulation_key key = { .points = SP_CENTRES, .density = 1 };
    sp_samples samples;

    if (!sp_solution_place(s->trial->solution, element, key, &samples, err))
        return;
    sp_solution_sample(s->trial->solution, s->trial->load, &samples);
    for (int i = 0; i < samples.table->count; i++) {
        memcpy(raw[i].stress, samples.state[i].stress, sizeof raw[i].stress);
        raw[i].valid = samples.place[i].measure > 0;
    }
}

/* NULL unless the element is of this material, and has a stress there. */
static raw_stress *raw_at(const smoothing *s, int element, int entity, int material)
{
    raw_stress *raw = s->raw + s->topology->entities.start[element] +
                      sp_topology_local(s->topology, element, entity);

    return s->topology->mesh->elements.at[element].material == material && raw->valid ? raw : NULL;
}

/* An element counts for more the smaller its jumps are, and a blamed one only where there are no
 * others. Returns the von Mises value of the mean. */
static double smooth_material(const smoothing *s, int entity, int material)
{
    const sp_groups *around = &s->topology->elements;
    double means[2][6] = { { 0 } }, weights[2] = { 0 }, gap[6];

    for (int k = around->start[entity]; k < around->start[entity + 1]; k++) {
        const raw_stress *raw = raw_at(s, around->item[k], entity, material);
        int blamed = s->trial->blamed[around->item[k]];
        double weight = raw ? 1 / fmax(s->jump[around->item[k]].largest, 1e-100) : 0;
        weights[blamed] += weight;
        for (int i = 0; raw && i < 6; i++)
            means[blamed][i] += (raw->stress[i] - means[blamed][i]) * (weight / weights[blamed]);
    }
    const double *mean = means[weights[0] == 0];
    for (int k = around->start[entity]; k < around->start[entity + 1]; k++) {
        raw_stress *raw = raw_at(s, around->item[k], entity, material);
        if (!raw)
            continue;
        for (int i = 0; i < 6; i++)
            gap[i] = raw->stress[i] - mean[i];
        raw->departure = sp_von_mises(gap);
    }
    return sp_von_mises(mean);
}

/* Where materials meet, the highest of their values. */
static double smooth_entity(const smoothing *s, int entity)
{
    const sp_groups *around = &s->topology->elements;
    double highest = 0;

    for (int k = around->start[entity], done = -1; k < around->start[entity + 1]; k++) {
        int material = s->topology->mesh->elements.at[around->item[k]].material;
        if (material != done)
            highest = fmax(highest, smooth_material(s, entity, material));
        done = material;
    }
    return highest;
}

static sp_roughness gather_departures(const raw_stress *raw, int count)
{
    sp_roughness roughness = { 0 };
    double highest = 0;

    for (int i = 0; i < count; i++)
        highest = fmax(highest, raw[i].valid ? sp_von_mises(raw[i].stress) : 0);
    for (int i = 0; i < count; i++) {
        roughness.anywhere = fmax(roughness.anywhere, raw[i].departure);
        roughness.on_crest =
            fmax(roughness.on_crest,
                 sp_on_crest(raw[i].departure, highest - sp_von_mises(raw[i].stress)));
    }
    return roughness;
}

static void measure_roughness(const smoothing *s, sp_residuals *out, sp_error *err)
{
    const sp_groups *entities = &s->topology->entities;

#pragma omp parallel for schedule(dynamic, 16)
    for (int e = 0; e < entities->count; e++)
        sample_centres(s, e, err);
#pragma omp parallel for schedule(dynamic, 256)
    for (int entity = 0; entity < sp_topology_count(s->topology); entity++)
        out->smooth[entity] = smooth_entity(s, entity);
    for (int e = 0; e < entities->count; e++)
        out->roughness[e] =
            gather_departures(s->raw + entities->start[e], sp_groups_size(entities, e));
}

sp_status sp_residuals_measure(const sp_trial *trial, sp_residuals *residuals, sp_error *err)
{
    const sp_topology *topology = &trial->solution->domain->topology;
    int elements = topology->mesh->elements.count;
    smoothing s = { trial, topology, sp_jumps_measure(trial, trial->load, err),
                    sp_alloc((size_t)topology->entities.start[elements], sizeof *s.raw, err) };

    residuals->jump = s.jump;
    residuals->roughness = sp_alloc((size_t)elements, sizeof *residuals->roughness, err);
    residuals->smooth = sp_alloc((size_t)sp_topology_count(topology), sizeof(double), err);
    if (err->status == SP_OK)
        measure_roughness(&s, residuals, err);
    free(s.raw);
    return err->status;
}

void sp_residuals_free(sp_residuals *residuals)
{
    free(residuals->jump);
    free(residuals->roughness);
    free(residuals->smooth);
    *residuals = (sp_residuals){ 0 };
}

double sp_residual_stress(const sp_residuals *residuals, int element)
{
    return fmax(residuals->jump[element].largest, residuals->roughness[element].anywhere);
}

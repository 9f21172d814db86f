#include "adapt/residuals.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "physics/loads.h"

enum { SIDE_POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };

typedef struct {
    const sp_solution *solution;
    const sp_topology *topology;
    int load;
    const sp_holds *holds;
} reading;

/* The traction that is out of balance on a side, at the same points for both its elements. */
typedef struct {
    int count;
    double gap[SIDE_POINTS_MAX][3], x[SIDE_POINTS_MAX][3], area[SIDE_POINTS_MAX];
} imbalance;

typedef struct {
    double largest, mean_square, area;
} side_jump;

static void add_element_traction(const reading *r, int element, int side_entity, int density,
                                 imbalance *sum, sp_error *err)
{
    const sp_shape *shape = sp_mesh_shape(r->topology->mesh, element);
    int local = sp_topology_local(r->topology, element, side_entity),
        side = local - shape->first_side;
    sp_tabulation_key key = { .points = SP_GAUSS,
                              .density = density,
                              .on_entity = local,
                              .orientation =
                                  sp_orientation(&shape->entity[local],
                                                 r->topology->mesh->elements.at[element].node) };
    double applied[SIDE_POINTS_MAX][3], normal[3], traction[3];
    sp_samples samples;

    if (!sp_solution_place(r->solution, element, key, &samples, err))
        return;
    sp_solution_sample(r->solution, r->load, &samples);
    sp_side_tractions(r->solution, r->load, side, &samples, applied);
    for (int q = 0; q < samples.table->count; q++) {
        sum->area[q] = samples.table->point[q].weight *
                       sp_place_normal(&samples.place[q], shape, side, normal);
        sp_copy(samples.place[q].x, sum->x[q]);
        sp_tensor_apply(samples.state[q].stress, normal, traction);
        sp_subtract(traction, applied[q], traction);
        if (sum->count > 0)
            sp_add_scaled(1, sum->gap[q], traction);
        sp_copy(traction, sum->gap[q]);
    }
    sum->count = samples.table->count;
}

/* A support takes whatever is out of balance in the directions that it holds. */
static side_jump measure_side(const reading *r, int side, sp_error *err)
{
    const int *around = sp_groups_items(&r->topology->elements, side);
    int elements = sp_groups_size(&r->topology->elements, side), order = 1;
    sp_hold hold = sp_holds_at(r->holds, side);
    side_jump jump = { 0 };
    imbalance sum;

    sum.count = 0;
    for (int i = 0; i < elements; i++)
        order = sp_max(order, sp_field_element_order(&r->solution->displacement, around[i]));
    for (int i = 0; i < elements; i++)
        add_element_traction(r, around[i], side, order + 1, &sum, err);
    for (int q = 0; q < sum.count; q++) {
        double size = sp_hold_release(r->solution->domain->model, &hold, sum.x[q], sum.gap[q]);
        jump.largest = fmax(jump.largest, size);
        jump.mean_square += sum.area[q] * size * size;
        jump.area += sum.area[q];
    }
    /* Each of two elements answers for half of a jump. */
    jump.largest /= elements;
    jump.mean_square /= jump.area * elements * elements;
    return jump;
}

/* The error of order p is mostly a Legendre polynomial of degree p, whose square is 2 p + 1 times
 * larger at the ends than on average. A traction shows one row of the stress tensor. */
static void share_jumps(const reading *r, const side_jump *jumps, int element,
                        sp_residual_sizes *sizes)
{
    sp_piece piece = sp_element_piece(r->topology, element);
    const sp_shape *shape = piece.shape;
    int order = sp_field_element_order(&r->solution->displacement, element);
    double sum = 0;

    for (int side = 0; side < shape->sides; side++) {
        const side_jump *jump =
            &jumps[piece.entity[shape->first_side + side] - r->topology->first[shape->dim - 1]];
        sizes->jump = fmax(sizes->jump, jump->largest);
        sum += jump->mean_square;
    }
    double volume =
        fabs(sp_mapping_at_centre(&r->solution->mapping, &piece).measure) * shape->volume;
    double modulus = 2 * sp_law_of(sp_solution_material(r->solution, element)).mu;
    sizes->energy = 2 * volume * sum / ((2 * order + 1) * modulus);
}

static sp_status measure_jumps(const reading *r, sp_residuals *out, sp_error *err)
{
    int first = r->topology->first[r->topology->dim - 1];
    int count = r->topology->first[r->topology->dim] - first;
    side_jump *jumps = sp_alloc((size_t)count, sizeof *jumps, err);

    if (!jumps)
        return SP_ENOMEM;
#pragma omp parallel for schedule(dynamic, 16)
    for (int i = 0; i < count; i++)
        jumps[i] = measure_side(r, first + i, err);
#pragma omp parallel for
    for (int e = 0; e < r->topology->mesh->elements.count; e++)
        share_jumps(r, jumps, e, &out->element[e]);
    free(jumps);
    return err->status;
}

/* The stress of one element at the centre of one of its entities. */
typedef struct {
    double stress[6];
    double departure; /* from the smoothed stress */
    bool valid;       /* the mapping is not folded there */
} raw_stress;

static void sample_centres(const reading *r, int element, raw_stress *raw, sp_error *err)
{
    sp_samples samples;

    if (!sp_solution_place(r->solution, element,
                           (sp_tabulation_key){ .points = SP_CENTRES, .density = 1 }, &samples,
                           err))
        return;
    sp_solution_sample(r->solution, r->load, &samples);
    for (int i = 0; i < samples.table->count; i++) {
        memcpy(raw[i].stress, samples.state[i].stress, sizeof raw[i].stress);
        raw[i].valid = samples.place[i].measure > 0;
    }
}

static raw_stress *raw_at(const reading *r, raw_stress *all, int element, int entity)
{
    return all + r->topology->entities.start[element] +
           sp_topology_local(r->topology, element, entity);
}

/* Within one material the mean strain gives the mean stress. Returns its von Mises value. */
static double smooth_material(const reading *r, int entity, int material, raw_stress *all)
{
    const int *around = sp_groups_items(&r->topology->elements, entity);
    const sp_element *elements = r->topology->mesh->elements.at;
    int count = sp_groups_size(&r->topology->elements, entity), members = 0;
    double mean[6] = { 0 }, gap[6];

    for (int k = 0; k < count; k++) {
        const raw_stress *raw = raw_at(r, all, around[k], entity);
        if (elements[around[k]].material != material || !raw->valid)
            continue;
        members++;
        for (int i = 0; i < 6; i++)
            mean[i] += (raw->stress[i] - mean[i]) / members;
    }
    for (int k = 0; k < count; k++) {
        raw_stress *raw = raw_at(r, all, around[k], entity);
        if (elements[around[k]].material != material || !raw->valid)
            continue;
        for (int i = 0; i < 6; i++)
            gap[i] = raw->stress[i] - mean[i];
        raw->departure = sp_von_mises(gap);
    }
    return sp_von_mises(mean);
}

/* Where materials meet, the highest of their values. */
static double smooth_entity(const reading *r, int entity, raw_stress *all)
{
    const sp_groups *elements = &r->topology->elements;
    double highest = 0;

    for (int k = elements->start[entity], done = -1; k < elements->start[entity + 1]; k++) {
        int material = r->topology->mesh->elements.at[elements->item[k]].material;
        if (material != done)
            highest = fmax(highest, smooth_material(r, entity, material, all));
        done = material;
    }
    return highest;
}

static sp_status measure_roughness(const reading *r, sp_residuals *out, sp_error *err)
{
    const sp_groups *entities = &r->topology->entities;
    raw_stress *all = sp_alloc((size_t)entities->start[entities->count], sizeof *all, err);

    if (!all)
        return SP_ENOMEM;
#pragma omp parallel for schedule(dynamic, 16)
    for (int e = 0; e < entities->count; e++)
        sample_centres(r, e, all + entities->start[e], err);
#pragma omp parallel for schedule(dynamic, 256)
    for (int entity = 0; entity < sp_topology_count(r->topology); entity++)
        out->smooth[entity] = smooth_entity(r, entity, all);
    for (int e = 0; e < entities->count; e++)
        for (int k = entities->start[e]; k < entities->start[e + 1]; k++)
            out->element[e].roughness = fmax(out->element[e].roughness, all[k].departure);
    free(all);
    return err->status;
}

sp_status sp_residuals_measure(const sp_solution *solution, int load, const sp_holds *holds,
                               sp_residuals *residuals, sp_error *err)
{
    const reading r = { solution, &solution->domain->topology, load, holds };

    residuals->element =
        sp_alloc((size_t)r.topology->mesh->elements.count, sizeof *residuals->element, err);
    residuals->smooth = sp_alloc((size_t)sp_topology_count(r.topology), sizeof(double), err);
    if (err->status == SP_OK && measure_jumps(&r, residuals, err) == SP_OK)
        measure_roughness(&r, residuals, err);
    return err->status;
}

void sp_residuals_free(sp_residuals *residuals)
{
    free(residuals->element);
    free(residuals->smooth);
    *residuals = (sp_residuals){ 0 };
}

double sp_residual_stress(const sp_residuals *residuals, int element)
{
    return fmax(residuals->element[element].jump, residuals->element[element].roughness);
}

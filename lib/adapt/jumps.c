#include "adapt/jumps.h"

#include <stdlib.h>

#include "base/vector.h"
#include "physics/loads.h"

enum { SIDE_POINTS_MAX = SP_DENSITY_MAX * SP_DENSITY_MAX };

/* The traction that is out of balance on a side, at the same points for both its elements. */
typedef struct {
    int loads, load[2];
    int count; /* of points; 0 until an element has been added */
    double gap[2][SIDE_POINTS_MAX][3], x[SIDE_POINTS_MAX][3], area[SIDE_POINTS_MAX];
    double vm[SIDE_POINTS_MAX]; /* of the first load, the higher of the elements' */
} imbalance;

typedef struct {
    sp_jump of[2]; /* each element's share, with the mean product of the tractions for `energy` */
} side_jump;

static void add_element_traction(const sp_solution *solution, int element, int side_entity,
                                 int density, imbalance *sum, sp_error *err)
{
    const sp_topology *topology = &solution->domain->topology;
    sp_tabulation_key key = sp_key_on_entity(topology, element, side_entity, density);
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    int side = key.on_entity - shape->first_side;
    double applied[SIDE_POINTS_MAX][3], normal[SIDE_POINTS_MAX][3], traction[3];
    sp_samples samples;

    if (!sp_solution_place(solution, element, key, &samples, err))
        return;
    int points = samples.table->count;
    for (int q = 0; q < points; q++) {
        sum->area[q] = samples.table->point[q].weight *
                       sp_place_normal(&samples.place[q], shape, side, normal[q]);
        sp_copy(samples.place[q].x, sum->x[q]);
    }
    for (int l = 0; l < sum->loads; l++) {
        sp_solution_sample(solution, sum->load[l], &samples);
        sp_side_tractions(solution, sum->load[l], side, &samples, applied);
        for (int q = 0; q < points; q++) {
            sp_tensor_apply(samples.state[q].stress, normal[q], traction);
            if (sum->count > 0)
                sp_add_scaled(1, sum->gap[l][q], traction);
            sp_subtract(traction, applied[q], sum->gap[l][q]);
            if (l == 0)
                sum->vm[q] =
                    fmax(sp_von_mises(samples.state[q].stress), sum->count > 0 ? sum->vm[q] : 0);
        }
    }
    sum->count = samples.table->count;
}

/* The part of a side's jump that an element answers for. */
static double share_of(const sp_trial *trial, const int *around, int count, int which)
{
    if (count == 1)
        return 1;
    return trial->blamed[around[0]] == trial->blamed[around[1]] ? 0.5
                                                                : trial->blamed[around[which]];
}

static sp_jump take_share(const imbalance *sum, double share, double highest)
{
    sp_jump jump = { 0 };
    double area = 0;

    for (int q = 0; q < sum->count; q++) {
        double size = share * sp_norm(sum->gap[0][q]);
        jump.largest = fmax(jump.largest, size);
        jump.on_crest = fmax(jump.on_crest, sp_on_crest(size, fmax(highest - sum->vm[q], 0)));
        jump.energy +=
            share * share * sum->area[q] * sp_dot(sum->gap[0][q], sum->gap[sum->loads - 1][q]);
        area += sum->area[q];
    }
    jump.energy = area > 0 ? jump.energy / area : 0;
    return jump;
}

/* A support takes whatever is out of balance in the directions that it holds. */
static side_jump measure_side(const sp_trial *trial, int partner, int side, sp_error *err)
{
    const sp_groups *elements = &trial->solution->domain->topology.elements;
    const int *around = sp_groups_items(elements, side);
    int count = sp_groups_size(elements, side), order = 1;
    sp_hold hold = sp_holds_at(trial->holds, side);
    side_jump jump = { 0 };
    imbalance sum;

    sum.count = 0;
    sum.load[0] = trial->load;
    sum.load[1] = partner;
    sum.loads = partner == trial->load ? 1 : 2;
    for (int i = 0; i < count; i++)
        order = sp_max(order, sp_field_element_order(&trial->solution->displacement, around[i]));
    for (int i = 0; i < count; i++)
        add_element_traction(trial->solution, around[i], side, order + 1, &sum, err);
    for (int l = 0; l < sum.loads; l++)
        sp_add_glued_tractions(trial->solution, sum.load[l], side, sum.count, sum.x, sum.gap[l]);
    for (int q = 0; hold.count > 0 && q < sum.count; q++)
        sp_hold_release(trial->solution->domain->model, &hold, sum.x[q], sum.gap[0][q]);
    for (int i = 0; i < count; i++)
        jump.of[i] =
            take_share(&sum, share_of(trial, around, count, i), trial->extreme[around[i]].vm);
    return jump;
}

/* The error of order p is mostly a Legendre polynomial of degree p, whose square is 2 p + 1 times
 * larger at the ends than on average. */
static sp_jump gather_sides(const sp_trial *trial, const side_jump *sides, int element)
{
    const sp_solution *solution = trial->solution;
    const sp_topology *topology = &solution->domain->topology;
    sp_piece piece = sp_element_piece(topology, element);
    const sp_shape *shape = piece.shape;
    int order = sp_field_element_order(&solution->displacement, element);
    sp_jump own = { 0 };

    for (int i = shape->first_side; i < shape->first_side + shape->sides; i++) {
        int which = sp_groups_items(&topology->elements, piece.entity[i])[0] != element;
        const sp_jump *jump = &sides[piece.entity[i] - topology->first[shape->dim - 1]].of[which];
        own.largest = fmax(own.largest, jump->largest);
        own.on_crest = fmax(own.on_crest, jump->on_crest);
        own.energy += jump->energy;
    }
    double volume = fabs(sp_mapping_at_centre(&solution->mapping, &piece).measure) * shape->volume;
    own.energy *=
        volume / ((2 * order + 1) * sp_law_of(sp_solution_material(solution, element)).mu);
    return own;
}

sp_jump *sp_jumps_measure(const sp_trial *trial, int partner, sp_error *err)
{
    const sp_topology *topology = &trial->solution->domain->topology;
    int first = topology->first[topology->dim - 1], count = topology->first[topology->dim] - first;
    side_jump *sides = sp_alloc((size_t)count, sizeof *sides, err);
    sp_jump *elements =
        sides ? sp_alloc((size_t)topology->mesh->elements.count, sizeof *elements, err) : NULL;

    if (elements) {
#pragma omp parallel for schedule(dynamic, 16)
        for (int i = 0; i < count; i++) {
            if (i % 256 == 0)
                sp_progress(err, "measuring residuals", (double)i / count);
            sides[i] = measure_side(trial, partner, first + i, err);
        }
#pragma omp parallel for
        for (int e = 0; e < topology->mesh->elements.count; e++)
            elements[e] = gather_sides(trial, sides, e);
    }
    free(sides);
    return elements;
}

#include "geometry/quality.h"

#include "base/vector.h"

/* An element that is this good at its corners and centres is not looked at more closely. */
static const double clearly_good = 0.6;

/* A determinant below this share of the product of its rows is small even if it is constant. */
static const double sliver = 1e-4;

enum { LATTICE_DENSITY = 9 };

static int deck_order(const sp_topology *topology, const sp_piece *piece)
{
    for (int i = 0; i < piece->shape->edges; i++)
        if (topology->node_on[piece->entity[piece->shape->corners + i]] >= 0)
            return 2;
    return 1;
}

bool sp_expansion_make(const sp_field *mapping, int element, sp_points_kind points, int density,
                       sp_expansion *expansion, sp_error *err)
{
    const sp_topology *topology = mapping->topology;
    sp_piece piece = sp_element_piece(topology, element);
    int order = sp_field_order(mapping, &piece);
    sp_tabulation_key key = { piece.shape->kind, order, points, density, 0, 0 };
    const sp_tabulation *table = sp_tabulate(topology->tabulations, key, err);

    expansion->table = table;
    expansion->lowest = deck_order(topology, &piece);
    expansion->count = 0;
    for (int i = 0; table && i < piece.shape->entities; i++) {
        int entity = piece.entity[i], first = mapping->first[entity];
        const sp_dual *values = sp_tabulated(table, i, piece.orientation[i]);
        for (int f = first; f < mapping->first[entity + 1]; f++, values += table->count)
            expansion->term[expansion->count++] =
                (sp_term){ f, entity, sp_function_degree(topology->kind[entity], f - first),
                           sp_field_coefficients(mapping, 0, f), values };
    }
    return table != NULL;
}

void sp_expansion_prune(sp_expansion *expansion)
{
    int kept = 0;

    for (int k = 0; k < expansion->count; k++)
        if (sp_dot(expansion->term[k].coefficient, expansion->term[k].coefficient) != 0)
            expansion->term[kept++] = expansion->term[k];
    expansion->count = kept;
}

sp_jacobian sp_expansion_jacobian(const sp_expansion *expansion, int q, int order)
{
    sp_jacobian jacobian = { .row[2][2] = sp_shapes[expansion->table->key.shape].dim == 2 };

    for (const sp_term *term = expansion->term; term < expansion->term + expansion->count; term++)
        if (term->degree <= order)
            sp_jacobian_add(&jacobian, &term->values[q], term->coefficient);
    return jacobian;
}

double sp_jacobian_determinant(const sp_jacobian *jacobian, sp_jacobian *cofactors)
{
    for (int i = 0; i < 3; i++)
        sp_cross(jacobian->row[(i + 1) % 3], jacobian->row[(i + 2) % 3], cofactors->row[i]);
    return sp_dot(jacobian->row[0], cofactors->row[0]);
}

/* The lowest and the highest determinant seen. */
typedef struct {
    double least, greatest;
} range;

static void widen(range *seen, const sp_jacobian *jacobian)
{
    sp_jacobian cofactors;
    double determinant = sp_jacobian_determinant(jacobian, &cofactors);

    if (!(determinant >= seen->least))
        seen->least = determinant;
    if (fabs(determinant) > seen->greatest)
        seen->greatest = fabs(determinant);
}

/* Each entity may be cut off at an order of its own. To first order their effects on the
 * determinant add up, so the worst mixture cuts each where its own effect is lowest. */
static void add_worst_mixture(const sp_expansion *expansion, int q, sp_jacobian *jacobian)
{
    const sp_term *end = expansion->term + expansion->count;
    sp_jacobian cofactors;

    sp_jacobian_determinant(jacobian, &cofactors);
    for (const sp_term *first = expansion->term, *term = first; first < end; first = term) {
        const sp_term *cut = first;
        double effect = 0, lowest = 0;
        for (; term < end && term->entity == first->entity; term++) {
            for (int i = 0; term->degree > 2 && i < 3; i++)
                effect += term->values[q].slope[i] * sp_dot(cofactors.row[i], term->coefficient);
            bool ends_degree =
                term + 1 == end || term[1].entity != term->entity || term[1].degree > term->degree;
            if (ends_degree && effect < lowest) {
                lowest = effect;
                cut = term + 1;
            }
        }
        for (; first < cut; first++)
            if (first->degree > 2)
                sp_jacobian_add(jacobian, &first->values[q], first->coefficient);
    }
}

static double least_over_greatest(range seen, const sp_jacobian *typical)
{
    const double(*row)[3] = typical->row;
    double box = sp_norm(row[0]) * sp_norm(row[1]) * sp_norm(row[2]);

    return seen.greatest > 1e-13 * box ? seen.least / fmax(seen.greatest, sliver * box) : -1;
}

static double uniform_quality(const sp_expansion *expansion, int order)
{
    range seen = { INFINITY, 0 };
    sp_jacobian jacobian = { 0 };

    for (int q = 0; q < expansion->table->count; q++) {
        jacobian = sp_expansion_jacobian(expansion, q, order);
        widen(&seen, &jacobian);
    }
    return least_over_greatest(seen, &jacobian);
}

static double mixed_quality(const sp_expansion *expansion)
{
    range seen = { INFINITY, 0 };
    sp_jacobian jacobian = { 0 };

    for (int q = 0; q < expansion->table->count; q++) {
        jacobian = sp_expansion_jacobian(expansion, q, 2);
        widen(&seen, &jacobian);
        add_worst_mixture(expansion, q, &jacobian);
        widen(&seen, &jacobian);
    }
    return least_over_greatest(seen, &jacobian);
}

static double sampled_quality(const sp_field *mapping, int element, sp_points_kind points,
                              int density, sp_error *err)
{
    sp_expansion expansion;
    int highest = 1;

    if (!sp_expansion_make(mapping, element, points, density, &expansion, err))
        return 1;
    sp_expansion_prune(&expansion);
    for (int k = 0; k < expansion.count; k++)
        highest = sp_max(highest, expansion.term[k].degree);
    double quality = uniform_quality(&expansion, highest);
    if (highest > 1 && expansion.lowest == 1)
        quality = fmin(quality, uniform_quality(&expansion, 1));
    return highest > 2 ? fmin(quality, mixed_quality(&expansion)) : quality;
}

double sp_element_quality(const sp_field *mapping, int element, sp_error *err)
{
    double quality = sampled_quality(mapping, element, SP_CENTRES, 0, err);

    if (quality >= clearly_good)
        return quality;
    return fmin(quality, sampled_quality(mapping, element, SP_LATTICE, LATTICE_DENSITY, err));
}

double sp_element_straight_quality(const sp_field *mapping, int element, sp_error *err)
{
    sp_expansion expansion;

    if (!sp_expansion_make(mapping, element, SP_CENTRES, 0, &expansion, err))
        return 1;
    return uniform_quality(&expansion, 1);
}

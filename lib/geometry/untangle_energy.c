/* With T the Jacobian relative to that of a well-shaped target element and t its determinant, the
 * distortion at a point is
 *     f = ((|T|^2 / 3)^(3/2) + (t^2 + 1) / 2) / h(t),    h(t) = (t + sqrt(t^2 + e^2)) / 2.
 * Its first term is least for the target's shape and its second for the target's volume. h is t
 * made positive (Escobar and others, 2003), so that f is finite in a folded element and leads out
 * of the fold; as the softness e falls it becomes a barrier. The energy is the sum of f^2 over
 * the points of a lattice, and over the truncations of the mapping. */
#include "geometry/untangle_energy.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "geometry/untangle_descent.h"

enum { STEPS_MAX = 60 };

static const double least_softness = 0.01;

/* How much of a regular element is added to the target, so that it is never flat. */
static const double rounding_out = 0.2;

/* A mover as one element sees it. */
typedef struct {
    int mover;
    const sp_dual *values;
} lever;

/* One element at one truncation. */
typedef struct {
    int first_point, points;
    int first_lever, levers;
    double weight;
    double inverse_metric[3][3], inverse_volume; /* of the target */
} view;

typedef struct {
    const sp_movers *movers;
    SP_LIST(view) views;
    SP_LIST(lever) levers;
    SP_LIST(sp_jacobian) start; /* at each point of each view, before anything moves */
    double (*shift)[3];         /* of each mover */
    double softness;
} energy;

/* The target is the element with straight edges, rounded out: toward equal edges if it is a
 * simplex, otherwise toward right angles, since layers of bricks are thin by design. */
static void set_target(const sp_expansion *expansion, view *v)
{
    const sp_shape *shape = &sp_shapes[expansion->table->key.shape];
    bool simplex = shape->corners == shape->dim + 1;
    double metric[3][3] = { { 0 } }, mean_square = 0;

    for (int q = 0; q < expansion->table->count; q++) {
        sp_jacobian straight = sp_expansion_jacobian(expansion, q, 1);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                metric[i][j] += sp_dot(straight.row[i], straight.row[j]) / expansion->table->count;
    }
    for (int i = 0; i < shape->dim; i++)
        for (int j = 0; j <= i; j++)
            mean_square += (i == j ? shape->dim : -2) * metric[i][j] / shape->edges;
    for (int i = 0; i < shape->dim; i++)
        for (int j = 0; j < shape->dim; j++) {
            double regular = simplex ? mean_square / (i == j ? 1 : 2) : (i == j) * metric[i][j];
            metric[i][j] += rounding_out * (regular - metric[i][j]);
        }
    v->inverse_volume = 1 / sqrt(sp_dual_basis(metric, v->inverse_metric));
}

static int find_mover(const sp_movers *movers, int function)
{
    const sp_mover *found =
        bsearch(&function, movers->at, (size_t)movers->count, sizeof *found, sp_compare_ints);

    return found ? (int)(found - movers->at) : -1;
}

/* The orders at which the truncations differ, up to 3, and the whole. Returns how many. */
static int choose_orders(const energy *e, const sp_expansion *expansion, int orders[4])
{
    bool present[SP_ORDER_MAX + 1] = { false };
    int count = 0;

    for (const sp_term *term = expansion->term; term < expansion->term + expansion->count; term++)
        if (sp_norm(term->coefficient) > 0 || find_mover(e->movers, term->function) >= 0)
            present[term->degree > 3 ? SP_ORDER_MAX : term->degree] = true;
    for (int order = expansion->lowest; order <= SP_ORDER_MAX; order++)
        if (present[order] || order == expansion->lowest)
            orders[count++] = order;
    return count;
}

static void add_views(energy *e, const sp_expansion *expansion, sp_error *err)
{
    int orders[4], count = choose_orders(e, expansion, orders);
    view v = { .points = expansion->table->count };

    v.weight = 1.0 / (count * v.points);
    set_target(expansion, &v);
    for (int i = 0; i < count; i++) {
        v.first_point = e->start.count;
        v.first_lever = e->levers.count;
        for (int q = 0; q < v.points; q++)
            SP_PUSH(&e->start, err, sp_expansion_jacobian(expansion, q, orders[i]));
        for (int k = 0; k < expansion->count; k++) {
            int mover = find_mover(e->movers, expansion->term[k].function);
            if (mover >= 0 && expansion->term[k].degree <= orders[i])
                SP_PUSH(&e->levers, err, (lever){ mover, expansion->term[k].values });
        }
        v.levers = e->levers.count - v.first_lever;
        if (v.levers > 0)
            SP_PUSH(&e->views, err, v);
    }
}

/* The weighted f^2, and its derivatives with respect to the Jacobian. */
static double point_energy(const view *v, double softness, const sp_jacobian *jacobian,
                           sp_jacobian *derivative)
{
    sp_jacobian cofactors, raised = { 0 };
    double t = sp_jacobian_determinant(jacobian, &cofactors) * v->inverse_volume, square = 0;

    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            sp_add_scaled(v->inverse_metric[i][j], jacobian->row[j], raised.row[i]);
        square += sp_dot(raised.row[i], jacobian->row[i]) / 3;
    }
    double root = sqrt(t * t + softness * softness), stretch = sqrt(square);
    double over_h = t > 0 ? 2 / (t + root) : 2 * (root - t) / (softness * softness);
    double f = (square * stretch + (t * t + 1) / 2) * over_h, outer = 2 * v->weight * f;
    double by_shape = outer * stretch * over_h;
    double by_volume = outer * (t * over_h - f / root) * v->inverse_volume;

    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            derivative->row[i][j] = by_shape * raised.row[i][j] + by_volume * cofactors.row[i][j];
    return v->weight * f * f;
}

static double view_energy(const energy *e, const view *v, double *gradient)
{
    const lever *levers = e->levers.at + v->first_lever;
    double sum = 0;

    for (int q = 0; q < v->points; q++) {
        sp_jacobian jacobian = e->start.at[v->first_point + q], derivative;
        for (int k = 0; k < v->levers; k++)
            sp_jacobian_add(&jacobian, &levers[k].values[q], e->shift[levers[k].mover]);
        sum += point_energy(v, e->softness, &jacobian, &derivative);
        for (int k = 0; k < v->levers; k++) {
            double pull[3] = { 0 };
            for (int i = 0; i < 3; i++)
                sp_add_scaled(levers[k].values[q].slope[i], derivative.row[i], pull);
            sp_add_scaled(1, pull, gradient + 3 * levers[k].mover);
        }
    }
    return sum;
}

/* From a mover's unknowns to its shift. The map is symmetric, so it also takes gradients back. */
static void scale_and_restrain(const sp_mover *mover, const double from[3], double to[3])
{
    for (int i = 0; i < 3; i++)
        to[i] = mover->length * from[i];
    sp_restraint_apply(&mover->restraint, to);
}

static double total_energy(void *context, const double *x, double *gradient)
{
    energy *e = context;
    double sum = 0;

    memset(gradient, 0, 3 * (size_t)e->movers->count * sizeof *gradient);
    for (int m = 0; m < e->movers->count; m++)
        scale_and_restrain(&e->movers->at[m], x + 3 * m, e->shift[m]);
    for (int i = 0; i < e->views.count; i++)
        sum += view_energy(e, &e->views.at[i], gradient);
    for (int m = 0; m < e->movers->count; m++)
        scale_and_restrain(&e->movers->at[m], gradient + 3 * m, gradient + 3 * m);
    return sum;
}

/* The most negative t at the start, as a positive number. */
static double deepest_fold(const energy *e)
{
    double depth = 0;
    sp_jacobian cofactors;

    for (const view *v = e->views.at; v < e->views.at + e->views.count; v++)
        for (int q = v->first_point; q < v->first_point + v->points; q++)
            depth = fmax(depth,
                         -sp_jacobian_determinant(&e->start.at[q], &cofactors) * v->inverse_volume);
    return fmin(depth, 10);
}

static sp_status minimise(energy *e, double *x, sp_error *err)
{
    e->softness = least_softness + 2 * deepest_fold(e);
    while (sp_descend(total_energy, e, 3 * e->movers->count, x, STEPS_MAX, err) == SP_OK &&
           e->softness > least_softness)
        e->softness = fmax(e->softness / 5, least_softness);
    return err->status;
}

sp_status sp_distortion_lower(sp_field *mapping, const sp_movers *movers, const sp_ints *elements,
                              int density, sp_error *err)
{
    energy e = { .movers = movers, .shift = sp_alloc((size_t)movers->count, sizeof *e.shift, err) };
    double *x = sp_alloc(3 * (size_t)movers->count, sizeof *x, err);
    sp_expansion expansion;

    for (int i = 0; err->status == SP_OK && i < elements->count; i++)
        if (sp_expansion_make(mapping, elements->at[i], SP_LATTICE, density, &expansion, err))
            add_views(&e, &expansion, err);
    if (x && err->status == SP_OK && e.views.count > 0 && minimise(&e, x, err) == SP_OK)
        for (int m = 0; m < movers->count; m++) {
            scale_and_restrain(&movers->at[m], x + 3 * m, e.shift[m]);
            sp_add_scaled(1, e.shift[m], sp_field_coefficients(mapping, 0, movers->at[m].function));
        }
    free(x);
    free(e.shift);
    sp_list_clear(&e.views);
    sp_list_clear(&e.levers);
    sp_list_clear(&e.start);
    return err->status;
}

#include "geometry/rounding.h"

#include "base/vector.h"

int sp_compare_reals(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;

    return (x > y) - (x < y);
}

static double decade(double x)
{
    return pow(10, floor(log10(x)));
}

/* Seven digits are the most that a field of eight characters holds. */
static bool has_few_digits(double x)
{
    double steps = fabs(x) < 1e-30 ? 0 : 1e6 * x / decade(fabs(x));

    return fabs(steps - round(steps)) < 1e-6;
}

/* A short field holds "-123.456", "-.012345" or "-1.234-5". Long ones often hold numbers that
 * were once in single precision. */
static double step_of_digits(const sp_skin *skin)
{
    double largest = 1e-30, smallest_facet = INFINITY;
    int all = 0, short_ones = 0;

    for (int f = 0; f < skin->facets.count; f++) {
        const sp_facet *facet = &skin->facets.at[f];
        smallest_facet = fmin(smallest_facet, facet->size);
        for (int k = 0; k < 3 * facet->corners; k++, all++) {
            double x = sp_skin_node(skin, facet->vertex[k / 3])[k % 3];
            largest = fmax(largest, fabs(x));
            short_ones += has_few_digits(x);
        }
    }
    if (short_ones < 0.99 * all)
        return fmin(1.2e-7 * largest, 1e-4 * smallest_facet);
    double unit = decade(largest);
    return fmin(fmax(1e-5 * unit, fmin(1e-6, 1e-3 * unit)), 1e-2 * smallest_facet);
}

/* Digits say nothing of coordinates that were rounded in another frame, but the planes of the
 * part do: across an edge in one, the median step is about a quarter of the rounding. */
static double step_of_planes(const sp_skin *skin, sp_error *err)
{
    const double nearly_flat = 2e-3;
    sp_reals steps = { 0 };
    double step = 0;

    for (int f = 0; f < skin->facets.count; f++) {
        const sp_facet *facet = &skin->facets.at[f];
        for (int i = 0; i < facet->corners; i++) {
            if (facet->across[i] < f)
                continue;
            const sp_facet *next = &skin->facets.at[facet->across[i]];
            double tilt = sp_angle_between(facet->normal, next->normal);
            if (tilt < nearly_flat)
                (void)SP_PUSH(&steps, err, tilt * sp_distance(facet->centre, next->centre));
        }
    }
    sp_sort(steps.at, (size_t)steps.count, sizeof *steps.at, sp_compare_reals);
    if (steps.count > 10 && steps.count > skin->facets.count / 4)
        step = 4 * steps.at[steps.count / 2];
    sp_list_clear(&steps);
    return step;
}

double sp_skin_rounding(const sp_skin *skin, sp_error *err)
{
    return fmax(step_of_digits(skin), step_of_planes(skin, err));
}

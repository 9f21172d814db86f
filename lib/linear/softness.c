#include "linear/softness.h"

#include <math.h>
#include <stdint.h>

#define DOUBTFUL_SOFTNESS (1e3 * DBL_EPSILON)

static double diagonal_at(sp_numbering numbering, size_t s, size_t component)
{
    const sp_matrix *matrix = numbering.matrix;
    size_t b = (size_t)matrix->block, first = (size_t)matrix->start[numbering.row[s]];

    return matrix->value[first * b * b + component * (b + 1)];
}

void sp_softness_load(sp_numbering numbering, double *load)
{
    size_t b = (size_t)numbering.matrix->block;
    uint64_t state = 1;

    for (size_t s = 0; s < (size_t)numbering.rows; s++)
        for (size_t c = 0; c < b; c++) {
            state = state * 6364136223846793005U + 1442695040888963407U; /* Knuth's generator */
            double uniform = (double)(state >> 11) * 0x1p-52 - 1;        /* of variance 1/3 */
            load[s * b + c] = sqrt(3 * diagonal_at(numbering, s, c)) * uniform;
        }
}

double sp_softness_weigh(sp_numbering numbering, const double *v, int *busiest)
{
    size_t b = (size_t)numbering.matrix->block;
    double sum = 0, most = 0;

    *busiest = -1;
    for (size_t s = 0; s < (size_t)numbering.rows; s++)
        for (size_t c = 0; c < b; c++) {
            double weight = diagonal_at(numbering, s, c) * v[s * b + c] * v[s * b + c];

            sum += weight;
            if (weight > most) {
                most = weight;
                *busiest = numbering.row[s];
            }
        }
    return sum;
}

sp_status sp_softness_judge(double softness, int row, int *failed_row, sp_error *err)
{
    if (!(softness > SP_SINGULAR_SOFTNESS))
        return sp_softness_fail(row, failed_row, err);
    if (softness < DOUBTFUL_SOFTNESS)
        sp_say(err, SP_WARNING,
               "the matrix is nearly singular, and rounding may change the solution by %.1f%%; "
               "look for a part that is barely held",
               100 * DBL_EPSILON / softness);
    return SP_OK;
}

sp_status sp_softness_fail(int row, int *failed_row, sp_error *err)
{
    *failed_row = row;
    return sp_fail(err, SP_ESINGULAR, "the matrix is not positive definite to working precision");
}

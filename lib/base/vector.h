/* Small numbers, vectors of three and 3 x 3 matrices. */
#ifndef SP_BASE_VECTOR_H
#define SP_BASE_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define SP_PI 3.14159265358979323846

static inline int sp_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int sp_max(int a, int b)
{
    return a > b ? a : b;
}

static inline double sp_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double sp_norm(const double a[3])
{
    return sqrt(sp_dot(a, a));
}

static inline void sp_copy(const double from[3], double to[3])
{
    for (int i = 0; i < 3; i++)
        to[i] = from[i];
}

/* out = a - b */
static inline void sp_subtract(const double a[3], const double b[3], double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = a[i] - b[i];
}

/* sum += scale a */
static inline void sp_add_scaled(double scale, const double a[3], double sum[3])
{
    for (int i = 0; i < 3; i++)
        sum[i] += scale * a[i];
}

static inline double sp_distance(const double a[3], const double b[3])
{
    double gap[3];

    sp_subtract(a, b, gap);
    return sp_norm(gap);
}

/* out = a x b; out is neither of them. */
static inline void sp_cross(const double a[3], const double b[3], double out[3])
{
    out[0] = a[1] * b[2] - a[2] * b[1];
    out[1] = a[2] * b[0] - a[0] * b[2];
    out[2] = a[0] * b[1] - a[1] * b[0];
}

/* Scale to unit length and return the length it had. A zero vector stays zero. */
static inline double sp_normalise(double a[3])
{
    double length = sp_norm(a);

    for (int i = 0; length > 0 && i < 3; i++)
        a[i] /= length;
    return length;
}

/* Some unit vector at right angles to a. */
static inline void sp_perpendicular(const double a[3], double out[3])
{
    bool along_x = fabs(a[0]) > fabs(a[1]);

    sp_cross(a, (const double[]){ !along_x, along_x, 0 }, out);
    sp_normalise(out);
}

/* The dual basis of three vectors: dual[i] . base[j] is 1 for i = j, else 0. Returns their
 * triple product; when that is 0 the dual is not finite. */
static inline double sp_dual_basis(double base[3][3], double dual[3][3])
{
    for (int i = 0; i < 3; i++)
        sp_cross(base[(i + 1) % 3], base[(i + 2) % 3], dual[i]);
    double volume = sp_dot(base[0], dual[0]), scale = 1 / volume;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            dual[i][j] *= scale;
    return volume;
}

#endif

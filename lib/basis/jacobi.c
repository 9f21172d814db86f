#include "basis/jacobi.h"

/* The three-term recurrence, with x = b - a and each term raised to degree n by t = a + b. */
void sp_jacobi(int alpha, int beta, sp_dual a, sp_dual b, int count, sp_dual *out)
{
    sp_dual x = sp_dual_mix(-1, a, 1, b), t = sp_dual_sum(a, b), tt = sp_dual_product(t, t);

    if (count > 0)
        out[0] = (sp_dual){ 1, { 0 } };
    if (count > 1)
        out[1] = sp_dual_mix(-(beta + 1), a, alpha + 1, b);
    for (int n = 2; n < count; n++) {
        double s = 2 * n + alpha + beta, scale = 1 / (2 * n * (s - n) * (s - 2));
        sp_dual linear = sp_dual_mix(s * (s - 2), x, alpha * alpha - beta * beta, t);
        out[n] = sp_dual_mix(scale * (s - 1), sp_dual_product(linear, out[n - 1]),
                             -scale * 2 * (n + alpha - 1) * (n + beta - 1) * s,
                             sp_dual_product(tt, out[n - 2]));
    }
}

/* Numbers that carry their gradient, so that a shape function is written only once. */
#ifndef SP_BASIS_DUAL_H
#define SP_BASIS_DUAL_H

typedef struct {
    double value;
    double slope[3]; /* with respect to the reference coordinates */
} sp_dual;

/* p a + q b */
static inline sp_dual sp_dual_mix(double p, sp_dual a, double q, sp_dual b)
{
    sp_dual out = { p * a.value + q * b.value, { 0 } };

    for (int i = 0; i < 3; i++)
        out.slope[i] = p * a.slope[i] + q * b.slope[i];
    return out;
}

static inline sp_dual sp_dual_sum(sp_dual a, sp_dual b)
{
    return sp_dual_mix(1, a, 1, b);
}

static inline sp_dual sp_dual_product(sp_dual a, sp_dual b)
{
    sp_dual out = sp_dual_mix(b.value, a, a.value, b);

    out.value = a.value * b.value;
    return out;
}

static inline sp_dual sp_dual_quotient(sp_dual a, sp_dual b)
{
    sp_dual out = sp_dual_mix(1 / b.value, a, -a.value / (b.value * b.value), b);

    out.value = a.value / b.value;
    return out;
}

#endif

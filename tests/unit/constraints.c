/* Linear constraints, reduced to u = T q + g. */
#include "space/constraints.h"
#include "unit/check.h"

enum { UNKNOWNS = 40, EQUATIONS = 25, TERMS = 4, LOADS = 2 };

typedef struct {
    sp_term term[EQUATIONS][TERMS];
    double value[EQUATIONS][LOADS];
    sp_constraints reduced;
    uint64_t random;
    sp_error err;
} trial;

static void add(trial *t, const sp_term *terms, int count, const double *value)
{
    sp_equation equation = { terms, count, 1, value };

    CHECK_OK(sp_constraints_add(&t->reduced, &equation, &t->err), &t->err);
}

/* Equation i holds unknown i and later ones, so they are independent. They are added in a
 * scrambled order, so that rules come to depend on earlier and on later ones. */
static void add_random_equations(trial *t, uint64_t seed)
{
    *t = (trial){ .random = seed };
    CHECK_OK(sp_constraints_new(UNKNOWNS, LOADS, &t->reduced, &t->err), &t->err);
    for (int n = 0; n < EQUATIONS; n++) {
        int i = 7 * n % EQUATIONS, unknown = i;
        for (int k = 0; k < TERMS; k++, unknown += 1 + random_below(&t->random, 4))
            t->term[i][(k + n) % TERMS] = (sp_term){ unknown, 0.5 + random_real(&t->random) };
        for (int load = 0; load < LOADS; load++)
            t->value[i][load] = random_real(&t->random);
        add(t, t->term[i], TERMS, t->value[i]);
    }
}

/* u = T q, for random q. */
static void expand_random(trial *t, double u[UNKNOWNS])
{
    const sp_constraints *c = &t->reduced;

    for (int i = 0; i < UNKNOWNS; i++)
        u[i] = c->rule_of[i] < 0 ? random_real(&t->random) : 0;
    for (const sp_rule *rule = c->rules.at; rule < c->rules.at + c->rules.count; rule++)
        for (int k = rule->first; k < rule->first + rule->count; k++) {
            CHECK(c->rule_of[c->terms.at[k].unknown] < 0, "a rule names a dependent unknown");
            u[rule->unknown] += c->terms.at[k].weight * u[c->terms.at[k].unknown];
        }
}

static void check_equations_hold(trial *t)
{
    CHECK_OK(sp_constraints_close(&t->reduced, &t->err), &t->err);
    CHECK(t->reduced.rules.count == EQUATIONS, "%d rules", t->reduced.rules.count);
    for (int load = 0; load < LOADS; load++) {
        double u[UNKNOWNS];
        expand_random(t, u);
        sp_constraints_add_offsets(&t->reduced, load, u);
        for (int i = 0; i < EQUATIONS; i++) {
            double sum = 0;
            for (int k = 0; k < TERMS; k++)
                sum += t->term[i][k].weight * u[t->term[i][k].unknown];
            CHECK_NEAR(sum, t->value[i][load], 1e-9);
        }
    }
    sp_constraints_free(&t->reduced);
}

static void equations_hold(void)
{
    for (uint64_t seed = 1; seed <= 50; seed++) {
        trial t;
        add_random_equations(&t, seed);
        check_equations_hold(&t);
    }
}

/* The sum of the first and the last equation, with `error` added for the last load. */
static void add_sum(trial *t, double error)
{
    sp_term terms[2 * TERMS];
    double value[LOADS];

    memcpy(terms, t->term[0], sizeof t->term[0]);
    memcpy(terms + TERMS, t->term[EQUATIONS - 1], sizeof t->term[0]);
    for (int load = 0; load < LOADS; load++)
        value[load] = t->value[0][load] + t->value[EQUATIONS - 1][load];
    value[LOADS - 1] += error;
    add(t, terms, 2 * TERMS, value);
}

static void dependent_equations_add_nothing(void)
{
    for (uint64_t seed = 1; seed <= 50; seed++) {
        trial t;
        add_random_equations(&t, seed);
        add_sum(&t, 0);
        CHECK(t.reduced.conflicts == 0, "seed %d", (int)seed);
        add_sum(&t, 0.01);
        CHECK(t.reduced.conflicts == 1, "seed %d", (int)seed);
        check_equations_hold(&t);
    }
}

/* f . T q = T' f . q, and q is u at the free unknowns. */
static void reduction_keeps_work(void)
{
    trial t;
    double u[UNKNOWNS], f[UNKNOWNS], before = 0, after = 0;

    add_random_equations(&t, 1);
    CHECK_OK(sp_constraints_close(&t.reduced, &t.err), &t.err);
    expand_random(&t, u);
    for (int i = 0; i < UNKNOWNS; i++) {
        f[i] = random_real(&t.random);
        before += f[i] * u[i];
    }
    sp_constraints_reduce(&t.reduced, f);
    for (int i = 0; i < UNKNOWNS; i++) {
        CHECK(t.reduced.rule_of[i] < 0 || f[i] == 0, "unknown %d keeps a load", i);
        after += f[i] * u[i];
    }
    CHECK_NEAR(after, before, 1e-10);
    sp_constraints_free(&t.reduced);
}

int main(int argc, char **argv)
{
    static const named_test tests[] = {
        { "hold", equations_hold },
        { "dependent", dependent_equations_add_nothing },
        { "work", reduction_keeps_work },
    };

    return run_named_test(tests, SP_COUNT(tests), argc, argv);
}

/* Point loads and neighbouring patches spoil a fit to all the nodes, so laws are also fitted at a
 * few seeds and judged by how many forces they explain, as in random sample consensus. */
#include <stdio.h>
#include <stdlib.h>

#include "base/vector.h"
#include "physics/smooth_law.h"
#include "physics/smooth_reading.h"
#include "physics/smooth_shares.h"

enum { SEEDS = 16, REFITS_MAX = 6 };

/* In order of preference. */
static const sp_load_law laws[] = {
    { .components = 1, .terms = 1 },
    { .components = 3, .terms = 1 },
    { .components = 1, .terms = SP_LOAD_TERMS },
    { .components = 3, .terms = SP_LOAD_TERMS },
};

/* The least part of a patch's forces that a law must explain. */
static const double least_part = 0.15;

/* A misfit that nothing else could claim is no point load if it is this small. */
static const double negligible = 0.02;

typedef struct {
    sp_patch *patch;
    sp_response *responses;
    sp_ints nodes; /* to fit to */
    sp_error *err;
} search;

typedef struct {
    sp_load_law law;
    int forces; /* that it explains */
    bool complete;
} candidate;

static bool matches(const sp_patch *patch, const sp_load_law *law, int n, const double force[3])
{
    const sp_patch_node *node = &patch->nodes.at[n];
    double misfit[3];

    return sp_node_misfit(node, force, misfit) <=
           node->tolerance * sp_load_law_scale(law, patch, n);
}

static bool explains(const search *s, const sp_load_law *law, int n)
{
    double force[3];

    sp_load_law_force(law, &s->responses[n], force);
    return matches(s->patch, law, n, force);
}

/* Also lists the explained nodes, for the next fit. */
static candidate judge(search *s, const sp_load_law *law)
{
    candidate c = { .law = *law };

    s->nodes.count = 0;
    for (int n = 0; n < s->patch->nodes.count; n++)
        if (explains(s, law, n)) {
            SP_PUSH(&s->nodes, s->err, n);
            c.forces += sp_is_force(s->patch->nodes.at[n].force);
        }
    c.complete = s->nodes.count == s->patch->nodes.count;
    return c;
}

/* One node settles a uniform law; a linear one takes the facets around a corner. */
static void choose_seed(search *s, const sp_load_law *law, int seed)
{
    const sp_patch *patch = s->patch;
    const sp_facet *facet = &patch->facets.at[(long)seed * patch->facets.count / SEEDS];
    int node = facet->node[facet->nodes - 1 - seed % facet->corners];
    int corner = facet->node[seed % facet->corners];

    s->nodes.count = 0;
    if (law->terms == 1)
        SP_PUSH(&s->nodes, s->err, node);
    for (int i = 0; law->terms > 1 && i < sp_groups_size(&patch->around, corner); i++) {
        const sp_facet *near = &patch->facets.at[sp_groups_items(&patch->around, corner)[i]];
        for (int k = 0; k < near->nodes; k++)
            SP_PUSH(&s->nodes, s->err, near->node[k]);
    }
}

static candidate best_of_seeds(search *s, sp_load_law law)
{
    candidate best = { .law = law };

    for (int seed = 0; seed < SEEDS; seed++) {
        candidate c = { .forces = 0 };
        choose_seed(s, &law, seed);
        for (int refit = 0, before = -1; refit < REFITS_MAX && c.forces > before; refit++) {
            before = c.forces;
            sp_load_law_fit(&law, s->patch, s->responses, &s->nodes);
            c = judge(s, &law);
        }
        if (c.forces > best.forces)
            best = c;
    }
    return best;
}

static bool touches_facet(const sp_patch *patch, int n, bool loaded)
{
    for (int i = 0; i < sp_groups_size(&patch->around, n); i++)
        if (patch->facets.at[sp_groups_items(&patch->around, n)[i]].loaded == loaded)
            return true;
    return false;
}

/* Whether the law on one more facet is just what one of its nodes still lacks. */
static bool completes_a_node(const sp_patch *patch, const sp_load_law *law, const sp_facet *facet)
{
    for (int k = 0; k < facet->nodes; k++) {
        const double *taken = patch->nodes.at[facet->node[k]].taken;
        double force[3];
        sp_facet_force(facet, k, force);
        sp_add_scaled(1, taken, force);
        if (matches(patch, law, facet->node[k], force) &&
            !matches(patch, law, facet->node[k], taken))
            return true;
    }
    return false;
}

/* Load the facets that have a force which the law explains. */
static void apply(const search *s, const candidate *c)
{
    sp_patch *patch = s->patch;
    sp_facet *facets = patch->facets.at, *end = facets + patch->facets.count;
    double value[3];

    for (sp_facet *facet = facets; facet < end; facet++) {
        facet->loaded = c->complete;
        for (int k = 0; k < facet->nodes; k++)
            facet->loaded |= sp_is_force(patch->nodes.at[facet->node[k]].force) &&
                             explains(s, &c->law, facet->node[k]);
        for (int corner = 0; corner < facet->corners; corner++) {
            sp_load_law_at(&c->law, patch, facet->node[corner], value);
            sp_facet_set(facet, corner, c->law.components, value);
        }
    }
    sp_patch_lump(patch);
    for (sp_facet *facet = facets; facet < end; facet++)
        facet->loaded = facet->loaded || completes_a_node(patch, &c->law, facet);
    sp_patch_lump(patch);
}

/* Any varying load agrees with a uniform law along a contour, and with a linear one along two.
 * A true patch has more forces inside it than on its rim. */
static bool is_solid(const search *s, const candidate *c)
{
    bool uniform = c->law.terms == 1;
    int rim = 0;

    if (c->forces < (uniform ? 4 : 10) || c->forces < least_part * s->patch->forces)
        return false;
    apply(s, c);
    for (int n = 0; n < s->patch->nodes.count; n++)
        rim += touches_facet(s->patch, n, true) &&
               !matches(s->patch, &c->law, n, s->patch->nodes.at[n].taken);
    return c->forces > (uniform ? 1 : 2.5) * rim;
}

/* A few forces may fit a law by chance, as those on the corners of one triangle always do. */
static bool is_convincing(const sp_patch *patch, const sp_load_law *law)
{
    if (law->terms == 1)
        return patch->whole || patch->quadratic || patch->forces > patch->dim + 1;
    return (patch->whole && patch->nodes.count > patch->dim) ||
           (patch->quadratic ? patch->nodes.count : patch->forces) >= sp_patch_quorum(patch);
}

static void adopt_law(const search *s, const candidate *c, sp_reading *reading)
{
    const double *p = c->law.parameter;
    double misfit[3];

    apply(s, c);
    for (int n = 0; n < s->patch->nodes.count; n++) {
        sp_patch_node *node = &s->patch->nodes.at[n];
        double small = touches_facet(s->patch, n, false) ? node->tolerance : negligible;
        sp_node_settle(node, touches_facet(s->patch, n, true) &&
                                 sp_node_misfit(node, node->taken, misfit) <=
                                     small * sp_load_law_scale(&c->law, s->patch, n));
    }
    reading->kind = SP_READ_EQUIVALENT;
    if (c->law.terms > 1)
        snprintf(reading->load, sizeof reading->load, "a linearly varying %s",
                 c->law.components == 1 ? "pressure" : "traction");
    else if (c->law.components == 1)
        snprintf(reading->load, sizeof reading->load, "a uniform pressure of %.5g", p[0]);
    else
        snprintf(reading->load, sizeof reading->load, "a uniform traction of %.5g, %.5g, %.5g",
                 p[0], p[1], p[2]);
}

static candidate find_complete_law(search *s)
{
    for (int i = 0; i < SP_COUNT(laws); i++) {
        sp_load_law law = laws[i];
        sp_load_law_fit(&law, s->patch, s->responses, NULL);
        candidate c = judge(s, &law);
        if (c.complete && is_convincing(s->patch, &law))
            return c;
    }
    return (candidate){ .forces = 0 };
}

/* A later law has to explain clearly more. A linear one is not tried if a uniform one will do,
 * since its slope can mimic the start of another load round a corner. */
static candidate find_partial_law(search *s)
{
    candidate best = { .forces = 0 };

    for (int i = 0; i < SP_COUNT(laws); i++) {
        if (best.forces > 0 && laws[i].terms > best.law.terms)
            break;
        candidate c = best_of_seeds(s, laws[i]);
        if (c.forces > 1.1 * best.forces && (!c.complete || is_convincing(s->patch, &c.law)) &&
            is_solid(s, &c))
            best = c;
    }
    return best;
}

bool sp_read_simple(sp_patch *patch, sp_reading *reading, sp_error *err)
{
    search s = { .patch = patch, .responses = sp_responses_make(patch, err), .err = err };
    double share[3];

    if (!s.responses)
        return false;
    candidate c = find_complete_law(&s);
    int equal = c.complete ? 0 : sp_shares_count(patch, share);
    if (!c.complete && equal < patch->forces)
        c = find_partial_law(&s);
    if (equal > c.forces)
        sp_shares_read(patch, share, reading);
    else if (c.forces > 0)
        adopt_law(&s, &c, reading);
    free(s.responses);
    sp_list_clear(&s.nodes);
    return equal > 0 || c.forces > 0;
}

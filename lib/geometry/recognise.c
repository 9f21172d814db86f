/* The surest surfaces are claimed first. Each that is found leaves the rest easier to tell apart,
 * and is evidence for the fillets that are tangent to it. */
#include "geometry/recognise.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "geometry/evidence.h"
#include "geometry/freeform.h"

/* Of surfaces that fit equally well, the earlier is taken. */
static const sp_surface_kind curved_kinds[] = { SP_CYLINDER, SP_CONE, SP_SPHERE, SP_TORUS };

/* The spare conditions that prove a surface whatever is around it. */
enum { PROOF = 2 };

/* Sizes of seeds, in points. Large ones tell a torus from a cylinder in spite of rounding; small
 * ones fit into fillets. */
enum { LARGE = 120, MEDIUM = 36, SMALL = 14, TINY = 9 };

typedef struct {
    sp_region region, stencil;
    bool *tried;  /* facets that need not be seeds again in this sweep */
    int points;   /* of a seed */
    double angle; /* the greatest fold in a seed */
} search;

static void mark_tried(search *s, int facets)
{
    for (int k = 0; k < facets; k++)
        s->tried[s->region.facets.at[k]] = true;
}

/* Try something from each facet that has no surface. Returns whether any was found. */
static bool sweep(search *s, bool trusting, void (*attempt)(search *s, int seed))
{
    const sp_atlas *atlas = s->region.atlas;
    int before = atlas->surfaces.count, facets = atlas->skin->facets.count;

    sp_region_shrink(&s->region, 0);
    s->region.trusting = trusting;
    memset(s->tried, 0, (size_t)facets * sizeof *s->tried);
    for (int f = 0; f < facets && s->region.err->status == SP_OK; f++)
        if (atlas->cover[f].surface < 0 && !s->tried[f])
            attempt(s, f);
    return atlas->surfaces.count > before;
}

static bool grow_plane(search *s, int seed, sp_surface *plane)
{
    sp_region_flood(&s->region, seed, 0, 0);
    if (!sp_region_fit(&s->region, SP_PLANE, plane) || !sp_region_lies_on(&s->region, plane, 0))
        return false;
    sp_region_grow(&s->region, plane);
    mark_tried(s, s->region.facets.count);
    return true;
}

static void claim_true_plane(search *s, int seed)
{
    sp_surface plane;

    if (grow_plane(s, seed, &plane) && sp_is_truly_flat(&s->region) &&
        (s->region.facets.count > MEDIUM || !sp_fades_out(&s->region, &plane)))
        sp_region_claim(&s->region, &plane);
}

static void claim_any_plane(search *s, int seed)
{
    sp_surface plane;

    if (grow_plane(s, seed, &plane))
        sp_region_claim(&s->region, &plane);
}

static void claim_curved(search *s, sp_surface *surface, int spare)
{
    sp_region_claim(&s->region, surface);
    sp_assign_doubt(&s->region, surface, spare);
}

/* Trust in midside nodes needs a bent edge as its reason, and distrust a straight one. */
static bool suits_sweep(const sp_region *region)
{
    bool bent = false, straight = false;

    for (int k = 0; k < region->facets.count; k++) {
        const sp_facet *facet = sp_region_facet(region, k);
        for (int i = 0; i < facet->corners; i++) {
            bent |= facet->bent[i];
            straight |= !facet->bent[i];
        }
    }
    return region->trusting ? bent : straight;
}

static bool is_proven(const sp_region *region, const sp_surface *surface)
{
    return region->points.count >= 2 * sp_primitive_freedoms(surface->kind) + 2 &&
           !sp_fades_out(region, surface) && sp_spare_conditions(region, surface) >= PROOF;
}

/* Grow each kind that fits a seed, and claim the one that reaches clearly furthest. */
static void claim_proven(search *s, int seed)
{
    sp_region *region = &s->region;
    sp_surface surface, best = { 0 };
    int reached = 0;

    sp_region_flood(region, seed, s->angle, s->points);
    int seeded = region->facets.count;
    mark_tried(s, seeded / 3);
    if (!suits_sweep(region))
        return;
    for (int k = 0; k < SP_COUNT(curved_kinds); k++) {
        if (!sp_region_fit(region, curved_kinds[k], &surface) ||
            !sp_region_lies_on(region, &surface, 0))
            continue;
        sp_surface grown = surface;
        sp_region_grow(region, &grown);
        mark_tried(s, region->facets.count);
        if (region->facets.count > 1.25 * reached && is_proven(region, &grown)) {
            reached = region->facets.count;
            best = surface;
        }
        sp_region_shrink(region, seeded);
    }
    if (reached > 0) {
        sp_region_grow(region, &best);
        claim_curved(s, &best, PROOF);
    }
}

/* A surface that accounts for everything between edges and known surfaces needs less proof. It
 * may also miss the nodes a little, as meshes made from a tessellation do. */
static void claim_whole(search *s, int seed)
{
    const double slacks[] = { 0, 5e-4 };
    sp_region *region = &s->region;
    sp_surface surface[SP_COUNT(curved_kinds)];
    bool found[SP_COUNT(curved_kinds)];

    sp_region_flood(region, seed, s->angle, INT_MAX);
    mark_tried(s, region->facets.count);
    if (!suits_sweep(region))
        return;
    for (int k = 0; k < SP_COUNT(curved_kinds); k++)
        found[k] = sp_region_fit(region, curved_kinds[k], &surface[k]);
    for (int i = 0; i < SP_COUNT(slacks); i++)
        for (int k = 0; k < SP_COUNT(curved_kinds); k++) {
            if (!found[k] || !sp_region_lies_on(region, &surface[k], slacks[i]))
                continue;
            int spare = sp_spare_conditions(region, &surface[k]);
            if (spare >= !region->trusting + (slacks[i] > 0)) {
                claim_curved(s, &surface[k], spare);
                return;
            }
        }
}

/* Before the search, which could pave an ellipse with cylinders. */
static void claim_quadric(search *s, int seed)
{
    sp_region_flood(&s->region, seed, s->region.atlas->angles.soft, INT_MAX);
    mark_tried(s, s->region.facets.count);
    if (s->region.points.count > MEDIUM)
        sp_claim_quadric(&s->region);
}

static void claim_free_form(search *s, int seed)
{
    sp_region_flood(&s->region, seed, s->region.atlas->angles.smooth, INT_MAX);
    mark_tried(s, s->region.facets.count);
    sp_claim_free_form(&s->region, &s->stencil);
}

static void claim_as_given(search *s, int seed)
{
    sp_region_flood(&s->region, seed, s->region.atlas->angles.smooth, INT_MAX);
    sp_claim_as_given(&s->region);
}

/* Straight midside nodes are trusted first, where the mesher bent others. */
static bool sweep_curved(search *s, int points, double angle, void (*attempt)(search *, int))
{
    s->points = points;
    s->angle = angle;
    bool found = s->region.atlas->skin->curved && sweep(s, true, attempt);
    return sweep(s, false, attempt) || found;
}

static void find_curved(search *s)
{
    enum { ROUNDS = 4 };
    sp_angles angles = s->region.atlas->angles;
    bool found = true;

    sweep_curved(s, INT_MAX, angles.soft, claim_whole);
    sweep(s, false, claim_quadric);
    sweep_curved(s, LARGE, angles.soft, claim_proven);
    for (int round = 0; found && round < ROUNDS; round++) {
        found = sweep_curved(s, MEDIUM, angles.soft, claim_proven);
        found |= sweep_curved(s, SMALL, angles.soft, claim_proven);
        found |= sweep_curved(s, TINY, angles.smooth, claim_proven);
        found |= sweep_curved(s, INT_MAX, angles.soft, claim_whole);
    }
    sweep_curved(s, INT_MAX, angles.smooth, claim_whole);
}

sp_status sp_recognise_surfaces(sp_atlas *atlas, sp_error *err)
{
    search s = { .tried = sp_alloc((size_t)atlas->skin->facets.count, sizeof *s.tried, err) };

    if (sp_region_new(atlas, &s.region, err) == SP_OK &&
        sp_region_new(atlas, &s.stencil, err) == SP_OK && s.tried) {
        sweep(&s, false, claim_true_plane);
        find_curved(&s);
        sweep(&s, false, claim_free_form);
        sweep(&s, false, claim_any_plane);
        sweep(&s, false, claim_as_given);
    }
    sp_region_free(&s.region);
    sp_region_free(&s.stencil);
    free(s.tried);
    return err->status;
}

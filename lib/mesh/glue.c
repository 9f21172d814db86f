/* Overlaps are those of the polygons through the corners, which tile a region exactly even where
 * it is curved. A point that they give to the wrong one of two neighbours is so near their common
 * edge that either's functions serve. */
#include "mesh/glue.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "mesh/balls.h"

/* Shares of the size of a side. */
static const double widest_gap = 0.25, rounding = 1e-4, least_area = 1e-9;
static const double facing_cosine = -0.7;

typedef struct {
    int entity, corners;
    double x[4][3], centre[3], normal[3], radius;
    double bulge;     /* how far the true side may be from its polygon */
    double margin[4]; /* by which each edge is moved out: a curved rim is wider than its chord */
} facet;

static double bulge_of(const sp_field *mapping, int entity)
{
    double sum = 0;

    for (int f = mapping->first[entity]; f < mapping->first[entity + 1]; f++)
        sum += sp_norm(sp_field_coefficients(mapping, 0, f));
    return sum;
}

static facet make_facet(const sp_field *mapping, int entity)
{
    sp_piece piece = sp_entity_piece(mapping->topology, entity);
    facet f = { .entity = entity, .corners = piece.shape->corners };
    double diagonal[2][3];

    for (int i = 0; i < f.corners; i++) {
        sp_copy(sp_field_coefficients(mapping, 0, mapping->first[piece.entity[i]]), f.x[i]);
        sp_add_scaled(1.0 / f.corners, f.x[i], f.centre);
        f.margin[i] = 2 * bulge_of(mapping, piece.entity[f.corners + i]);
        f.bulge = fmax(f.bulge, f.margin[i]);
    }
    sp_subtract(f.x[2], f.x[0], diagonal[0]);
    sp_subtract(f.x[3 % f.corners], f.x[1], diagonal[1]);
    sp_cross(diagonal[0], diagonal[1], f.normal);
    sp_normalise(f.normal);
    for (int i = 0; i < f.corners; i++)
        f.radius = fmax(f.radius, sp_distance(f.x[i], f.centre));
    return f;
}

/* Only the edges on the rim of the leaders keep their margin. */
static sp_status keep_margins_on_rim(const sp_topology *topology, const sp_glued_sides *sides,
                                     facet *facets, sp_error *err)
{
    int *first_side = sp_alloc_ints((size_t)topology->first[2], -1, err);

    for (int round = 0; first_side && round < 2; round++)
        for (int k = 0; k < sides->count; k++) {
            sp_piece piece = sp_entity_piece(topology, facets[k].entity);
            for (int i = 0; !sides->at[k].follows && i < facets[k].corners; i++) {
                int *first = &first_side[piece.entity[facets[k].corners + i]];
                if (round == 0)
                    *first = *first == -1 || *first == facets[k].entity ? facets[k].entity : -2;
                else if (*first == -2)
                    facets[k].margin[i] = 0;
            }
        }
    free(first_side);
    return err->status;
}

/* Keep the part of the polygon where inward . x >= level. */
static void clip(sp_overlap *polygon, const double inward[3], double level)
{
    sp_overlap whole = *polygon;

    polygon->corners = 0;
    for (int i = 0; i < whole.corners; i++) {
        const double *from = whole.x[i], *to = whole.x[(i + 1) % whole.corners];
        double a = sp_dot(inward, from) - level, b = sp_dot(inward, to) - level;
        if (a >= 0 && polygon->corners < SP_OVERLAP_CORNERS_MAX)
            sp_copy(from, polygon->x[polygon->corners++]);
        if (a * b < 0 && polygon->corners < SP_OVERLAP_CORNERS_MAX) {
            double *cut = polygon->x[polygon->corners++];
            for (int c = 0; c < 3; c++)
                cut[c] = from[c] + (to[c] - from[c]) * a / (a - b);
        }
    }
}

/* The leader faces the follower, so from the follower's outside it runs clockwise. */
static sp_overlap intersect(const facet *follower, const facet *leader)
{
    sp_overlap overlap = { follower->entity, leader->entity, .corners = follower->corners };
    double along[3], other[3], across[3];

    memcpy(overlap.x, follower->x, sizeof follower->x);
    for (int i = 0; i < leader->corners; i++) {
        sp_subtract(leader->x[(i + 1) % leader->corners], leader->x[i], along);
        sp_cross(along, follower->normal, across);
        sp_normalise(across);
        clip(&overlap, across, sp_dot(across, leader->x[i]) - leader->margin[i]);
    }
    for (int i = 2; i < overlap.corners; i++) {
        sp_subtract(overlap.x[i - 1], overlap.x[0], along);
        sp_subtract(overlap.x[i], overlap.x[0], other);
        sp_cross(along, other, across);
        overlap.area += sp_dot(across, follower->normal) / 2;
    }
    return overlap;
}

static bool is_within_reach(const sp_overlap *overlap, const facet *follower, const facet *leader,
                            double reach)
{
    double centre[3] = { 0 }, gap[3], size = 2 * fmin(follower->radius, leader->radius);

    for (int i = 0; i < overlap->corners; i++)
        sp_add_scaled(1.0 / overlap->corners, overlap->x[i], centre);
    sp_subtract(centre, leader->centre, gap);
    return overlap->area > least_area * size * size &&
           fabs(sp_dot(gap, leader->normal)) <=
               fmin(reach, widest_gap * size) + follower->bulge + leader->bulge + rounding * size;
}

/* Two pairs may list the same two sides, either way round. */
static int by_sides(const void *a, const void *b)
{
    const sp_overlap *p = a, *q = b;
    int low = sp_min(p->follower, p->leader) - sp_min(q->follower, q->leader);

    return low ? low : sp_max(p->follower, p->leader) - sp_max(q->follower, q->leader);
}

static int by_sides_then_rows(const void *a, const void *b)
{
    int order = by_sides(a, b);

    return order ? order
                 : sp_compare_ints(((const sp_overlap *)a)->row, ((const sp_overlap *)b)->row);
}

typedef struct {
    const sp_glued_sides *sides;
    const facet *facets;
    int follower; /* the row in hand */
    sp_glue *glue;
    sp_error *err;
} search;

static void match(void *context, int row)
{
    const search *s = context;
    const facet *follower = &s->facets[s->follower], *leader = &s->facets[row];

    if (sp_dot(follower->normal, leader->normal) > facing_cosine)
        return;
    sp_overlap overlap = intersect(follower, leader);
    overlap.row[0] = s->follower;
    overlap.row[1] = row;
    if (overlap.corners > 2 &&
        is_within_reach(&overlap, follower, leader, s->sides->at[s->follower].reach))
        SP_PUSH(&s->glue->overlaps, s->err, overlap);
}

/* Sides whose balls do not touch are too far apart to glue. */
static sp_ball ball_around(const facet *facets, int row)
{
    sp_ball ball = { .radius = 1.5 * facets[row].radius, .item = row };

    sp_copy(facets[row].centre, ball.centre);
    return ball;
}

typedef struct {
    int pair, row;
} paired_row;

/* `leaders` is room for as many balls as there are rows. */
static void match_pair(search *s, const paired_row *rows, int count, sp_ball *leaders)
{
    int leading = 0;

    for (int k = 0; k < count; k++)
        if (!s->sides->at[rows[k].row].follows)
            leaders[leading++] = ball_around(s->facets, rows[k].row);
    sp_balls_arrange(leaders, leading);
    for (int k = 0; k < count && s->err->status == SP_OK; k++) {
        sp_ball probe = ball_around(s->facets, s->follower = rows[k].row);
        if (s->sides->at[s->follower].follows)
            sp_balls_visit(leaders, leading, &probe, match, s);
    }
}

static void match_pairs(search *s)
{
    int count = s->sides->count;
    paired_row *rows = sp_alloc((size_t)count, sizeof *rows, s->err);
    sp_ball *leaders = sp_alloc((size_t)count, sizeof *leaders, s->err);

    if (rows && leaders) {
        for (int k = 0; k < count; k++)
            rows[k] = (paired_row){ s->sides->at[k].pair, k };
        sp_sort(rows, (size_t)count, sizeof *rows, sp_compare_ints);
        for (int first = 0, end = 0; first < count; first = end) {
            while (end < count && rows[end].pair == rows[first].pair)
                end++;
            match_pair(s, rows + first, end - first, leaders);
        }
    }
    free(leaders);
    free(rows);
}

static sp_status match_all(const sp_glued_sides *sides, const facet *facets, sp_glue *glue,
                           sp_error *err)
{
    int kept = 0;

    match_pairs(&(search){ sides, facets, .glue = glue, .err = err });
    sp_sort(glue->overlaps.at, (size_t)glue->overlaps.count, sizeof(sp_overlap),
            by_sides_then_rows);
    for (int i = 0; i < glue->overlaps.count; i++)
        if (kept == 0 || by_sides(&glue->overlaps.at[kept - 1], &glue->overlaps.at[i]) != 0)
            glue->overlaps.at[kept++] = glue->overlaps.at[i];
    glue->overlaps.count = kept;
    return err->status;
}

static sp_status index_overlaps(const sp_field *mapping, sp_glue *glue, sp_error *err)
{
    int entities = sp_topology_count(mapping->topology), count = 2 * glue->overlaps.count;
    int *key = sp_alloc((size_t)count, sizeof *key, err),
        *ones = sp_alloc_ints((size_t)entities, 1, err);

    if (key && ones) {
        for (int k = 0; k < count; k++)
            key[k] = k % 2 ? glue->overlaps.at[k / 2].leader : glue->overlaps.at[k / 2].follower;
        sp_groups_by_key(key, sizeof *key, count, entities, &glue->of_side, err);
        sp_mapping_limited(mapping, ones, &glue->flat, err);
    }
    free(ones);
    free(key);
    return err->status;
}

sp_status sp_glue_find(const sp_field *mapping, const sp_glued_sides *sides, sp_glue *glue,
                       sp_error *err)
{
    const sp_topology *topology = mapping->topology;

    *glue = (sp_glue){ 0 };
    if (sides->count == 0)
        return SP_OK;
    facet *facets = sp_alloc((size_t)sides->count, sizeof *facets, err);
    if (!facets)
        return SP_ENOMEM;
    for (int k = 0; k < sides->count; k++)
        facets[k] = make_facet(mapping,
                               sp_topology_side(topology, sides->at[k].element, sides->at[k].side));
    if (keep_margins_on_rim(topology, sides, facets, err) == SP_OK &&
        match_all(sides, facets, glue, err) == SP_OK)
        index_overlaps(mapping, glue, err);
    free(facets);
    return err->status;
}

void sp_glue_free(sp_glue *glue)
{
    sp_field_free(&glue->flat);
    sp_list_clear(&glue->overlaps);
    sp_groups_free(&glue->of_side);
}

int sp_glue_count(const sp_glue *glue, int entity)
{
    return glue->of_side.start ? sp_groups_size(&glue->of_side, entity) : 0;
}

sp_place sp_side_nearest(const sp_field *mapping, const sp_piece *side, const double x[3],
                         double at[3])
{
    enum { STEPS = 8 };
    const double furthest = 0.5; /* outside the side, where a polynomial says nothing */
    double gap[3];

    sp_shape_centre(side->shape, at);
    for (int step = 0;; step++) {
        sp_place place = sp_mapping_at(mapping, side, at);
        sp_subtract(x, place.x, gap);
        double move[2] = { sp_dot(place.gradient[0], gap), sp_dot(place.gradient[1], gap) };
        if (step == STEPS || !(hypot(move[0], move[1]) > 1e-12))
            return place;
        for (int i = 0; i < 2; i++)
            at[i] = fmin(fmax(at[i] + move[i], -furthest), 1 + furthest);
    }
}

/* How far inside a side a point is, in its own coordinates; negative outside. */
static double depth_in(const sp_shape *shape, const double at[3])
{
    double depth = INFINITY;

    for (int i = 0; i < shape->coordinates; i++)
        depth = fmin(depth, sp_dot(shape->coordinate[i], at) + shape->coordinate[i][3]);
    return depth;
}

int sp_glue_partner(const sp_glue *glue, const sp_field *mapping, int entity, const double x[3],
                    double xi[3])
{
    const sp_topology *topology = mapping->topology;
    const double on_the_rim = -0.01;
    double at[3], deepest = -INFINITY;
    int partner = -1;

    for (int k = 0; k < sp_glue_count(glue, entity); k++) {
        int item = sp_groups_items(&glue->of_side, entity)[k];
        int other =
            item % 2 ? glue->overlaps.at[item / 2].follower : glue->overlaps.at[item / 2].leader;
        sp_piece piece = sp_entity_piece(topology, other);
        sp_side_nearest(&glue->flat, &piece, x, at);
        if (depth_in(piece.shape, at) > deepest) {
            deepest = depth_in(piece.shape, at);
            partner = other;
        }
    }
    if (partner < 0)
        return -1;
    sp_piece piece = sp_entity_piece(topology, partner);
    int element = sp_groups_items(&topology->elements, partner)[0];
    const sp_shape *shape = sp_mesh_shape(topology->mesh, element);
    sp_side_nearest(mapping, &piece, x, at);
    sp_shape_embed(shape, &shape->entity[sp_topology_local(topology, element, partner)], at, xi);
    return fmax(deepest, depth_in(piece.shape, at)) >= on_the_rim ? partner : -1;
}

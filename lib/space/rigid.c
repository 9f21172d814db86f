/* A part is a set of elements joined by their sides, and has six motions: a translation t and a
 * rotation w. Each support, and each node that two parts share, is a linear condition on these.
 * The free motions of a cluster of touching parts are the null space of the conditions. */
#include "space/rigid.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/sets.h"
#include "base/vector.h"
#include "space/holds.h"
#include "space/rigid_ties.h"

/* A larger cluster is checked as if it were one part, and its hinges are left to the solver. */
enum { PARTS_MAX = 64 };

typedef struct {
    const sp_domain *domain;
    const sp_subcase *subcase;
    int *part, *cluster; /* disjoint sets of elements */
    int *components;     /* for each node: the bits of its support */
    int tied;            /* an element of the one cluster that has all the ties, or -1 */

    /* The cluster in hand. */
    int parts, first_element[PARTS_MAX];
    double centre[3], size;
    double *gram;         /* the sum of c c' over the conditions c . motions = 0 */
    double sliding[3][3]; /* the same for translations of the whole cluster */
} survey;

/* The place of an element's part among those of the cluster. */
static int slot_of(const survey *s, int element)
{
    int part = sp_sets_find(s->part, element);

    for (int i = 1; i < s->parts; i++)
        if (s->first_element[i] == part)
            return i;
    return 0;
}

/* Along `unit` at x, part `slot` moves as part `other` does, or not at all if that is -1. */
static void add_condition(survey *s, const double x[3], const double unit[3], int slot, int other)
{
    const int slots[2] = { slot, other }, sides = other < 0 ? 1 : 2, n = 6 * s->parts;
    double arm[3] = { 0 }, row[6];

    sp_add_scaled(1 / s->size, x, arm);
    sp_add_scaled(-1 / s->size, s->centre, arm);
    sp_copy(unit, row);
    sp_cross(arm, unit, row + 3);
    for (int a = 0; a < 6 * sides; a++)
        for (int b = 0; b < 6 * sides; b++)
            s->gram[(6 * slots[a / 6] + a % 6) * n + 6 * slots[b / 6] + b % 6] +=
                (a / 6 == b / 6 ? 1 : -1) * row[a % 6] * row[b % 6];
}

static void add_node(survey *s, int node)
{
    const sp_topology *topology = &s->domain->topology;
    const sp_node *at = &topology->mesh->nodes.at[node];
    const int *around = sp_groups_items(&topology->elements, topology->site[node]);
    int slot = slot_of(s, around[0]);
    double unit[3];

    for (int c = 0; c < 3; c++)
        if (s->components[node] >> c & 1) {
            sp_direction_at(s->domain->model, (sp_direction){ at->frame, c }, at->x, unit);
            add_condition(s, at->x, unit, slot, -1);
        }
    for (int k = 1; s->parts > 1 && k < sp_groups_size(&topology->elements, topology->site[node]);
         k++)
        for (int c = 0, other = slot_of(s, around[k]); other != slot && c < 3; c++)
            add_condition(s, at->x, sp_basic_frame.axes[c], slot, other);
}

/* Rounded for reading: what is noise beside `scale` becomes 0. */
static void format_vector(const double v[3], double scale, char text[64])
{
    double shown[3];

    for (int i = 0; i < 3; i++)
        shown[i] = fabs(v[i]) < 1e-6 * scale ? 0 : v[i];
    snprintf(text, 64, "(%.5g, %.5g, %.5g)", shown[0], shown[1], shown[2]);
}

static void format_direction(const double v[3], char text[64])
{
    double unit[3] = { 0 };
    int largest = 0;

    for (int i = 1; i < 3; i++)
        largest = fabs(v[i]) > fabs(v[largest]) ? i : largest;
    sp_add_scaled(copysign(1 / sp_norm(v), v[largest]), v, unit);
    if (unit[largest] > 1 - 1e-9)
        snprintf(text, 64, "%c", "xyz"[largest]);
    else
        format_vector(unit, 1, text);
}

/* The axis of the motion t + w x r passes through r = w x t / |w|^2. */
static void describe_motion(const survey *s, const double motion[6], char *text, size_t size)
{
    const double *turn = motion + 3;
    char along[64], through[64];
    double offset[3], point[3];

    if (sp_norm(turn) < 1e-6 * sp_norm(motion)) {
        format_direction(motion, along);
        snprintf(text, size, "translate along %s", along);
        return;
    }
    sp_cross(turn, motion, offset);
    sp_copy(s->centre, point);
    sp_add_scaled(s->size / sp_dot(turn, turn), offset, point);
    format_direction(turn, along);
    format_vector(point, s->size, through);
    snprintf(text, size, "rotate about the axis along %s through %s", along, through);
}

/* Name a translation of the whole cluster if there is one, as it is the easiest to picture;
 * otherwise the part that moves most in the first free motion. */
static sp_status refuse(survey *s, int motions, double noise, sp_error *err)
{
    double stiffness[3], slide[6] = { 0 }, most = 0;
    const double *motion = slide;
    int slot = 0;
    char text[200];

    if (sp_dense_eigen(3, s->sliding[0], stiffness) && stiffness[0] <= noise)
        sp_copy(s->sliding[0], slide);
    for (int i = 0; sp_norm(slide) == 0 && i < s->parts; i++) {
        const double *own = s->gram + 6 * (size_t)i;
        if (sp_norm(own) + sp_norm(own + 3) > most) {
            most = sp_norm(own) + sp_norm(own + 3);
            motion = own;
            slot = i;
        }
    }
    describe_motion(s, motion, text, sizeof text);
    const sp_element *element = &s->domain->model->mesh.elements.at[s->first_element[slot]];
    return sp_fail(
        err, SP_ESINGULAR,
        "subcase %d: the part with element %d (property %d) is free to %s (%d rigid "
        "motion%s in all); add supports, or merge its nodes with the parts it should join",
        s->subcase->id, element->id, element->property, text, motions, motions == 1 ? "" : "s");
}

static void measure_cluster(survey *s, const int *nodes, int count)
{
    const sp_node *all = s->domain->model->mesh.nodes.at;

    sp_copy((double[3]){ 0 }, s->centre);
    s->size = 0;
    for (int i = 0; i < count; i++)
        sp_add_scaled(1.0 / count, all[nodes[i]].x, s->centre);
    for (int i = 0; i < count; i++)
        s->size = fmax(s->size, sp_distance(all[nodes[i]].x, s->centre));
}

static void add_ties(const survey *s, const int *nodes, int count, sp_error *err)
{
    const sp_topology *topology = &s->domain->topology;
    int *part_of = sp_alloc_ints((size_t)topology->first[1], -1, err);
    sp_motions motions = { s->parts, part_of, s->centre, s->size };

    for (int i = 0; part_of && i < count; i++)
        part_of[nodes[i]] =
            slot_of(s, sp_groups_items(&topology->elements, topology->site[nodes[i]])[0]);
    if (part_of)
        sp_ties_add_conditions(s->domain, s->subcase->support_set, &motions, s->gram, err);
    free(part_of);
}

static void sum_sliding(survey *s)
{
    size_t n = 6 * (size_t)s->parts;

    for (int i = 0; i < 3; i++)
        sp_copy((double[3]){ 0 }, s->sliding[i]);
    for (size_t row = 0; row < n; row++)
        for (size_t column = 0; row % 6 < 3 && column < n; column += 6)
            sp_add_scaled(1, s->gram + row * n + column, s->sliding[row % 6]);
}

static sp_status check_cluster(survey *s, const int *nodes, int count, sp_error *err)
{
    int n = 6 * s->parts, motions = 0;
    double stiffness[6 * PARTS_MAX];
    bool tied = s->tied >= 0 &&
                sp_sets_find(s->cluster, s->tied) == sp_sets_find(s->cluster, s->first_element[0]);

    if (tied && s->domain->model->ties.hubs.count > SP_CHECKED_HUBS_MAX)
        return SP_OK;
    s->gram = sp_alloc((size_t)n * (size_t)n, sizeof *s->gram, err);
    if (!s->gram)
        return SP_ENOMEM;
    measure_cluster(s, nodes, count);
    for (int i = 0; i < count; i++)
        add_node(s, nodes[i]);
    if (tied)
        add_ties(s, nodes, count, err);
    sum_sliding(s);
    if (sp_dense_eigen(n, s->gram, stiffness)) {
        /* A lever of less than 1e-5 of the size is the rounding of a deck, not a support. */
        double noise = 1e-10 + 1e-12 * stiffness[n - 1];
        while (motions < n && stiffness[motions] <= noise)
            motions++;
        if (motions > 0)
            refuse(s, motions, noise, err);
    }
    free(s->gram);
    return err->status;
}

static void connect_tied(survey *s, int node)
{
    const sp_topology *topology = &s->domain->topology;

    if (topology->site[node] < 0)
        return;
    int element = sp_groups_items(&topology->elements, topology->site[node])[0];
    if (s->tied >= 0)
        sp_sets_join(s->cluster, s->tied, element);
    s->tied = element;
}

static void connect(survey *s)
{
    const sp_topology *topology = &s->domain->topology;
    const sp_ties *ties = &s->domain->model->ties;

    s->tied = -1;
    for (int i = 0; i < ties->all.count; i++)
        connect_tied(s, ties->all.at[i].node);
    for (int i = 0; i < ties->members.count; i++)
        connect_tied(s, ties->members.at[i].node);
    for (int entity = 0; entity < topology->first[topology->dim]; entity++) {
        const int *around = sp_groups_items(&topology->elements, entity);
        int *sets = sp_topology_is_side(topology, entity) ? s->part
                    : entity < topology->first[1]         ? s->cluster
                                                          : NULL;
        for (int k = 1; sets && k < sp_groups_size(&topology->elements, entity); k++)
            sp_sets_join(sets, around[0], around[k]);
    }
    for (int i = 0; i < s->domain->glue.overlaps.count; i++) {
        const sp_overlap *overlap = &s->domain->glue.overlaps.at[i];
        int a = sp_groups_items(&topology->elements, overlap->follower)[0];
        int b = sp_groups_items(&topology->elements, overlap->leader)[0];
        sp_sets_join(s->part, a, b);
        sp_sets_join(s->cluster, a, b);
    }
}

/* Group the nodes, and the first elements of the parts, by cluster. */
static sp_status group_clusters(survey *s, sp_groups *nodes, sp_groups *parts, sp_error *err)
{
    const sp_topology *topology = &s->domain->topology;
    int node_count = topology->first[1], elements = topology->mesh->elements.count;
    int *key = sp_alloc((size_t)sp_max(node_count, elements), sizeof *key, err);

    if (!key)
        return SP_ENOMEM;
    for (int n = 0; n < node_count; n++)
        key[n] = topology->site[n] < 0
                     ? -1
                     : sp_sets_find(s->cluster,
                                    sp_groups_items(&topology->elements, topology->site[n])[0]);
    sp_groups_by_key(key, sizeof *key, node_count, elements, nodes, err);
    for (int e = 0; e < elements; e++)
        key[e] = sp_sets_find(s->part, e) == e ? sp_sets_find(s->cluster, e) : -1;
    sp_groups_by_key(key, sizeof *key, elements, elements, parts, err);
    free(key);
    return err->status;
}

sp_status sp_check_restraint(const sp_domain *domain, const sp_subcase *subcase, sp_error *err)
{
    const sp_model *model = domain->model;
    survey s = { domain, subcase, .part = sp_sets_new(model->mesh.elements.count, err),
                 .cluster = sp_sets_new(model->mesh.elements.count, err),
                 .components = sp_alloc((size_t)model->mesh.nodes.count, sizeof(int), err) };
    sp_groups nodes = { 0 }, parts = { 0 };

    if (err->status == SP_OK) {
        for (int i = 0; i < model->cases.supports.count; i++)
            if (model->cases.supports.at[i].set == subcase->support_set)
                s.components[model->cases.supports.at[i].node] |=
                    model->cases.supports.at[i].components;
        for (int node = 0; node < model->mesh.nodes.count; node++)
            if (sp_domain_drives_node(domain, node))
                s.components[node] = SP_TRANSLATIONS;
        connect(&s);
        group_clusters(&s, &nodes, &parts, err);
    }
    for (int c = 0; err->status == SP_OK && c < parts.count; c++) {
        s.parts = sp_groups_size(&parts, c) > PARTS_MAX ? 1 : sp_groups_size(&parts, c);
        for (int i = 0; i < s.parts; i++)
            s.first_element[i] = sp_groups_items(&parts, c)[i];
        if (s.parts > 0)
            check_cluster(&s, sp_groups_items(&nodes, c), sp_groups_size(&nodes, c), err);
    }
    sp_groups_free(&nodes);
    sp_groups_free(&parts);
    free(s.part);
    free(s.cluster);
    free(s.components);
    return err->status;
}

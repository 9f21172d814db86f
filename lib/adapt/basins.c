/* The entities are flooded from the top down. Two are neighbours when one is a part of the other,
 * which resolves the landscape to half an element. */
#include "adapt/basins.h"

#include <stdlib.h>

#include "base/sets.h"

typedef struct {
    double height;
    int entity;
} level;

static int from_the_top(const void *a, const void *b)
{
    const level *p = a, *q = b;

    if (p->height != q->height)
        return p->height > q->height ? -1 : 1;
    return sp_compare_ints(&p->entity, &q->entity);
}

typedef struct {
    const sp_topology *topology;
    const double *noise;
    level *levels; /* from the top down */
    int *rank;     /* each entity's place among them */
    /* Disjoint sets of ranks, so that each is named by its summit. */
    int *hill;   /* as they will be reported */
    int *island; /* all that is connected above the present level */
    unsigned corner_set[SP_SHAPE_COUNT][SP_ENTITIES_MAX];
} flood;

/* The ranks of an entity's neighbours that stand above it, some more than once. */
static sp_status higher_neighbours(const flood *f, int entity, sp_ints *ranks, sp_error *err)
{
    const sp_topology *topology = f->topology;

    ranks->count = 0;
    for (int k = topology->elements.start[entity]; k < topology->elements.start[entity + 1]; k++) {
        int element = topology->elements.item[k];
        const unsigned *corners = f->corner_set[topology->mesh->elements.at[element].shape];
        const int *others = sp_groups_items(&topology->entities, element);
        unsigned own = corners[sp_topology_local(topology, element, entity)];
        for (int i = 0; i < sp_groups_size(&topology->entities, element); i++) {
            unsigned common = own & corners[i];
            if ((common == own || common == corners[i]) && f->rank[others[i]] < f->rank[entity])
                SP_PUSH(ranks, err, f->rank[others[i]]);
        }
    }
    return err->status;
}

/* Where two islands first meet is the pass between them, and the lower summit is judged. */
static void meet(flood *f, int a, int b, double pass)
{
    int first = sp_sets_find(f->island, a), second = sp_sets_find(f->island, b);

    if (first == second)
        return;
    int lower = first > second ? first : second, across = first > second ? b : a;
    const level *summit = &f->levels[lower];
    across = sp_sets_find(f->hill, across);
    if (summit->height - pass <= f->noise[summit->entity])
        f->hill[lower] = across < lower ? across : first + second - lower;
    sp_sets_join(f->island, a, b);
}

/* Each entity drains to its highest neighbour, in `hill`; or, given those summits in `island`, note
 * whether it is a pass, with higher neighbours below different ones. */
static void survey_entity(flood *f, int entity, bool *is_pass, sp_ints *ranks, sp_error *err)
{
    int rank = f->rank[entity];

    higher_neighbours(f, entity, ranks, err);
    for (int k = 0; k < ranks->count; k++)
        if (is_pass)
            is_pass[rank] |= f->island[ranks->at[k]] != f->island[rank];
        else if (ranks->at[k] < f->hill[rank])
            f->hill[rank] = ranks->at[k];
}

static void survey_entities(flood *f, bool *is_pass, sp_error *err)
{
#pragma omp parallel if (sp_mesh_is_large(f->topology->mesh))
    {
        sp_ints ranks = { 0 };
#pragma omp for schedule(dynamic, 1024)
        for (int entity = 0; entity < sp_topology_count(f->topology); entity++)
            survey_entity(f, entity, is_pass, &ranks, err);
        free(ranks.at);
    }
}

/* Only at a pass can islands meet, and passes are few. */
static sp_status lower_the_water(flood *f, sp_error *err)
{
    int count = sp_topology_count(f->topology);
    bool *is_pass = sp_alloc((size_t)count, sizeof *is_pass, err);
    sp_ints ranks = { 0 };

    if (!is_pass)
        return SP_ENOMEM;
    survey_entities(f, NULL, err);
    for (int rank = 0; rank < count; rank++)
        f->island[rank] = f->island[f->hill[rank]];
    survey_entities(f, is_pass, err);
    for (int rank = 0; rank < count; rank++) {
        if (!is_pass[rank])
            continue;
        higher_neighbours(f, f->levels[rank].entity, &ranks, err);
        for (int k = 0; k < ranks.count; k++)
            meet(f, rank, ranks.at[k], f->levels[rank].height);
    }
    free(ranks.at);
    free(is_pass);
    return err->status;
}

int *sp_basins_find(const sp_topology *topology, const double *height, const double *noise,
                    sp_error *err)
{
    int count = sp_topology_count(topology);
    flood f = { topology,
                noise,
                .levels = sp_alloc((size_t)count, sizeof *f.levels, err),
                .rank = sp_alloc((size_t)count, sizeof *f.rank, err),
                .hill = sp_sets_new(count, err),
                .island = sp_sets_new(count, err) };
    int *summit = NULL;

    for (int kind = 0; kind < SP_SHAPE_COUNT; kind++)
        for (int i = 0; i < sp_shapes[kind].entities; i++)
            f.corner_set[kind][i] = sp_shape_corner_set(&sp_shapes[kind], i);
    if (err->status == SP_OK) {
        for (int e = 0; e < count; e++)
            f.levels[e] = (level){ height[e], e };
        sp_sort(f.levels, (size_t)count, sizeof *f.levels, from_the_top);
        for (int rank = 0; rank < count; rank++)
            f.rank[f.levels[rank].entity] = rank;
        if (lower_the_water(&f, err) == SP_OK)
            summit = sp_alloc((size_t)count, sizeof *summit, err);
    }
    for (int e = 0; summit && e < count; e++)
        summit[e] = f.levels[sp_sets_find(f.hill, f.rank[e])].entity;
    free(f.levels);
    free(f.rank);
    free(f.hill);
    free(f.island);
    return summit;
}

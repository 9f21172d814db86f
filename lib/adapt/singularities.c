/* At a true singularity the residuals do not fall when the order is raised; elsewhere they fall
 * quickly. So a suspect that matters is probed with higher orders until it shows which it is. */
#include "adapt/singularities.h"

#include <stdlib.h>

#include "adapt/causes.h"
#include "base/sets.h"
#include "base/vector.h"

/* Residuals, as shares of the stress at a feature. */
static const double quiet = 0.003, stirring = 0.02, blatant = 0.5;
static const double stubborn = 0.5; /* the share of them that survives a probe at a singularity */

/* The vertices of a vertex or edge; returns how many. */
static int vertices_of(const sp_topology *topology, int entity, int vertices[2])
{
    vertices[0] = entity;
    if (entity >= topology->first[1])
        sp_topology_edge_ends(topology, entity, vertices);
    return entity >= topology->first[1] ? 2 : 1;
}

void sp_mark_suspect_elements(const sp_topology *topology, const int *cause, bool *marked)
{
    for (int entity = 0, vertices[2]; entity < topology->first[2]; entity++)
        for (int i = cause[entity] ? vertices_of(topology, entity, vertices) : 0; i-- > 0;)
            sp_topology_mark_around(topology, vertices[i], marked);
}

/* A feature is a connected run of entities with one cause. Its group is that of its first. */
static sp_status group_features(const sp_topology *topology, const int *cause, sp_groups *features,
                                sp_error *err)
{
    int count = topology->first[2], vertices[2];
    int *set = sp_sets_new(count, err);
    int *last_at = sp_alloc_ints((size_t)topology->first[1] * SP_CAUSE_COUNT, -1, err);

    for (int entity = 0; err->status == SP_OK && entity < count; entity++)
        for (int i = cause[entity] ? vertices_of(topology, entity, vertices) : 0; i-- > 0;) {
            int *last = &last_at[(size_t)vertices[i] * SP_CAUSE_COUNT + (size_t)cause[entity]];
            if (*last >= 0)
                sp_sets_join(set, *last, entity);
            *last = entity;
        }
    for (int entity = 0; err->status == SP_OK && entity < count; entity++)
        set[entity] = cause[entity] ? set[set[entity]] : -1;
    if (err->status == SP_OK)
        sp_groups_by_key(set, sizeof *set, count, count, features, err);
    free(last_at);
    free(set);
    return err->status;
}

typedef struct {
    sp_singularity row;
    double residual, earlier; /* the largest around it, now and in the pass before */
    bool probed;              /* all its elements have been enriched, or cannot be */
    int order;                /* the highest around it */
    int standing;             /* in the pass before */
} feature;

static void observe_entity(const sp_survey *survey, int entity, feature *f)
{
    const sp_topology *topology = &survey->trial.solution->domain->topology;

    for (int k = topology->elements.start[entity]; k < topology->elements.start[entity + 1]; k++) {
        int e = topology->elements.item[k];
        f->residual = fmax(f->residual, sp_residual_stress(&survey->residuals, e));
        f->earlier =
            survey->previous ? fmax(f->earlier, sp_residual_stress(&survey->earlier, e)) : 0;
        int order = sp_field_element_order(&survey->trial.solution->displacement, e);
        f->probed &= survey->enriched[e] || order == SP_ORDER_MAX;
        f->order = sp_max(f->order, order);
        if (survey->extreme[e].vm < f->row.vm)
            continue;
        sp_piece piece = sp_entity_piece(topology, entity);
        f->row.vm = survey->extreme[e].vm;
        f->row.element = e;
        sp_copy(sp_mapping_at_centre(&survey->trial.solution->domain->geometry, &piece).x,
                f->row.x);
    }
}

/* Nodes keep their indices from pass to pass, so one of them identifies a feature. */
static void recall(const sp_survey *survey, int node, feature *f)
{
    const sp_singularities *before = &survey->trial.solution->domain->model->singularities;

    for (int i = 0; survey->previous && i < before->count; i++)
        if (before->at[i].node == node && before->at[i].cause == f->row.cause &&
            before->at[i].subcase == f->row.subcase)
            f->standing = before->at[i].standing;
}

static sp_standing judge(const feature *f)
{
    if (f->row.cause == SP_CUT ||
        (sp_cause_is_concentrated(f->row.cause) && f->residual > blatant * f->row.vm))
        return SP_CONFIRMED;
    if (f->residual <= (f->standing == SP_DISMISSED ? stirring : quiet) * f->row.vm)
        return SP_DISMISSED;
    if (f->standing == SP_CONFIRMED ||
        (f->probed && f->order >= SP_RELIABLE_ORDER && f->residual > stubborn * f->earlier))
        return SP_CONFIRMED;
    return SP_SUSPECTED;
}

static sp_singularity try_feature(const sp_survey *survey, const int *entities, int count)
{
    const sp_topology *topology = &survey->trial.solution->domain->topology;
    feature f = { .row = { .subcase = survey->trial.load, .cause = survey->cause[entities[0]] },
                  .probed = survey->previous != NULL,
                  .standing = SP_SUSPECTED };

    for (int k = 0, vertices[2]; k < count; k++) {
        observe_entity(survey, entities[k], &f);
        f.row.edges += entities[k] >= topology->first[1];
        for (int i = vertices_of(topology, entities[k], vertices); i-- > 0;) {
            recall(survey, vertices[i], &f);
            f.row.node = vertices[i];
        }
    }
    f.row.standing = (int)judge(&f);
    f.row.residual = f.residual;
    return f.row;
}

static int precedence(const sp_singularity *own)
{
    return own->cause == SP_CUT ? 2 : sp_cause_is_sharp_support(own->cause);
}

/* An element that touches several features belongs to the one with the highest stress, unless
 * another takes precedence. */
static void pin_entity(sp_survey *survey, int entity, const sp_singularities *found)
{
    const sp_groups *around = &survey->trial.solution->domain->topology.elements;
    const sp_singularity *last = &found->at[found->count - 1];

    survey->pinned[entity] = true;
    for (int k = around->start[entity]; k < around->start[entity + 1]; k++) {
        int *own = &survey->feature_of[around->item[k]];
        int lead = *own < 0 ? 1 : precedence(last) - precedence(&found->at[*own]);
        if (lead > 0 || (lead == 0 && found->at[*own].vm < last->vm))
            *own = found->count - 1;
    }
}

sp_status sp_singularities_try(sp_survey *survey, sp_singularities *found, sp_error *err)
{
    const sp_topology *topology = &survey->trial.solution->domain->topology;
    sp_groups features = { 0 };

    survey->pinned = sp_alloc((size_t)sp_topology_count(topology), sizeof *survey->pinned, err);
    survey->feature_of = sp_alloc_ints((size_t)topology->mesh->elements.count, -1, err);
    group_features(topology, survey->cause, &features, err);
    for (int g = 0; err->status == SP_OK && g < features.count; g++) {
        const int *entities = sp_groups_items(&features, g);
        int count = sp_groups_size(&features, g), vertices[2];
        if (count == 0 || SP_PUSH(found, err, try_feature(survey, entities, count)) != SP_OK ||
            found->at[found->count - 1].standing == SP_DISMISSED)
            continue;
        for (int k = 0; k < count; k++) {
            pin_entity(survey, entities[k], found);
            for (int i = vertices_of(topology, entities[k], vertices); i-- > 0;)
                pin_entity(survey, vertices[i], found);
        }
    }
    sp_groups_free(&features);
    return err->status;
}

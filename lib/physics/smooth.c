/* Loads are peeled off one at a time: each reading of a patch leaves the forces that it does not
 * explain, and those are searched again. That ends only when a whole search finds nothing, which
 * is why a second run changes nothing. */
#include "physics/smooth.h"

#include <stdlib.h>

#include "base/vector.h"
#include "model/domain.h"
#include "physics/smooth_balance.h"
#include "physics/smooth_cover.h"
#include "physics/smooth_reading.h"

/* A reading takes a fixed part of its patch's forces, so few searches are ever needed. */
enum { SEARCHES_MAX = 100 };

/* A correction to a work-equivalent load that is large enough to show in the stresses. */
static const double noticeable = 0.005;

typedef enum { UNLISTED, AS_GIVEN, CHANGED } node_state;

typedef struct {
    sp_model *model;
    const sp_field *geometry;
    sp_nodal_loads loads;
    unsigned char *state;     /* node_state, for each node */
    SP_LIST(sp_force) forces; /* that stay */
    SP_LIST(sp_side_load) side_loads;
    sp_error *err;
} smoother;

static void list_node(smoother *s, int node, node_state state)
{
    if (s->state[node] == UNLISTED)
        SP_PUSH(&s->loads.nodes, s->err, node);
    s->state[node] = (unsigned char)state;
}

static void report(const smoother *s, const sp_patch *patch, const sp_reading *reading,
                   double correction)
{
    int id = s->model->cases.subcases.at[s->loads.subcase].id, forces = 0, sides = 0, first = 0;

    for (int n = patch->nodes.count - 1; n >= 0; n--)
        if (sp_is_force(patch->nodes.at[n].force) && sp_is_force(patch->nodes.at[n].taken)) {
            first = patch->mesh->nodes.at[patch->nodes.at[n].node].id;
            forces++;
        }
    for (int f = 0; f < patch->facets.count; f++)
        sides += patch->facets.at[f].loaded;
    sp_say(s->err, SP_DETAIL,
           "subcase %d: %d forces at node %d and around are %s on %d side%s; corrected by %.2g%%",
           id, forces, first, reading->load, sides, sides == 1 ? "" : "s", 100 * correction);
    if (reading->kind == SP_READ_SPREAD)
        sp_say(s->err, SP_WARNING,
               "subcase %d: the %d forces at node %d and around fit no smooth traction well, and "
               "were spread over their sides; if the stress there matters, give the load as PLOAD4",
               id, forces, first);
    else if (reading->kind == SP_READ_EQUIVALENT && correction > noticeable)
        sp_say(s->err, SP_WARNING,
               "subcase %d: the forces at node %d and around are %s, which had to change by %.2g%% "
               "to keep their resultant; if that load is what you mean, give it as PLOAD4",
               id, first, reading->load, 100 * correction);
}

static void adopt(smoother *s, sp_patch *patch, const sp_reading *reading)
{
    report(s, patch, reading, sp_patch_balance(patch, s->geometry, s->err));
    for (int f = 0; f < patch->facets.count; f++) {
        const sp_facet *facet = &patch->facets.at[f];
        if (!facet->loaded)
            continue;
        SP_PUSH(&s->side_loads, s->err, facet->load);
        for (int k = 0; k < facet->nodes; k++) {
            const sp_patch_node *node = &patch->nodes.at[facet->node[k]];
            list_node(s, node->node, CHANGED);
            sp_copy(node->left, s->loads.force[node->node]);
        }
    }
}

/* Sides that only a crossing covers are a guess, which a good fit has to bear out. */
static bool convert_patch(smoother *s, const int *sides, int count, bool crossings)
{
    sp_patch patch;
    sp_reading reading;
    bool found = false;

    if (sp_patch_make(&s->loads, sides, count, &patch, s->err) == SP_OK) {
        patch.whole = sp_cover_is_whole(s->loads.mapping, sides, count, s->err);
        found = sp_read_simple(&patch, &reading, s->err) ||
                sp_read_field(&patch, !crossings, &reading, s->err);
    }
    if (found)
        adopt(s, &patch, &reading);
    sp_patch_free(&patch);
    return found;
}

static bool search(smoother *s, bool crossings)
{
    sp_groups patches;
    bool found = false;

    sp_cover_find(&s->loads, crossings, &patches, s->err);
    for (int p = 0; s->err->status == SP_OK && p < patches.count; p++)
        if (sp_groups_size(&patches, p) > 0)
            found |= convert_patch(s, sp_groups_items(&patches, p), sp_groups_size(&patches, p),
                                   crossings);
    sp_groups_free(&patches);
    return found;
}

static void set_held(smoother *s, int subcase)
{
    const sp_cases *cases = &s->model->cases;

    for (int i = 0; i < cases->supports.count; i++)
        s->loads.held[cases->supports.at[i].node] = 0;
    for (int i = 0; i < cases->supports.count; i++)
        if (cases->supports.at[i].set == cases->subcases.at[subcase].support_set)
            s->loads.held[cases->supports.at[i].node] = cases->supports.at[i].components;
}

/* Pass on the forces that stay, and clear the nodes for the next subcase. */
static void keep_the_rest(smoother *s, const int *rows, int count)
{
    sp_nodal_loads *loads = &s->loads;
    int staying = 0, first = 0;

    for (int i = 0; i < count; i++)
        if (s->state[s->model->cases.forces.at[rows[i]].node] == AS_GIVEN)
            SP_PUSH(&s->forces, s->err, s->model->cases.forces.at[rows[i]]);
    for (int i = 0; i < loads->nodes.count; i++) {
        sp_force force = { .subcase = loads->subcase, .node = loads->nodes.at[i] };
        sp_copy(loads->force[force.node], force.force);
        if (sp_is_force(force.force) && staying++ == 0)
            first = s->model->mesh.nodes.at[force.node].id;
        if (sp_is_force(force.force) && s->state[force.node] == CHANGED)
            SP_PUSH(&s->forces, s->err, force);
        sp_copy((double[3]){ 0 }, loads->force[force.node]);
        s->state[force.node] = UNLISTED;
    }
    loads->nodes.count = 0;
    if (staying > 0)
        sp_say(s->err, SP_DETAIL, "subcase %d: %d %s as point or line loads, the first at node %d",
               s->model->cases.subcases.at[loads->subcase].id, staying,
               staying == 1 ? "force stays" : "forces stay", first);
}

static void smooth_subcase(smoother *s, int subcase, const int *rows, int count)
{
    s->loads.subcase = subcase;
    set_held(s, subcase);
    for (int i = 0; i < count; i++) {
        const sp_force *given = &s->model->cases.forces.at[rows[i]];
        list_node(s, given->node, AS_GIVEN);
        sp_add_scaled(1, given->force, s->loads.force[given->node]);
    }
    for (int i = 0; i < SEARCHES_MAX; i++)
        if (!search(s, true) && !search(s, false))
            break;
    keep_the_rest(s, rows, count);
}

static void store(const smoother *s)
{
    sp_cases *cases = &s->model->cases;

    sp_model_touch(s->model, SP_PART_CASES);
    cases->forces.count = 0;
    for (int i = 0; i < s->forces.count; i++)
        SP_PUSH(&cases->forces, s->err, s->forces.at[i]);
    for (int i = 0; i < s->side_loads.count; i++)
        SP_PUSH(&cases->side_loads, s->err, s->side_loads.at[i]);
}

static void smooth_subcases(smoother *s)
{
    const sp_cases *cases = &s->model->cases;
    size_t nodes = (size_t)s->model->mesh.nodes.count;
    sp_groups rows = { 0 };

    s->loads.force = sp_alloc(nodes, sizeof *s->loads.force, s->err);
    s->loads.held = sp_alloc(nodes, sizeof *s->loads.held, s->err);
    s->state = sp_alloc(nodes, sizeof *s->state, s->err);
    SP_GROUPS_BY(&cases->forces, subcase, cases->subcases.count, &rows, s->err);
    for (int i = 0; s->err->status == SP_OK && i < cases->subcases.count; i++)
        smooth_subcase(s, i, sp_groups_items(&rows, i), sp_groups_size(&rows, i));
    if (s->err->status == SP_OK && s->side_loads.count > 0)
        store(s);
    sp_groups_free(&rows);
    free(s->loads.force);
    free(s->loads.held);
    free(s->state);
    sp_list_clear(&s->loads.nodes);
    sp_list_clear(&s->forces);
    sp_list_clear(&s->side_loads);
}

sp_status sp_smooth_loads(sp_model *model, sp_error *err)
{
    sp_domain domain;
    sp_field deck = { 0 };

    if (model->cases.forces.count == 0)
        return SP_OK;
    if (sp_domain_open(model, &domain, err) == SP_OK &&
        sp_mapping_from_nodes(&domain.topology, &deck, err) == SP_OK)
        smooth_subcases(&(smoother){ .model = model,
                                     .geometry = &domain.geometry,
                                     .loads = { .model = model, .mapping = &deck },
                                     .err = err });
    sp_field_free(&deck);
    sp_domain_close(&domain);
    return err->status;
}

/* A free vertex must be in balance, but for what rounding and another program's elements explain.
 */
#include "exchange/results_check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/results_balance.h"
#include "model/driven.h"

/* Of the largest displacement: how far a held component may be off. */
static const double support_tolerance = 1e-4;

/* The shares of the free vertices, and of the load on them, that may be out of balance. */
static const double most_vertices = 0.25, most_load = 0.4;

typedef struct {
    const sp_results_reader *reader;
    const sp_domain *domain;
    sp_groups supports, enforced; /* by set, and by subcase */
    bool *bound;         /* for each entity: something acts on it with a force that is not known */
    unsigned char *held; /* for each vertex: the directions of its frame in which a support does */
    double *wanted;      /* for each node: its three enforced values */
    bool warned;
} checking;

SP_PRINTF(4) static void object(checking *c, int subcase, bool fatal, const char *format, ...)
{
    const sp_results_reader *reader = c->reader;
    int id = reader->model->cases.subcases.at[subcase].id;
    char fault[300];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    if (fatal && !reader->options.despite_mismatch)
        sp_fail(reader->err, SP_EINPUT,
                "%s does not fit the deck: in subcase %d, %s; give the results of this very deck, "
                "in its units and with all their digits%s, or else --despite-mismatch",
                reader->in.file.name, id, fault,
                reader->has_grid_systems ? ", or try another --system" : "");
    else if (!c->warned)
        sp_say(reader->err, SP_WARNING,
               "in subcase %d, %s; the run may have had other loads or supports than the deck", id,
               fault);
    c->warned = true;
}

static void set_wanted(const checking *c, int subcase, double factor)
{
    for (int k = 0; k < sp_groups_size(&c->enforced, subcase); k++) {
        const sp_enforced *row =
            &c->domain->model->cases.enforced.at[sp_groups_items(&c->enforced, subcase)[k]];
        c->wanted[3 * (size_t)row->node + (size_t)row->component] = factor * row->value;
    }
}

static void check_supports(checking *c, int subcase)
{
    const sp_model *model = c->domain->model;
    const double *u = c->reader->u[subcase];
    int set = model->cases.subcases.at[subcase].support_set;
    double largest = 0, axes[3][3];

    for (size_t i = 0; i < 3 * (size_t)model->mesh.nodes.count; i++)
        largest = fmax(largest, fabs(u[i]));
    set_wanted(c, subcase, 1);
    for (int k = 0; k < sp_groups_size(&c->supports, set); k++) {
        const sp_support *row = &model->cases.supports.at[sp_groups_items(&c->supports, set)[k]];
        const sp_node *node = &model->mesh.nodes.at[row->node];
        sp_frame_directions(&model->frames.at[node->frame], node->x, axes);
        for (size_t i = 0, first = 3 * (size_t)row->node; i < 3; i++) {
            double got = sp_dot(u + first, axes[i]), wanted = c->wanted[first + i];
            if (row->components >> i & 1 && fabs(got - wanted) > support_tolerance * largest)
                object(c, subcase, true, "component %zu of grid %d is %g, but is held at %g", i + 1,
                       node->id, got, wanted);
        }
    }
    set_wanted(c, subcase, 0);
}

static void bind_node(const checking *c, int node)
{
    if (c->domain->topology.site[node] >= 0)
        sp_mark_with_rim(&c->domain->topology, c->domain->topology.site[node], c->bound);
}

static void find_bound(const checking *c, const int *gap)
{
    const sp_topology *topology = &c->domain->topology;
    const sp_model *model = c->domain->model;

    for (int entity = 0; entity < sp_topology_count(topology); entity++)
        c->bound[entity] = sp_domain_drives(c->domain, entity);
    for (int e = 0; e < model->mesh.elements.count; e++)
        if (gap[e] >= 0)
            sp_mark_with_rim(topology, topology->first[topology->dim] + e, c->bound);
    for (int i = 0; i < model->ties.all.count; i++)
        bind_node(c, model->ties.all.at[i].node);
    for (int i = 0; i < model->ties.members.count; i++)
        bind_node(c, model->ties.members.at[i].node);
    for (int i = 0; i < model->cases.glue.count; i++) {
        const sp_glued_side *row = &model->cases.glue.at[i];
        sp_mark_with_rim(topology, sp_topology_side(topology, row->element, row->side), c->bound);
    }
}

/* The function of a vertex reaches the midside nodes beside it, and feels their supports. */
static void find_held(const checking *c, int set)
{
    const sp_model *model = c->domain->model;
    const sp_node *nodes = model->mesh.nodes.at;

    for (int node = 0; node < model->mesh.nodes.count; node++)
        c->held[node] =
            c->bound[node] || c->domain->topology.site[node] != node ? SP_TRANSLATIONS : 0;
    for (int k = 0; k < sp_groups_size(&c->supports, set); k++) {
        const sp_support *row = &model->cases.supports.at[sp_groups_items(&c->supports, set)[k]];
        int site = c->domain->topology.site[row->node], frame = nodes[row->node].frame, ends[2];
        c->held[row->node] |= row->components;
        if (site < 0 || site == row->node)
            continue;
        sp_topology_edge_ends(&c->domain->topology, site, ends);
        for (int i = 0; i < 2; i++)
            c->held[ends[i]] |=
                nodes[ends[i]].frame == frame && model->frames.at[frame].kind == SP_RECTANGULAR
                    ? row->components
                    : SP_TRANSLATIONS;
    }
}

static void keep_free_part(const checking *c, int vertex, double force[3])
{
    const sp_node *node = &c->domain->model->mesh.nodes.at[vertex];
    double axes[3][3];

    sp_frame_directions(&c->domain->model->frames.at[node->frame], node->x, axes);
    for (int i = 0; i < 3; i++)
        if (c->held[vertex] >> i & 1)
            sp_add_scaled(-sp_dot(force, axes[i]), axes[i], force);
}

static bool lacks_inner_loads(const sp_model *model)
{
    for (int i = 0; i < model->cut.omitted.count; i++)
        if (model->cut.omitted.at[i].inside)
            return true;
    return false;
}

static void judge_balance(checking *c, int subcase, sp_balance *balance)
{
    const sp_model *model = c->domain->model;
    int free_vertices = 0, unbalanced = 0, worst = -1;
    double load = 0, unmet = 0, largest = 0;

    for (int vertex = 0; vertex < model->mesh.nodes.count; vertex++) {
        sp_balance *own = &balance[vertex];
        if (c->held[vertex] == SP_TRANSLATIONS)
            continue;
        keep_free_part(c, vertex, own->residual);
        keep_free_part(c, vertex, own->load);
        free_vertices++;
        load += sp_normalise(own->load);
        if (sp_norm(own->residual) <= own->slack)
            continue;
        unbalanced++;
        unmet += fmax(fabs(sp_dot(own->residual, own->load)) - own->slack, 0);
        if (sp_norm(own->residual) > largest) {
            largest = sp_norm(own->residual);
            worst = vertex;
        }
    }
    bool plain = unbalanced > most_vertices * free_vertices || unmet > most_load * load;
    if (worst >= 0)
        object(c, subcase, plain && !lacks_inner_loads(model),
               "the forces on %d of %d free corner grids are out of balance, by %.3g at grid %d",
               unbalanced, free_vertices, largest, model->mesh.nodes.at[worst].id);
}

void sp_results_check(const sp_results_reader *reader, const sp_domain *domain, const int *gap)
{
    const sp_model *model = domain->model;
    size_t nodes = (size_t)model->mesh.nodes.count;
    sp_error *err = reader->err;
    checking c = { reader, domain,
                   .bound =
                       sp_alloc((size_t)sp_topology_count(&domain->topology), sizeof(bool), err),
                   .held = sp_alloc(nodes, 1, err),
                   .wanted = sp_alloc(3 * nodes, sizeof(double), err) };
    sp_solution given = { 0 }, rest = { 0 };

    SP_GROUPS_BY(&model->cases.supports, set, sp_model_support_sets(model), &c.supports, err);
    SP_GROUPS_BY(&model->cases.enforced, subcase, model->cases.subcases.count, &c.enforced, err);
    if (sp_solution_open(domain, &given, err) == SP_OK &&
        sp_solution_open_zero(domain, &rest, err) == SP_OK && c.bound && c.held && c.wanted) {
        find_bound(&c, gap);
        for (int s = 0; s < model->cases.subcases.count; s++)
            check_supports(&c, s);
        for (int s = 0; s < model->cases.subcases.count && sp_results_ok(reader); s++) {
            sp_balance *balance = sp_balance_find(&given, &rest, s, err);
            find_held(&c, model->cases.subcases.at[s].support_set);
            if (sp_results_ok(reader))
                judge_balance(&c, s, balance);
            free(balance);
        }
    }
    sp_solution_close(&given);
    sp_solution_close(&rest);
    sp_groups_free(&c.supports);
    sp_groups_free(&c.enforced);
    free(c.bound);
    free(c.held);
    free(c.wanted);
}

#include "space/spread_cover.h"

#include "space/joins.h"
#include "space/spread.h"

int sp_spread_undetermined(const sp_model *model, const sp_groups *members, int tie, sp_error *err)
{
    const sp_tie *given = &model->ties.all.at[tie];
    sp_spread spread = { .model = model, .tie = tie, .members = members };
    double motion[6];

    for (int c = 0; c < SP_FREEDOMS; c++) {
        sp_form load = sp_form_of_freedom(model, given->node, c);
        if (given->components >> c & 1 && !sp_spread_fit(&spread, &load, motion, err))
            return c;
    }
    return -1;
}

/* A member, with what it must share with others to cover a side together. */
typedef struct {
    int tie, components, frame;
    double weight;
    int member;
} entry;

typedef struct {
    sp_ties *ties;
    sp_holds marks; /* `components` is all translations at the nodes of the kin in hand */
    bool *on_side;  /* for each node */
    sp_ints sides;
    sp_error *err;
} cover;

static int by_kin(const void *a, const void *b)
{
    const entry *p = a, *q = b;

    if (p->tie != q->tie)
        return sp_compare_ints(&p->tie, &q->tie);
    if (p->components != q->components)
        return sp_compare_ints(&p->components, &q->components);
    if (p->frame != q->frame)
        return sp_compare_ints(&p->frame, &q->frame);
    return (p->weight > q->weight) - (p->weight < q->weight);
}

static bool is_completed_by(const cover *c, int side, int node)
{
    const sp_topology *topology = &c->marks.domain->topology;
    sp_piece piece = sp_entity_piece(topology, side);
    int nodes[SP_NODES_MAX], count = sp_piece_nodes(topology, &piece, nodes);

    for (int i = 0; i < count; i++)
        if (nodes[i] >= 0 && !c->marks.components[nodes[i]])
            return false;
    return sp_piece_has(&piece, topology->site[node]);
}

/* A side is listed when the last of its nodes has been marked. */
static void list_sides_at(cover *c, int node)
{
    const sp_topology *topology = &c->marks.domain->topology;
    int site = topology->site[node];

    for (int k = 0; site >= 0 && k < sp_groups_size(&topology->elements, site); k++) {
        int element = sp_groups_items(&topology->elements, site)[k];
        for (int side = 0; side < sp_mesh_shape(topology->mesh, element)->sides; side++) {
            int entity = sp_topology_side(topology, element, side);
            if (sp_topology_is_boundary(topology, entity) && is_completed_by(c, entity, node))
                SP_PUSH(&c->sides, c->err, entity);
        }
    }
}

/* Mark the nodes of the sides, and return their area. */
static double measure_sides(const cover *c)
{
    const sp_domain *domain = c->marks.domain;
    int nodes[SP_NODES_MAX];
    double area = 0;

    for (int k = 0; k < c->sides.count; k++) {
        sp_piece piece = sp_entity_piece(&domain->topology, c->sides.at[k]);
        area += sp_piece_measure(&domain->geometry, &piece, c->err);
        for (int i = 0, count = sp_piece_nodes(&domain->topology, &piece, nodes); i < count; i++)
            if (nodes[i] >= 0)
                c->on_side[nodes[i]] = true;
    }
    return area;
}

static void store_sides(const cover *c, const entry *kin, double weight)
{
    const sp_topology *topology = &c->marks.domain->topology;

    for (int k = 0; k < c->sides.count; k++) {
        int element = sp_groups_items(&topology->elements, c->sides.at[k])[0];
        int side = sp_topology_local(topology, element, c->sides.at[k]) -
                   sp_mesh_shape(topology->mesh, element)->first_side;
        SP_PUSH(&c->ties->sides, c->err,
                (sp_tied_side){ kin->tie, element, side, kin->frame, kin->components, weight });
    }
}

static void find_sides(cover *c, const entry *kin, int count)
{
    c->sides.count = 0;
    for (int i = 0; i < count; i++) {
        int node = c->ties->members.at[kin[i].member].node;
        if (c->marks.components[node]) /* it is named twice */
            continue;
        c->marks.components[node] = SP_TRANSLATIONS;
        list_sides_at(c, node);
    }
    sp_sort(c->sides.at, (size_t)c->sides.count, sizeof *c->sides.at, sp_compare_ints);
    if (c->sides.count > 0)
        sp_drop_joins(&c->marks, (sp_direction){ 0 }, &c->sides, c->err);
}

static void cover_kin(cover *c, const entry *kin, int count)
{
    sp_member *members = c->ties->members.at;
    double weight = 0;

    find_sides(c, kin, count);
    double area = measure_sides(c);
    for (int i = 0; i < count; i++) {
        sp_member *member = &members[kin[i].member];
        member->covered = c->on_side[member->node];
        weight += member->covered * member->weight;
    }
    for (int i = 0; i < count; i++) {
        int node = members[kin[i].member].node;
        c->marks.components[node] = 0;
        c->on_side[node] = false;
    }
    if (area > 0)
        store_sides(c, kin, weight / area);
}

sp_status sp_spread_cover(sp_model *model, sp_error *err)
{
    size_t nodes = (size_t)model->mesh.nodes.count;
    sp_domain domain = { 0 };
    cover c = { &model->ties,
                { &domain, .components = sp_alloc_ints(nodes, 0, err) },
                sp_alloc(nodes, sizeof(bool), err),
                .err = err };
    SP_LIST(entry) entries = { 0 };

    for (int i = 0; i < model->ties.members.count; i++) {
        const sp_member *m = &model->ties.members.at[i];
        int frame = m->components == SP_TRANSLATIONS ? 0 : model->mesh.nodes.at[m->node].frame;
        if (model->ties.all.at[m->tie].kind == SP_SPREAD_TIE && m->components <= SP_TRANSLATIONS)
            SP_PUSH(&entries, err, (entry){ m->tie, m->components, frame, m->weight, i });
    }
    sp_sort(entries.at, (size_t)entries.count, sizeof *entries.at, by_kin);
    if (entries.count > 0)
        sp_domain_open(model, &domain, err);
    for (int first = 0, end = 0; err->status == SP_OK && first < entries.count; first = end) {
        while (end < entries.count && by_kin(&entries.at[first], &entries.at[end]) == 0)
            end++;
        cover_kin(&c, entries.at + first, end - first);
    }
    sp_domain_close(&domain);
    free(entries.at);
    free(c.marks.components);
    free(c.on_side);
    free(c.sides.at);
    return err->status;
}

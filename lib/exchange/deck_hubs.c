/* Loads on grids that ties give freedoms to, concentrated masses, and the list of those grids. */
#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"
#include "exchange/deck_ties.h"

void sp_deck_load_node(sp_deck *deck, sp_card *card, sp_hub_load load)
{
    sp_force force = { .subcase = load.subcase, .node = load.node };

    if (!sp_deck_ok(deck))
        return;
    if (deck->attached[load.node] && sp_norm(load.force) > 0) {
        sp_copy(load.force, force.force);
        sp_copy((double[3]){ 0 }, load.force);
        SP_PUSH(&deck->model->cases.forces, deck->err, force);
    }
    if (sp_norm(load.force) == 0 && sp_norm(load.moment) == 0)
        return;
    if (deck->turning[load.node] == SP_CANNOT_TURN) {
        sp_deck_omit_card(deck, card,
                          deck->attached[load.node] ? " that would turn a grid of a solid"
                                                    : " on a grid that no solid holds");
        return;
    }
    deck->turning[load.node] = SP_IS_HUB;
    SP_PUSH(&deck->model->ties.loads, deck->err, load);
}

/* In the basic system. */
typedef struct {
    int node;
    double mass, offset[3];
    double second_moment[3][3]; /* the integral of r r' dm about its centre */
} lump;

/* I11 I21 I22 I31 I32 I33, whose products are the integrals themselves. The second moment is
 * trace(I) / 2 - I, for the tensor I that has them negated. */
static void read_inertia(const sp_deck *deck, const sp_card *card, double axes[3][3], lump *out)
{
    double own[3][3], half_trace = 0;

    for (int i = 0, at = 8; i < 3; i++)
        for (int j = 0; j <= i; j++)
            own[i][j] = own[j][i] = sp_card_real_or(deck, card, at++, "an inertia", 0);
    for (int i = 0; i < 3; i++)
        half_trace += own[i][i] / 2;
    for (int i = 0; i < 3; i++)
        own[i][i] = half_trace - own[i][i];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++)
                sp_add_scaled(deck->mass_factor * own[i][j] * axes[i][k], axes[j],
                              out->second_moment[k]);
}

/* CONM2 EID G CID M X1 X2 X3 _ / I11 ... With a CID of -1, X is the centre in the basic system. */
static lump read_lump(const sp_deck *deck, const sp_card *card)
{
    sp_entry system = sp_bulk_field(&deck->bulk, card, 2);
    bool absolute = system.kind == SP_ENTRY_INTEGER && system.number == -1;
    int frame = absolute ? 0 : sp_card_frame(deck, card, 2, "CID");
    lump out = { .node = sp_card_node(deck, card, 1, "G"),
                 .mass = deck->mass_factor * sp_card_real_or(deck, card, 3, "M", 0) };
    double components[3], axes[3][3];

    sp_card_vector(deck, card, 4, 'X', components);
    if (!sp_deck_ok(deck))
        return out;
    const double *x = deck->model->mesh.nodes.at[out.node].x;
    sp_frame_directions(&deck->model->frames.at[frame], x, axes);
    for (int i = 0; i < 3; i++)
        sp_add_scaled(components[i] - (absolute ? x[i] : 0), axes[i], out.offset);
    if (absolute && sp_norm(out.offset) < 1e-6 * sp_norm(x)) /* the grid's own place, rounded */
        sp_copy((double[3]){ 0 }, out.offset);
    read_inertia(deck, card, axes, &out);
    return out;
}

/* Under the body force B x + c, the moment about the centre is the integral of r x B r dm. */
static sp_hub_load weigh(const sp_model *model, const lump *m, int subcase)
{
    const sp_subcase *given = &model->cases.subcases.at[subcase];
    sp_hub_load load = { .subcase = subcase, .node = m->node };
    double centre[3];

    sp_copy(model->mesh.nodes.at[m->node].x, centre);
    sp_add_scaled(1, m->offset, centre);
    for (int i = 0; i < 3; i++)
        load.force[i] = m->mass * (sp_dot(given->body[i], centre) + given->body[i][3]);
    sp_cross(m->offset, load.force, load.moment);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        load.moment[i] += sp_dot(m->second_moment[j], given->body[k]) -
                          sp_dot(m->second_moment[k], given->body[j]);
    }
    return load;
}

void sp_deck_read_masses(sp_deck *deck)
{
    int subcases = deck->model->cases.subcases.count;
    sp_index masses = { 0 };

    if (deck->has_body_load)
        sp_deck_index_kind(deck, SP_CARD_CONM2, &masses);
    for (int i = 0; i < masses.entries.count && sp_deck_ok(deck); i++) {
        sp_card *card = masses.entries.at[i].card;
        lump m = read_lump(deck, card);
        sp_deck_expand(deck, card->place, (double)subcases * sizeof(sp_hub_load));
        for (int s = 0; s < subcases && sp_deck_ok(deck); s++)
            sp_deck_load_node(deck, card, weigh(deck->model, &m, s));
    }
    sp_index_free(&masses);
}

void sp_deck_list_hubs(sp_deck *deck)
{
    double low[3], high[3];

    sp_mesh_bounds(&deck->model->mesh, low, high);
    for (int node = 0; node < deck->model->mesh.nodes.count; node++)
        if (deck->turning[node] == SP_IS_HUB)
            SP_PUSH(&deck->model->ties.hubs, deck->err, (sp_hub){ node, sp_distance(low, high) });
}

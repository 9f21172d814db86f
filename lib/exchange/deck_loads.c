/* Load sets, flattened for each subcase; forces at grids, and body loads. */
#include "exchange/deck_loads.h"

#include "base/vector.h"
#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"
#include "exchange/deck_ties.h"

enum { NESTING_MAX = 16 };

static const double *position(const sp_deck *deck, int node)
{
    return deck->model->mesh.nodes.at[node].x;
}

/* MOMENT, MOMENT1 and MOMENT2 are laid out as the FORCE cards are. */
static void add_force(sp_deck *deck, const sp_load *load, int node, double size,
                      const double direction[3])
{
    sp_hub_load sum = { .subcase = load->subcase, .node = node };

    sp_add_scaled(load->scale * size, direction,
                  load->card->name[0] == 'M' ? sum.moment : sum.force);
    sp_deck_load_node(deck, load->card, sum);
}

/* The three components that `size` multiplies; they are not normalised. */
static void read_direction(const sp_deck *deck, const sp_card *card, int at, char letter,
                           double size, double components[3])
{
    sp_card_vector(deck, card, at, letter, components);
    if (size != 0 && sp_norm(components) == 0)
        sp_card_fail(deck, card, at, "it has a size but no direction; give %c1, %c2 or %c3", letter,
                     letter, letter);
}

/* FORCE SID G CID F N1 N2 N3 */
static void apply_force(sp_deck *deck, const sp_load *load)
{
    double components[3], direction[3];
    int node = sp_card_node(deck, load->card, 1, "G");
    int frame = sp_card_frame(deck, load->card, 2, "CID");
    double size = sp_card_real(deck, load->card, 3, "F");

    read_direction(deck, load->card, 4, 'N', size, components);
    if (!sp_deck_ok(deck))
        return;
    sp_frame_vector(&deck->model->frames.at[frame], position(deck, node), components, direction);
    add_force(deck, load, node, size, direction);
}

/* From the grid in field `at` to that in the next. */
static void read_span(const sp_deck *deck, const sp_card *card, int at, double span[3])
{
    int from = sp_card_node(deck, card, at, "a grid");
    int to = sp_card_node(deck, card, at + 1, "a grid");

    if (sp_deck_ok(deck))
        sp_subtract(position(deck, to), position(deck, from), span);
}

/* FORCE1 SID G F G1 G2, and FORCE2 SID G F G1 G2 G3 G4 */
static void apply_aimed_force(sp_deck *deck, const sp_load *load)
{
    double first[3] = { 0 }, second[3] = { 0 }, direction[3];
    int node = sp_card_node(deck, load->card, 1, "G");
    double size = sp_card_real(deck, load->card, 2, "F");

    read_span(deck, load->card, 3, first);
    sp_copy(first, direction);
    if (load->card->kind == SP_CARD_FORCE2) {
        read_span(deck, load->card, 5, second);
        sp_cross(first, second, direction);
    }
    if (sp_normalise(direction) <= 1e-12 * sp_norm(first) * sp_norm(second))
        sp_card_fail(deck, load->card, 3, "its grids give no direction; choose others");
    add_force(deck, load, node, size, direction);
}

/* PLOAD SID P G1 G2 G3 G4. Each triangle gives a third of its load to each corner, and a
 * quadrilateral is the mean of its two triangulations. */
static void apply_pload(sp_deck *deck, const sp_load *load)
{
    double pressure = sp_card_real(deck, load->card, 1, "P");
    int corners = sp_card_optional_id(deck, load->card, 5, "G4") ? 4 : 3, node[4];
    double share[4][3] = { { 0 } };

    for (int i = 0; i < corners; i++)
        node[i] = sp_card_node(deck, load->card, 2 + i, "a grid");
    for (int i = 0; i < corners && sp_deck_ok(deck); i++) {
        double a[3], b[3], twice_area[3];
        sp_subtract(position(deck, node[(i + 1) % corners]), position(deck, node[i]), a);
        sp_subtract(position(deck, node[(i + 2) % corners]), position(deck, node[i]), b);
        sp_cross(a, b, twice_area);
        /* Going round covers a triangle three times, and a quadrilateral twice. */
        for (int j = 0; j < 3; j++)
            sp_add_scaled(corners == 3 ? 1.0 / 18 : 1.0 / 12, twice_area, share[(i + j) % corners]);
    }
    for (int i = 0; i < corners; i++)
        add_force(deck, load, node[i], pressure, share[i]);
}

/* The basic components of a vector given along a frame's x, y and z. */
static void along_axes(const sp_frame *frame, const double components[3], double vector[3])
{
    sp_frame rectangular = *frame;

    rectangular.kind = SP_RECTANGULAR;
    sp_frame_vector(&rectangular, frame->origin, components, vector);
}

/* GRAV SID CID A N1 N2 N3 */
static void apply_gravity(sp_deck *deck, const sp_load *load)
{
    double components[3], direction[3];
    int frame = sp_card_frame(deck, load->card, 1, "CID");
    double size = sp_card_real(deck, load->card, 2, "A");

    read_direction(deck, load->card, 3, 'N', size, components);
    if (frame > 0 && deck->model->frames.at[frame].kind != SP_RECTANGULAR)
        sp_card_fail(deck, load->card, 1, "CID is curvilinear; give gravity in a CORD2R system");
    if (!sp_deck_ok(deck))
        return;
    along_axes(&deck->model->frames.at[frame], components, direction);
    for (int i = 0; i < 3; i++)
        deck->model->cases.subcases.at[load->subcase].body[i][3] +=
            load->scale * size * direction[i];
    deck->has_body_load = true;
}

/* RFORCE SID G CID A R1 R2 R3 METHOD RACC. With w = 2 pi A R and a = 2 pi RACC R, the force per
 * unit mass at r from the grid is (w x r) x w + a x r. */
static void apply_spin(sp_deck *deck, const sp_load *load)
{
    const sp_card *card = load->card;
    double components[3], axis[3];
    int node = sp_card_optional_id(deck, card, 1, "G") ? sp_card_node(deck, card, 1, "G") : -1;
    int frame = sp_card_frame(deck, card, 2, "CID");
    double speed = 2 * SP_PI * sp_card_real_or(deck, card, 3, "A", 0);
    double acceleration = 2 * SP_PI * sp_card_real_or(deck, card, 8, "RACC", 0);

    read_direction(deck, card, 4, 'R', hypot(speed, acceleration), components);
    if (!sp_deck_ok(deck))
        return;
    along_axes(&deck->model->frames.at[frame], components, axis);
    const double *centre = node < 0 ? sp_basic_frame.origin : position(deck, node);
    double(*body)[4] = deck->model->cases.subcases.at[load->subcase].body;
    for (int j = 0; j < 3; j++) {
        double tangent[3], outward[3];
        sp_cross(axis, sp_basic_frame.axes[j], tangent);
        sp_cross(tangent, axis, outward);
        for (int i = 0; i < 3; i++) {
            double slope = load->scale * (speed * speed * outward[i] + acceleration * tangent[i]);
            body[i][j] += slope;
            body[i][3] -= slope * centre[j];
        }
    }
    deck->has_body_load = true;
}

static void apply_set(sp_deck *deck, sp_set set, sp_load load, int depth);

/* LOAD SID S S1 L1 S2 L2 ... */
static void apply_combination(sp_deck *deck, const sp_load *load, int depth)
{
    const sp_card *card = load->card;
    double overall = load->scale * sp_card_real(deck, card, 1, "S");

    if (depth == NESTING_MAX)
        sp_card_fail(deck, card, 0, "it contains itself, or nests past the limit of %d; flatten it",
                     NESTING_MAX);
    for (int at = 2; at < card->count && sp_deck_ok(deck); at += 2) {
        if (sp_card_is_blank(deck, card, at) && sp_card_is_blank(deck, card, at + 1))
            continue;
        sp_load part = { .subcase = load->subcase,
                         .scale = overall * sp_card_real(deck, card, at, "a factor") };
        apply_set(deck, sp_card_select(deck, card, at + 1), part, depth + 1);
    }
}

/* Programs disagree on which of two meanings of an id wins. */
static void check_combination_is_alone(const sp_deck *deck, sp_set set, const sp_card *card)
{
    for (int i = 0; i < set.count; i++)
        if (set.at[i].card != card && set.at[i].card->kind != SP_CARD_SPCD)
            sp_card_fail(deck, card, 0, "a %s has the same set id; give the LOAD one of its own",
                         set.at[i].card->name);
}

static void apply_set(sp_deck *deck, sp_set set, sp_load load, int depth)
{
    for (int i = 0; i < set.count && sp_deck_ok(deck); i++) {
        load.card = set.at[i].card;
        switch (load.card->kind) {
        case SP_CARD_FORCE:
            apply_force(deck, &load);
            break;
        case SP_CARD_FORCE1:
        case SP_CARD_FORCE2:
            apply_aimed_force(deck, &load);
            break;
        case SP_CARD_PLOAD:
            apply_pload(deck, &load);
            break;
        case SP_CARD_PLOAD4:
            sp_deck_apply_pload4(deck, &load);
            break;
        case SP_CARD_GRAV:
            apply_gravity(deck, &load);
            break;
        case SP_CARD_RFORCE:
            apply_spin(deck, &load);
            break;
        case SP_CARD_LOAD:
            check_combination_is_alone(deck, set, load.card);
            apply_combination(deck, &load, depth);
            break;
        case SP_CARD_SPCD: /* read with the supports */
            if (depth > 0)
                sp_card_fail(deck, load.card, 0,
                             "a LOAD card does not pass an SPCD on; give the SPCD the set id "
                             "that the subcase selects");
            break;
        default:
            sp_deck_omit_card(deck, load.card, "");
        }
    }
}

void sp_deck_read_loads(sp_deck *deck)
{
    for (int i = 0; i < deck->requests.count; i++) {
        const sp_request *request = &deck->requests.at[i];
        for (int j = 0; j < request->terms && sp_deck_ok(deck); j++) {
            sp_summand term = deck->terms.at[request->first_term + j];
            sp_selection selection = deck->requests.at[term.request].selected[SP_LOAD_SET];
            if (term.weight != 0)
                apply_set(deck, sp_deck_select(deck, SP_LOAD_SET, selection),
                          (sp_load){ .subcase = i, .scale = term.weight }, 0);
        }
    }
}

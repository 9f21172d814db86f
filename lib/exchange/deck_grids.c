/* Grids and coordinate systems, together because each can be defined by the other. */
#include <stdlib.h>

#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"

enum { GRID_CP = 1, GRID_X = 2, GRID_CD = 5 };
enum { CHAIN_MAX = 1000 };

typedef enum { UNSEEN, RESOLVING, RESOLVED } progress;

typedef struct {
    sp_deck *deck;
    progress *frames; /* for each frame of the model */
    int depth;
} resolver;

static const sp_frame *resolve_frame(resolver *state, int frame);

const sp_card *sp_deck_grid_card(const sp_deck *deck, int node, int at)
{
    const sp_card *card = deck->grids.entries.at[node].card;

    return deck->grid_defaults && sp_card_is_blank(deck, card, at) ? deck->grid_defaults : card;
}

/* The basic position of the three coordinates from field `at`, which are in `frame`. */
static void read_point(resolver *state, const sp_card *card, int at, char letter, int frame,
                       double x[3])
{
    double coordinates[3];

    sp_card_vector(state->deck, card, at, letter, coordinates);
    sp_frame_position(resolve_frame(state, frame), coordinates, x);
}

static void locate_grid(resolver *state, int node, double x[3])
{
    const sp_deck *deck = state->deck;
    int frame = sp_card_frame(deck, sp_deck_grid_card(deck, node, GRID_CP), GRID_CP, "CP");

    read_point(state, deck->grids.entries.at[node].card, GRID_X, 'X', frame, x);
}

static void define_frame(resolver *state, const sp_index_entry *entry, sp_frame *frame)
{
    const sp_deck *deck = state->deck;
    const sp_card *card = entry->card;
    double points[3][3] = { { 0 } };

    frame->id = entry->id;
    frame->kind = card->name[5] == 'R'   ? SP_RECTANGULAR
                  : card->name[5] == 'C' ? SP_CYLINDRICAL
                                         : SP_SPHERICAL;
    for (int i = 0; i < 3; i++) {
        if (card->kind == SP_CARD_CORD2) {
            int reference = sp_card_frame(deck, card, 1, "RID");
            read_point(state, card, 2 + 3 * i, "ABC"[i], reference, points[i]);
        } else {
            int node = sp_card_node(deck, card, entry->field + 1 + i, "a grid");
            if (node >= 0)
                locate_grid(state, node, points[i]);
        }
    }
    if (!sp_frame_from_points(frame, points[0], points[1], points[2]))
        sp_card_fail(deck, card, entry->field,
                     "its three points lie on one line; move the third off the z axis");
}

/* After a failure, the basic system. */
static const sp_frame *resolve_frame(resolver *state, int frame)
{
    sp_deck *deck = state->deck;

    if (frame <= 0 || !sp_deck_ok(deck))
        return &sp_basic_frame;
    const sp_index_entry *entry = &deck->frames.entries.at[frame - 1];
    if (state->frames[frame] == RESOLVING) {
        sp_card_fail(deck, entry->card, entry->field,
                     "coordinate system %d is defined in terms of itself; break the loop",
                     entry->id);
    } else if (state->frames[frame] == UNSEEN && state->depth == CHAIN_MAX) {
        sp_card_fail(deck, entry->card, entry->field,
                     "a chain of coordinate systems is past the limit of %d; shorten it",
                     CHAIN_MAX);
    } else if (state->frames[frame] == UNSEEN) {
        state->frames[frame] = RESOLVING;
        state->depth++;
        define_frame(state, entry, &deck->model->frames.at[frame]);
        state->depth--;
        state->frames[frame] = RESOLVED;
    }
    return &deck->model->frames.at[frame];
}

static void index_frames_and_defaults(sp_deck *deck)
{
    enum { SECOND_SYSTEM = 4 };

    for (int i = 0; i < deck->bulk.cards.count; i++) {
        sp_card *card = &deck->bulk.cards.at[i];
        if (card->kind == SP_CARD_CORD1)
            sp_card_enter(deck, card, 0, &deck->frames);
        if (card->kind == SP_CARD_CORD1 && card->count > SECOND_SYSTEM)
            sp_card_enter(deck, card, SECOND_SYSTEM, &deck->frames);
        if (card->kind == SP_CARD_GRDSET && deck->grid_defaults)
            sp_card_fail(deck, card, 0, "a deck may have only one; merge them");
        if (card->kind == SP_CARD_GRDSET)
            deck->grid_defaults = card;
    }
    sp_deck_index_kind(deck, SP_CARD_CORD2, &deck->frames);
}

static void read_grid(resolver *state, int index)
{
    sp_deck *deck = state->deck;
    sp_node *node = &deck->model->mesh.nodes.at[index];
    const sp_card *card = sp_deck_grid_card(deck, index, GRID_CD);
    sp_entry frame = sp_bulk_field(&deck->bulk, card, GRID_CD);

    node->id = deck->grids.entries.at[index].id;
    locate_grid(state, index, node->x);
    if (frame.kind == SP_ENTRY_INTEGER && frame.number == -1)
        sp_deck_omit_card(deck, deck->grids.entries.at[index].card, " of a fluid");
    else
        node->frame = sp_card_frame(deck, card, GRID_CD, "CD");
}

void sp_deck_read_grids(sp_deck *deck)
{
    sp_model *model = deck->model;
    resolver state = { .deck = deck };

    sp_deck_index_kind(deck, SP_CARD_GRID, &deck->grids);
    index_frames_and_defaults(deck);
    SP_RESIZE(&model->mesh.nodes, (size_t)deck->grids.entries.count, deck->err);
    if (SP_RESIZE(&model->frames, (size_t)deck->frames.entries.count + 1, deck->err) == SP_OK)
        model->frames.at[0] = sp_basic_frame;
    state.frames = sp_alloc((size_t)model->frames.count, sizeof *state.frames, deck->err);
    for (int frame = 1; frame < model->frames.count; frame++)
        resolve_frame(&state, frame);
    for (int node = 0; node < model->mesh.nodes.count && sp_deck_ok(deck); node++)
        read_grid(&state, node);
    free(state.frames);
}

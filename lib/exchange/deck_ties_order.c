/* Which tie sets which freedom, and the order that follows: a depth-first search, with a stack of
 * its own because chains may be long. */
#include "exchange/deck_card.h"
#include "exchange/deck_sets.h"
#include "exchange/deck_ties.h"

typedef enum { UNSEEN, OPEN, PLACED } progress;

typedef struct {
    sp_deck *deck;
    const sp_ties *ties;
    const unsigned char *held;
    int *setter;          /* for each freedom of each node: its tie, or -1 */
    unsigned char *state; /* progress, for each tie */
    sp_ints stack;
} sorter;

static const sp_card *card_of(const sorter *s, int tie)
{
    return &s->deck->bulk.cards.at[s->deck->tie_cards.at[tie]];
}

/* Rigid elements on one independent grid say the same of a grid that they share. */
static bool say_the_same(const sp_tie *a, const sp_tie *b)
{
    return a->kind == SP_RIGID_TIE && b->kind == SP_RIGID_TIE && a->node == b->node;
}

static void claim(const sorter *s, int tie, int node, int components)
{
    const sp_deck *deck = s->deck;
    int id = deck->model->mesh.nodes.at[node].id;

    for (int c = 0; c < SP_FREEDOMS; c++) {
        int *setter = &s->setter[SP_FREEDOMS * (size_t)node + (size_t)c];
        if (!(components >> c & 1))
            continue;
        if (s->held[node] >> c & 1)
            sp_card_fail(deck, card_of(s, tie), 0,
                         "component %d of grid %d is dependent, and is supported too; remove the "
                         "support, or put it on an independent grid",
                         c + 1, id);
        if (*setter >= 0 && !say_the_same(&s->ties->all.at[tie], &s->ties->all.at[*setter]))
            sp_card_fail(deck, card_of(s, tie), 0,
                         "component %d of grid %d is already dependent in the %s at %s; make it "
                         "dependent in only one",
                         c + 1, id, card_of(s, *setter)->name,
                         sp_source_locate(&deck->source, card_of(s, *setter)->place).text);
        *setter = tie;
    }
}

static void claim_dependents(const sorter *s, int tie)
{
    const sp_tie *given = &s->ties->all.at[tie];
    const sp_groups *members = &s->deck->tie_members;

    if (!card_of(s, tie)->omitted)
        claim(s, tie, given->node, given->components);
    for (int k = members->start[tie]; given->kind == SP_RIGID_TIE && k < members->start[tie + 1];
         k++) {
        const sp_member *member = &s->ties->members.at[members->item[k]];
        claim(s, tie, member->node, member->components);
    }
}

static void stack_setters(sorter *s, int tie, int node, int components)
{
    for (int c = 0; c < SP_FREEDOMS; c++) {
        int setter = components >> c & 1 ? s->setter[SP_FREEDOMS * (size_t)node + (size_t)c] : -1;
        if (setter >= 0 && s->state[setter] == OPEN)
            sp_card_fail(s->deck, card_of(s, tie), 0,
                         "component %d of grid %d depends on itself, through this card; break "
                         "the loop",
                         c + 1, s->deck->model->mesh.nodes.at[node].id);
        if (setter >= 0 && s->state[setter] == UNSEEN)
            SP_PUSH(&s->stack, s->deck->err, setter);
    }
}

static void open_tie(sorter *s, int tie)
{
    const sp_tie *given = &s->ties->all.at[tie];
    const sp_groups *members = &s->deck->tie_members;

    s->state[tie] = OPEN;
    if (given->kind == SP_RIGID_TIE) {
        stack_setters(s, tie, given->node, SP_TRANSLATIONS | SP_ROTATIONS);
        return;
    }
    for (int k = members->start[tie]; k < members->start[tie + 1]; k++) {
        const sp_member *member = &s->ties->members.at[members->item[k]];
        stack_setters(s, tie, member->node, member->components);
    }
}

void sp_deck_order_ties(sp_deck *deck, const unsigned char *held, sp_ints *ties)
{
    if (ties->count == 0 ||
        !sp_deck_expand(deck, deck->requests.at->place,
                        (double)(ties->count + deck->model->ties.members.count) * sizeof(int)))
        return;
    sorter s = { deck, &deck->model->ties, held,
                 sp_alloc_ints(SP_FREEDOMS * (size_t)deck->model->mesh.nodes.count, -1, deck->err),
                 .state = sp_alloc((size_t)deck->model->ties.all.count, 1, deck->err) };
    for (int i = 0; i < ties->count && sp_deck_ok(deck); i++)
        claim_dependents(&s, ties->at[i]);
    for (; ties->count > 0; ties->count--)
        SP_PUSH(&s.stack, deck->err, ties->at[ties->count - 1]);
    while (s.stack.count > 0 && sp_deck_ok(deck)) {
        int tie = s.stack.at[s.stack.count - 1];
        if (s.state[tie] == UNSEEN) {
            open_tie(&s, tie);
            continue;
        }
        if (s.state[tie] == OPEN)
            SP_PUSH(ties, deck->err, tie);
        s.state[tie] = PLACED;
        s.stack.count--;
    }
    free(s.setter);
    free(s.state);
    free(s.stack.at);
}

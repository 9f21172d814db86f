#include "exchange/deck_omissions.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { KINDS_MAX = 200, LIST_SIZE = 800 };

/* Returns the row of its kind. */
static int tally(sp_deck *deck, sp_omissions *list, sp_omission one)
{
    if (list->count > KINDS_MAX)
        snprintf(one.name, sizeof one.name, "others");
    for (int i = list->count - 1; i >= 0; i--)
        if (strcmp(list->at[i].name, one.name) == 0) {
            list->at[i].count++;
            if (one.place < list->at[i].place)
                list->at[i].place = one.place;
            if (one.reach > list->at[i].reach)
                list->at[i].reach = one.reach;
            return i;
        }
    SP_PUSH(list, deck->err, one);
    return list->count - 1;
}

void sp_deck_omit(sp_deck *deck, int place, const char *format, ...)
{
    sp_omission one = { .count = 1, .place = place, .reach = SP_ANYWHERE };
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(one.name, sizeof one.name, format, arguments);
    va_end(arguments);
    tally(deck, &deck->omitted, one);
}

void sp_deck_ignore(sp_deck *deck, int place, const char *format, ...)
{
    sp_omission one = { .count = 1, .place = place };
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(one.name, sizeof one.name, format, arguments);
    va_end(arguments);
    tally(deck, &deck->ignored, one);
}

void sp_deck_omit_contact(sp_deck *deck, int place, const char *name)
{
    sp_omission one = { .count = 1, .place = place, .reach = SP_ON_CONTACT_REGIONS };

    snprintf(one.name, sizeof one.name, "%s", name);
    tally(deck, &deck->omitted, one);
}

void sp_deck_omit_card(sp_deck *deck, sp_card *card, const char *detail)
{
    sp_omission one = { .count = 1, .place = card->place, .reach = SP_AT_ITS_GRIDS };

    if (card->omitted)
        return;
    snprintf(one.name, sizeof one.name, "%s%s%s",
             card->kind == SP_CARD_UNKNOWN ? "unknown card " : "", card->name, detail);
    card->omission = (unsigned char)tally(deck, &deck->omitted, one);
    card->omitted = true;
}

int sp_deck_omit_kind(sp_deck *deck, sp_card_kind kind)
{
    int count = 0;

    for (int i = 0; i < deck->bulk.cards.count; i++)
        if (deck->bulk.cards.at[i].kind == kind) {
            sp_deck_omit_card(deck, &deck->bulk.cards.at[i], "");
            count++;
        }
    return count;
}

bool sp_deck_forgives(const sp_deck *deck)
{
    return deck->partial || deck->omitted.count > 0;
}

/* As many kinds as fit in a message. */
static void list_omissions(const sp_deck *deck, char text[LIST_SIZE])
{
    enum { ROOM_FOR_THE_REST = 32 };
    size_t used = 0;

    for (int i = 0; i < deck->omitted.count; i++) {
        const sp_omission *one = &deck->omitted.at[i];
        size_t room = LIST_SIZE - ROOM_FOR_THE_REST - used;
        size_t length = (size_t)snprintf(text + used, room, "%s%s (%d, %s%s)", i ? ", " : "",
                                         one->name, one->count, one->count > 1 ? "first " : "",
                                         sp_source_locate(&deck->source, one->place).text);
        if (length >= room) {
            snprintf(text + used, ROOM_FOR_THE_REST, " and %d more (see -v)",
                     deck->omitted.count - i);
            return;
        }
        used += length;
    }
}

static void detail(const sp_deck *deck, const char *verdict, const sp_omissions *list)
{
    for (int i = 0; i < list->count; i++)
        sp_say(deck->err, SP_DETAIL, "%s: %s: %s (%d)",
               sp_source_locate(&deck->source, list->at[i].place).text, verdict, list->at[i].name,
               list->at[i].count);
}

void sp_deck_report_omissions(sp_deck *deck)
{
    char text[LIST_SIZE];

    for (int i = 0; i < deck->bulk.cards.count; i++) {
        const sp_card *card = &deck->bulk.cards.at[i];
        bool idle = card->kind == SP_CARD_CONM2 && !deck->has_body_load;
        if (idle || (card->kind >= SP_CARD_FIRST_UNREAD && !card->omitted))
            sp_deck_ignore(deck, card->place, "%s", card->name);
    }
    detail(deck, "no effect on the answer", &deck->ignored);
    detail(deck, "unsupported", &deck->omitted);
    if (deck->omitted.count == 0)
        return;
    list_omissions(deck, text);
    /* Missing materials alone need no mark: their placeholder is one, until mesh-apply ends it. */
    const sp_cases *cases = &deck->model->cases;
    deck->model->about.at->partial =
        deck->omitted.count > 1 || cases->materials.count == 0 || cases->materials.at->id != 0;
    if (deck->partial)
        sp_say(deck->err, SP_WARNING, "the model is partial; left out: %s", text);
    else
        sp_fail(deck->err, SP_EINPUT,
                "unsupported, and could change the answer: %s; remove them, or use --partial to "
                "read the rest as a model that cannot be solved whole",
                text);
}

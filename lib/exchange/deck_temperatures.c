/* TEMP and TEMPD, as loads and as the stress-free state. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "exchange/deck_card.h"
#include "exchange/deck_omissions.h"
#include "exchange/deck_sets.h"

typedef struct {
    sp_deck *deck;
    int nodes;
    double *given; /* by one set; NaN where it says nothing */
    double *sum;   /* over the sets of a subcase */
} temperature_reader;

static void assign(const sp_deck *deck, const sp_card *card, int at, double *temperature)
{
    double value = sp_card_real(deck, card, at, "T");

    if (!isnan(*temperature) && *temperature != value)
        sp_card_fail(deck, card, at, "the temperature is given as both %g and %g; keep one",
                     *temperature, value);
    *temperature = value;
}

/* TEMP SID G T G T G T */
static void read_temp(temperature_reader *reader, const sp_card *card)
{
    const sp_deck *deck = reader->deck;

    for (int at = 1; at < card->count; at += 2) {
        if (sp_card_is_blank(deck, card, at) && sp_card_is_blank(deck, card, at + 1))
            continue;
        int node = sp_card_node(deck, card, at, "G");
        if (node >= 0)
            assign(deck, card, at + 1, &reader->given[node]);
    }
}

/* Fill `given`, and return the set's default or NaN. */
static double read_set(temperature_reader *reader, sp_set set)
{
    double fallback = NAN;

    for (int node = 0; node < reader->nodes; node++)
        reader->given[node] = NAN;
    for (const sp_index_entry *entry = set.at; entry < set.at + set.count; entry++)
        if (entry->card->kind == SP_CARD_TEMP)
            read_temp(reader, entry->card);
        else if (entry->card->kind == SP_CARD_TEMPD)
            assign(reader->deck, entry->card, entry->field + 1, &fallback);
        else
            sp_deck_omit_card(reader->deck, entry->card, "");
    return fallback;
}

static void add_set(temperature_reader *reader, sp_selection selection, double weight)
{
    sp_deck *deck = reader->deck;
    sp_set set = sp_deck_select(deck, SP_TEMPERATURE_SET, selection);

    if (!sp_deck_expand(deck, selection.place, (double)reader->nodes * sizeof(sp_temperature)))
        return;
    double fallback = read_set(reader, set);
    for (int node = 0; node < reader->nodes && sp_deck_ok(deck); node++) {
        double value = isnan(reader->given[node]) ? fallback : reader->given[node];
        if (isnan(value) && deck->attached[node])
            sp_source_fail(&deck->source, selection.place,
                           "TEMPERATURE: set %d has no value for grid %d; add a TEMP or a TEMPD",
                           selection.set, deck->grids.entries.at[node].id);
        reader->sum[node] += weight * value;
    }
}

/* A weighted sum of temperatures holds the stress-free one `weight` times; take it out. */
static void subtract_reference(temperature_reader *reader, const sp_request *request, double weight)
{
    sp_deck *deck = reader->deck;
    const sp_cases *cases = &deck->model->cases;
    double reference = cases->materials.at[0].reference_temperature;

    if (deck->initial_temperature.set) {
        add_set(reader, deck->initial_temperature, -weight);
        return;
    }
    for (int node = 0; node < reader->nodes; node++)
        reader->sum[node] -= weight * reference;
    for (int i = 1; i < cases->materials.count && weight != 0; i++)
        if (cases->materials.at[i].reference_temperature != reference) {
            sp_deck_omit(deck, request->place, "SUBCOM of temperatures with several TREF");
            return;
        }
}

static void read_subcase(temperature_reader *reader, int index)
{
    sp_deck *deck = reader->deck;
    sp_cases *cases = &deck->model->cases;
    const sp_request *request = &deck->requests.at[index];
    int *thermal = &cases->subcases.at[index].thermal;
    double weight = 0;

    memset(reader->sum, 0, (size_t)reader->nodes * sizeof *reader->sum);
    for (int i = 0; i < request->terms; i++) {
        sp_summand term = deck->terms.at[request->first_term + i];
        sp_selection selection = deck->requests.at[term.request].selected[SP_TEMPERATURE_SET];
        if (selection.set && term.weight != 0) {
            add_set(reader, selection, term.weight);
            weight += term.weight;
            *thermal = SP_TEMPERATURE;
        }
    }
    if (*thermal && (weight != 1 || deck->initial_temperature.set)) {
        subtract_reference(reader, request, weight);
        *thermal = SP_TEMPERATURE_RISE;
    }
    for (int node = 0; *thermal && node < reader->nodes && sp_deck_ok(deck); node++)
        if (deck->attached[node])
            SP_PUSH(&cases->temperatures, deck->err,
                    (sp_temperature){ index, node, reader->sum[node] });
}

void sp_deck_read_temperatures(sp_deck *deck)
{
    temperature_reader reader = { .deck = deck, .nodes = deck->model->mesh.nodes.count };

    if (!deck->has_temperatures)
        return;
    reader.given = sp_alloc((size_t)reader.nodes, sizeof *reader.given, deck->err);
    reader.sum = sp_alloc((size_t)reader.nodes, sizeof *reader.sum, deck->err);
    for (int i = 0; i < deck->requests.count && sp_deck_ok(deck); i++)
        read_subcase(&reader, i);
    free(reader.given);
    free(reader.sum);
}

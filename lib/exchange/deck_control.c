/* The executive and case control sections. Their keywords differ, so they are read as one, and
 * either may be missing. */
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "exchange/deck_omissions.h"
#include "exchange/deck_statement.h"

enum { SUBCASES_MAX = 10000 };

typedef struct {
    sp_deck *deck;
    sp_request defaults;  /* the commands above the first subcase */
    sp_request discarded; /* those of a kind of subcase that is unsupported */
    sp_request *current;
    sp_command last; /* of the last line that began a statement */
    bool continued;  /* the last line ended with a comma */
    bool plotting;   /* inside OUTPUT(PLOT) or the like, which has a vocabulary of its own */
} control;

static void refuse(const control *state, const char *keyword, const char *fault)
{
    sp_source_fail(&state->deck->source, state->deck->source.place, "%s: %s", keyword, fault);
}

static int read_id(const control *state, const sp_statement *statement, int least)
{
    const char *value = statement->value;
    sp_entry id = sp_entry_parse(value, value + strlen(value), 0);

    if (id.kind == SP_ENTRY_INTEGER && id.number >= least && id.number < INT_MAX)
        return (int)id.number;
    refuse(state, statement->keyword, "give one positive integer, alone on the line");
    return 0;
}

static void open_request(control *state, int id, bool combines)
{
    sp_deck *deck = state->deck;
    sp_request request = state->defaults;

    request.id = id;
    request.place = deck->source.place;
    request.combines = combines;
    request.first_term = deck->terms.count;
    request.terms = !combines;
    if (deck->requests.count == SUBCASES_MAX)
        refuse(state, "SUBCASE", "past the limit of 10000 subcases; split the deck");
    for (int i = 0; i < deck->requests.count; i++)
        if (deck->requests.at[i].id == id)
            refuse(state, combines ? "SUBCOM" : "SUBCASE", "the id is used twice; renumber one");
    if (!combines)
        SP_PUSH(&deck->terms, deck->err, (sp_summand){ deck->requests.count, 1 });
    if (SP_PUSH(&deck->requests, deck->err, request) == SP_OK)
        state->current = &deck->requests.at[deck->requests.count - 1];
    state->plotting = false;
}

/* A subcase may override a default, but nothing may contradict its own level. */
static void select_set(control *state, const sp_statement *statement, sp_selection *selection,
                       int since)
{
    int set = read_id(state, statement, 0);

    if (selection->place > since && selection->set != set)
        refuse(state, statement->keyword, "another set is already selected; keep one command");
    *selection = (sp_selection){ set, state->deck->source.place };
}

static void select_in_subcase(control *state, const sp_statement *statement, sp_set_family family)
{
    select_set(state, statement, &state->current->selected[family], state->current->place);
}

static void select_temperature(control *state, const sp_statement *statement)
{
    state->deck->has_temperatures = true;
    if (!*statement->option || sp_abbreviates(statement->option, "LOAD BOTH"))
        select_in_subcase(state, statement, SP_TEMPERATURE_SET);
    else if (sp_abbreviates(statement->option, "INITIAL"))
        select_set(state, statement, &state->deck->initial_temperature, 0);
    else if (!sp_abbreviates(statement->option, "MATERIAL MAT"))
        refuse(state, statement->keyword, "the option is LOAD, INITIAL, MATERIAL or BOTH");
}

/* Glue is made once, before any load, and holds in every subcase. */
static void select_glue(control *state, const sp_statement *statement)
{
    sp_deck *deck = state->deck;

    if (!isdigit((unsigned char)*statement->value))
        sp_deck_omit(deck, deck->source.place, "command %s without a set", statement->keyword);
    else if (deck->requests.count > 1 && deck->glue.place == 0)
        refuse(state, statement->keyword, "glue holds in every subcase; move it above the first");
    else
        select_set(state, statement, &deck->glue, 0);
}

static void read_weights(control *state, const char *text)
{
    sp_deck *deck = state->deck;

    if (!state->current->combines)
        refuse(state, "SUBSEQ", "it belongs under a SUBCOM");
    for (sp_entry weight; sp_deck_ok(deck) && (weight = sp_take_value(&text, 0)).kind;) {
        if (weight.kind > SP_ENTRY_REAL || fabs(weight.number) > 1e38)
            refuse(state, "SUBSEQ", "give numbers, separated by commas");
        else if (SP_PUSH(&deck->terms, deck->err, (sp_summand){ 0, weight.number }) == SP_OK)
            state->current->terms++;
    }
}

static void check_solution(control *state, const sp_statement *statement)
{
    char first[SP_KEYWORD_SIZE], second[SP_KEYWORD_SIZE];

    sp_take_keyword(sp_take_keyword(statement->value, first), second);
    bool linear = strcmp(first, "LINEAR") == 0;
    if (!sp_abbreviates(linear ? second : first, "101 1 24 SESTATICS STATICS DISPLACEMENT") ||
        (!linear && *second))
        sp_deck_omit(state->deck, state->deck->source.place, "%s %s%s%s", statement->keyword, first,
                     *second ? " " : "", second);
}

static void read_parameter(control *state, const char *text)
{
    int place = state->deck->source.place;
    sp_entry name = sp_take_value(&text, place), value = sp_take_value(&text, place);

    if (state->current != &state->defaults && strcmp(sp_entry_show(&name).text, "WTMASS") == 0)
        refuse(state, "PARAM WTMASS", "it holds for the whole deck; move it above the subcases");
    sp_deck_set_parameter(state->deck, name, value);
}

static void obey(control *state, const sp_statement *statement)
{
    sp_deck *deck = state->deck;
    char *title = deck->model->about.at->title;

    switch (statement->command) {
    case SP_COMMAND_SUBCASE:
    case SP_COMMAND_SUBCOM:
        open_request(state, read_id(state, statement, 1), statement->command == SP_COMMAND_SUBCOM);
        break;
    case SP_COMMAND_SUBSEQ:
        if (state->current->combines && state->current->terms > 0)
            refuse(state, "SUBSEQ", "this SUBCOM already has one; keep one command");
        read_weights(state, statement->value);
        break;
    case SP_COMMAND_SPC:
        select_in_subcase(state, statement, SP_SUPPORT_SET);
        break;
    case SP_COMMAND_LOAD:
        select_in_subcase(state, statement, SP_LOAD_SET);
        break;
    case SP_COMMAND_TEMPERATURE:
        select_temperature(state, statement);
        break;
    case SP_COMMAND_MPC:
        select_in_subcase(state, statement, SP_EQUATION_SET);
        break;
    case SP_COMMAND_GLUE:
        select_glue(state, statement);
        break;
    case SP_COMMAND_TITLE:
        if (!*title)
            sp_deck_copy_utf8(statement->value, title, SP_LABEL_SIZE);
        break;
    case SP_COMMAND_SUBTITLE:
        sp_deck_copy_utf8(statement->value, state->current->subtitle, SP_LABEL_SIZE);
        break;
    case SP_COMMAND_LABEL:
        sp_deck_copy_utf8(statement->value, state->current->label, SP_LABEL_SIZE);
        break;
    case SP_COMMAND_SOLUTION:
        check_solution(state, statement);
        break;
    case SP_COMMAND_PARAM:
        read_parameter(state, statement->value);
        break;
    case SP_COMMAND_OUTPUT:
        state->plotting = *statement->option != '\0';
        break;
    case SP_COMMAND_OTHER_CASE:
        state->discarded = (sp_request){ 0 };
        state->current = &state->discarded;
        sp_deck_omit(deck, deck->source.place, "command %s", statement->keyword);
        break;
    case SP_COMMAND_UNKNOWN:
        if (strcmp(statement->keyword, "BCSET") == 0)
            sp_deck_omit_contact(deck, deck->source.place, "command BCSET");
        else if (!state->plotting)
            sp_deck_omit(deck, deck->source.place, "command %s",
                         *statement->keyword ? statement->keyword : "without a name");
        break;
    case SP_COMMAND_REMARK:
    case SP_COMMAND_HARMLESS:
        break;
    }
}

/* A final comma continues a list, but never swallows a command that matters. */
static bool continues_list(const control *state, const sp_statement *statement, const char *line)
{
    if (state->last != SP_COMMAND_SUBSEQ && state->last < SP_COMMAND_HARMLESS)
        return false;
    return statement->command == SP_COMMAND_UNKNOWN &&
           (state->continued || strchr("0123456789.-", *sp_skip_blanks(line)));
}

/* The last weight of a SUBSEQ scales the last SUBCASE before it, and so on backwards. */
static void align_terms(sp_deck *deck, int index)
{
    const sp_request *request = &deck->requests.at[index];
    int term = request->terms;

    for (int i = index - 1; i >= 0 && term > 0; i--)
        if (!deck->requests.at[i].combines)
            deck->terms.at[request->first_term + --term].request = i;
    if (request->terms == 0 || term > 0)
        sp_source_fail(&deck->source, request->place,
                       "SUBCOM %d: give a SUBSEQ with at most one factor for each earlier SUBCASE",
                       request->id);
}

static void make_subcases(control *state)
{
    sp_deck *deck = state->deck;

    if (deck->requests.count == 0)
        open_request(state, 1, false);
    for (int i = 0; i < deck->requests.count && sp_deck_ok(deck); i++) {
        const sp_request *request = &deck->requests.at[i];
        sp_subcase subcase = { .id = request->id };
        memcpy(subcase.label, *request->label ? request->label : request->subtitle, SP_LABEL_SIZE);
        SP_PUSH(&deck->model->cases.subcases, deck->err, subcase);
        if (request->combines)
            align_terms(deck, i);
    }
}

const char *sp_deck_read_control(sp_deck *deck)
{
    control state = { .deck = deck };
    const char *line;

    state.current = &state.defaults;
    while ((line = sp_source_next(&deck->source))) {
        sp_statement statement = sp_statement_parse(line);
        if (sp_abbreviates(statement.keyword, "BEGIN ENDDATA") ||
            sp_statement_is_card(&statement, line))
            break;
        if (!continues_list(&state, &statement, line)) {
            state.last = statement.command;
            obey(&state, &statement);
        } else if (state.last == SP_COMMAND_SUBSEQ) {
            read_weights(&state, line);
        }
        state.continued = line[strlen(line) - 1] == ',';
    }
    make_subcases(&state);
    return sp_deck_ok(deck) ? line : NULL;
}

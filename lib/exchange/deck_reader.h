/* The state of the deck reader, and its stages. Failures stick in deck->err: a stage runs only if
 * those before it succeeded, and stops at the end of the card that fails. */
#ifndef SP_EXCHANGE_DECK_READER_H
#define SP_EXCHANGE_DECK_READER_H

#include "base/groups.h"
#include "exchange/deck_index.h"
#include "model/model.h"

/* A case control command that names a set. */
typedef struct {
    int set; /* 0 for none */
    int place;
} sp_selection;

/* A SUBCASE or SUBCOM as the case control has it, with the defaults filled in. */
typedef struct {
    int id, place;
    sp_selection selected[SP_SET_FAMILIES];
    char label[SP_LABEL_SIZE], subtitle[SP_LABEL_SIZE];
    bool combines;         /* a SUBCOM */
    int first_term, terms; /* a SUBCASE is one term: itself */
} sp_request;

/* A share of a SUBCASE in a request. */
typedef struct {
    int request;
    double weight;
} sp_summand;

/* Where something that is left out acts on the solids. A later one overrides an earlier. */
typedef enum { SP_AT_ITS_GRIDS, SP_ON_CONTACT_REGIONS, SP_ANYWHERE } sp_reach;

typedef struct {
    char name[64];
    int count, place; /* of the first */
    sp_reach reach;
} sp_omission;

typedef SP_LIST(sp_omission) sp_omissions;

/* A grid could turn if an RBE2 sets its rotations; they are only kept if something uses them. */
typedef enum { SP_CANNOT_TURN, SP_COULD_TURN, SP_IS_HUB } sp_turning;

typedef struct {
    sp_error *err;
    sp_model *model;
    bool partial;

    sp_source source;
    sp_bulk bulk;

    SP_LIST(sp_request) requests; /* one for each subcase of the model */
    SP_LIST(sp_summand) terms;
    sp_selection initial_temperature;
    sp_selection glue;
    bool has_temperatures, has_body_load;
    double mass_factor; /* PARAM WTMASS; 0 until it is given */

    /* Positions in the first two are those in the model; in `frames`, one less. */
    sp_index grids, elements, frames, properties, materials, sets[SP_SET_FAMILIES];
    sp_index contacts;
    const sp_card *grid_defaults; /* GRDSET, or NULL */
    bool *attached;               /* for each node: an element holds it */
    unsigned char *turning;       /* for each node: its sp_turning */
    sp_ints tie_cards;            /* for each tie: its place among the cards */
    sp_groups tie_members;        /* of each tie */

    sp_omissions omitted, ignored; /* what could change the answer, and what cannot */
    double expanded;               /* bytes; see sp_deck_expand */
} sp_deck;

static inline bool sp_deck_ok(const sp_deck *deck)
{
    return deck->err->status == SP_OK;
}

/* The stages, in order. */
const char *sp_deck_read_control(sp_deck *deck); /* returns the line that ends it, or NULL */
void sp_deck_read_parameters(sp_deck *deck);
void sp_deck_read_grids(sp_deck *deck); /* and coordinate systems */
void sp_deck_read_elements(sp_deck *deck);
void sp_deck_read_materials(sp_deck *deck);
void sp_deck_index_sets(sp_deck *deck);
void sp_deck_read_ties(sp_deck *deck);
void sp_deck_read_supports(sp_deck *deck);
void sp_deck_read_loads(sp_deck *deck);
void sp_deck_read_masses(sp_deck *deck);
void sp_deck_list_hubs(sp_deck *deck);
void sp_deck_read_temperatures(sp_deck *deck);
void sp_deck_read_glue(sp_deck *deck);
void sp_deck_record_omissions(sp_deck *deck); /* in a partial model, and the grids they act on */

/* The card that gives field `at` of a grid: its own or, where that is blank, the GRDSET. */
const sp_card *sp_deck_grid_card(const sp_deck *deck, int node, int at);

/* Fill all but the id and the frame of a material from its MAT9 or MAT11. */
void sp_deck_read_anisotropic(const sp_deck *deck, const sp_card *card, sp_material *material);

/* One PARAM, from the case control or the bulk data. */
void sp_deck_set_parameter(sp_deck *deck, sp_entry name, sp_entry value);

#endif

/* Ties while a deck is being read. */
#ifndef SP_EXCHANGE_DECK_TIES_H
#define SP_EXCHANGE_DECK_TIES_H

#include "exchange/deck_reader.h"

/* Append the ties that act under a request's MPC command, in rising order. */
void sp_deck_list_ties(sp_deck *deck, const sp_request *request, sp_ints *ties);

/* Reorder such a list so that each tie comes after those that set the freedoms it reads. Fails if
 * a freedom is dependent twice, or on itself, or is one of those `held` at each node. */
void sp_deck_order_ties(sp_deck *deck, const unsigned char *held, sp_ints *ties);

/* Add a force and a moment on a grid to a subcase. The card is unsupported if the grid lacks the
 * freedoms for them. */
void sp_deck_load_node(sp_deck *deck, sp_card *card, sp_hub_load load);

#endif

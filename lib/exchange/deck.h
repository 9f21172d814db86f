/* Reading Nastran decks; formats/nastran.md is the specification. */
#ifndef SP_EXCHANGE_DECK_H
#define SP_EXCHANGE_DECK_H

#include "model/model.h"

/* Read the deck at `path`, or standard input if that is NULL. What is unsupported and could change
 * the answer is an error, unless `partial` is set: then it is left out and the model is marked.
 * The model starts as { 0 }, and the caller frees it whether or not this succeeds. */
sp_status sp_deck_read(const char *path, bool partial, sp_model *model, sp_error *err);

#endif

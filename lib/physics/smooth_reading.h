/* Ways to read the forces on a patch as a load on its facets. Each either fills in the reading in
 * the patch's facets and nodes, and says what it found, or returns false. */
#ifndef SP_PHYSICS_SMOOTH_READING_H
#define SP_PHYSICS_SMOOTH_READING_H

#include "physics/smooth_patch.h"

typedef enum {
    SP_READ_EQUIVALENT, /* the forces are work-equivalent to the load */
    SP_READ_SHARES,     /* they are equal shares of it */
    SP_READ_SPREAD      /* they fit no smooth load, and are only spread out */
} sp_reading_kind;

typedef struct {
    sp_reading_kind kind;
    char load[100]; /* in words */
} sp_reading;

/* The simplest law, or equal shares, that explains the forces to rounding on the whole patch or on
 * a solid part of it. What it does not explain is left, be it another load or a point force. */
bool sp_read_simple(sp_patch *patch, sp_reading *reading, sp_error *err);

/* A continuous field over the whole patch; only forces that tower over their neighbours are left.
 * Unless `may_spread`, the field has to fit. */
bool sp_read_field(sp_patch *patch, bool may_spread, sp_reading *reading, sp_error *err);

#endif

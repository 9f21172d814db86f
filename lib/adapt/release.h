/* Is the cut of a breakout far enough away?
 *
 * The local solution needs other forces on the cut than the global one did. In the whole structure
 * the cut would yield to the difference, and most of all if nothing beyond it resisted. So the
 * stress that the difference causes with the cut released measures the error. */
#ifndef SP_ADAPT_RELEASE_H
#define SP_ADAPT_RELEASE_H

#include "physics/solution.h"

/* Start from { 0 }, which stands for no cut. It points into itself, so it is never copied. */
typedef struct {
    sp_model model; /* borrows the mesh, the materials, the supports and the ties */
    sp_domain domain;
    sp_solution response;
    double outside;
} sp_release;

/* Close it in either case. */
sp_status sp_release_open(const sp_solution *local, sp_release *release, sp_error *err);
void sp_release_close(sp_release *release);

/* The fraction by which the stress at a spot may be off because of what drives the cut. */
double sp_release_error(const sp_release *release, const sp_hotspot *spot);

#endif

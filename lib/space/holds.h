/* What the supports at the nodes mean for the edges and faces between them.
 *
 * An edge or face whose nodes are all held in one direction is held in that direction along its
 * whole extent, unless it merely joins two held surfaces. */
#ifndef SP_SPACE_HOLDS_H
#define SP_SPACE_HOLDS_H

#include "model/domain.h"

/* Directions closer than this angle are one: frames in a deck are rounded. */
#define SP_SAME_DIRECTION 2e-3

/* Direction `component` of a frame, which may turn from place to place. */
typedef struct {
    int frame, component;
} sp_direction;

/* Independent directions in which an entity is held. */
typedef struct {
    int count;
    sp_direction direction[3];
} sp_hold;

typedef struct {
    const sp_domain *domain;
    int *components; /* for each node: the bits of its support */
    int *leader;     /* of rigid ties only; for each node: the one that it follows, or -1 */
    int *hold_of;    /* for each entity: its place in `holds`, or -1 */
    SP_LIST(sp_hold) holds;
} sp_holds;

/* In place of a support set: the rigid ties, each of which is a support that moves with a node. */
enum { SP_RIGID_TIES = -1 };

/* For one support set. Free it whether or not this succeeds. */
sp_status sp_holds_find(const sp_domain *domain, int set, sp_holds *holds, sp_error *err);
void sp_holds_free(sp_holds *holds);

/* Add the holds of the rigid ties to those of a support set. To the solid they are alike. */
sp_status sp_holds_add_rigid(sp_holds *holds, sp_error *err);

/* Last, add the driven entities, which are as good as clamped. */
sp_status sp_holds_add_cut(sp_holds *holds, sp_error *err);

/* Set, for each node of an element that follows a rigid tie, the node that it follows and the
 * translations in which it does. Of several, the first counts. The arrays start as -1 and 0. */
void sp_holds_find_leaders(const sp_domain *domain, int *leader, int *components);

/* How an entity is held; its count is 0 if it is free. */
sp_hold sp_holds_at(const sp_holds *holds, int entity);

/* How the deck holds a node, which may be more than the edge that it is on. */
sp_hold sp_holds_at_node(const sp_holds *holds, int node);

/* The unit vector at x. False on the axis of a curvilinear frame, where it is arbitrary. */
bool sp_direction_at(const sp_model *model, sp_direction direction, const double x[3],
                     double unit[3]);

/* Remove from `vector` what lies in the held directions at x. Returns the length that is left. */
double sp_hold_release(const sp_model *model, const sp_hold *hold, const double x[3],
                       double vector[3]);

/* Add a direction to a hold at x, unless the hold has it already. Returns whether it did. */
bool sp_hold_extend(const sp_model *model, sp_hold *hold, sp_direction direction,
                    const double x[3]);

#endif

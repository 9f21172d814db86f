/* Rigid elements, distributing elements and equations between nodes. A set of components has bits
 * 0 to 2 for translations along the directions of a node's frame, and 3 to 5 for rotations. */
#ifndef SP_MODEL_TIES_H
#define SP_MODEL_TIES_H

#include <stdlib.h>

#include "model/cases.h"

enum { SP_TRANSLATIONS = 7, SP_ROTATIONS = 56, SP_FREEDOMS = 6 };

typedef enum {
    SP_RIGID_TIE,  /* the members follow the node as one rigid body */
    SP_SPREAD_TIE, /* the node follows the rigid motion that best fits the members */
    SP_EQUATION    /* one component of the node is a weighted sum of the members' */
} sp_tie_kind;

typedef struct {
    int kind; /* sp_tie_kind */
    int id;   /* the user's element or set */
    int node;
    int components; /* those of the node that are dependent */
} sp_tie;

typedef struct {
    int tie, node;
    int components;
    int covered; /* 1 if it is on a side of its spread tie, which may stand in for it */
    double weight;
} sp_member;

/* A side of the boundary that the members of a spread tie cover. */
typedef struct {
    int tie, element, side;
    int frame, components;
    double weight; /* per unit area */
} sp_tied_side;

/* A tie that acts in a support set. It comes after the ties that set the freedoms it reads. */
typedef struct {
    int set, tie;
} sp_tie_use;

/* A node with freedoms that no element gives it: rotations and, if it is loose, translations. */
typedef struct {
    int node;
    double reach; /* its unknowns of rotation are angles times this length */
} sp_hub;

typedef struct {
    int subcase, node;
    double force[3], moment[3];
} sp_hub_load;

typedef struct {
    SP_LIST(sp_tie) all;
    SP_LIST(sp_member) members;
    SP_LIST(sp_tied_side) sides;
    SP_LIST(sp_tie_use) uses;
    SP_LIST(sp_hub) hubs; /* in rising order of node */
    /* What acts on the freedoms that only hubs have. */
    SP_LIST(sp_support) supports;
    SP_LIST(sp_enforced) enforced;
    SP_LIST(sp_hub_load) loads;
} sp_ties;

/* The hub that a node is, or -1. */
static inline int sp_ties_hub(const sp_ties *ties, int node)
{
    const sp_hub *hub =
        ties->hubs.count == 0
            ? NULL
            : bsearch(&node, ties->hubs.at, (size_t)ties->hubs.count, sizeof *hub, sp_compare_ints);

    return hub ? (int)(hub - ties->hubs.at) : -1;
}

#endif

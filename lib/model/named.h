/* Named groups: the volumes, surfaces, curves and points by which a mesher's user refers to parts
 * of the mesh. */
#ifndef SP_MODEL_NAMED_H
#define SP_MODEL_NAMED_H

#include "model/cases.h"

typedef struct {
    int id;                   /* the user's; groups of different dimensions may share one */
    int dim;                  /* of its members */
    int strays;               /* how many of the mesher's members are no part of any element */
    char name[SP_LABEL_SIZE]; /* may be empty */
} sp_named_group;

/* An entity that several elements share is listed for one of them. */
typedef struct {
    int group, element;
    int entity; /* its place in the element's shape */
} sp_named_member;

typedef struct {
    SP_LIST(sp_named_group) groups;
    SP_LIST(sp_named_member) members;
} sp_named;

static inline const char *sp_dimension_name(int dim)
{
    static const char *const names[] = { "point", "curve", "surface", "volume" };

    return names[dim];
}

#endif

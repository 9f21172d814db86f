/* The sides of a solid mesh that lie on its boundary or between two materials. */
#ifndef SP_GEOMETRY_SKIN_H
#define SP_GEOMETRY_SKIN_H

#include "mesh/mapping.h"

/* One such side, as the deck gives it. Edge i runs from corner i to the next. */
typedef struct {
    int element, side; /* of an interface, the element with the lower material */
    int entity;
    bool interface;
    int corners;
    int vertex[4], edge[4];
    int middle[4];  /* the midside node, or -1 */
    bool bent[4];   /* that node is off the chord, and so was put on the true surface */
    int across[4];  /* the facet beyond the edge, or -1 where the skin branches */
    double fold[4]; /* the angle between the two at the middle of the edge; pi without one */
    double edge_normal[4][3];
    double centre[3], normal[3];
    double size;      /* its longest edge */
    double tolerance; /* how far rounding may have moved its nodes off a surface */
} sp_facet;

typedef struct {
    const sp_topology *topology;
    SP_LIST(sp_facet) facets;
    sp_groups around; /* the facets at each vertex and edge */
    double rounding;  /* the step to which the coordinates were rounded */
    bool curved;      /* the mesher put midside nodes on curved surfaces */
} sp_skin;

/* From the mapping through the nodes, whose topology it borrows. The entities marked in `cut`,
 * which may be NULL, are no true surface. Free it in either case. */
sp_status sp_skin_build(const sp_field *mapping, const bool *cut, sp_skin *skin, sp_error *err);
void sp_skin_free(sp_skin *skin);

static inline const double *sp_skin_node(const sp_skin *skin, int node)
{
    return skin->topology->mesh->nodes.at[node].x;
}

static inline int sp_facet_next(const sp_facet *facet, int corner)
{
    return corner + 1 < facet->corners ? corner + 1 : 0;
}

/* Where a facet has this vertex or edge. */
int sp_facet_place(const sp_facet *facet, int entity);

bool sp_facet_is_bent(const sp_facet *facet);

/* The nodes that are taken to be on the true surface: the corners, the midside nodes of bent
 * edges, and if `trusting` those of straight ones too. Returns how many. */
int sp_facet_samples(const sp_facet *facet, bool trusting, int nodes[8]);

/* The angle between two unit vectors. */
double sp_angle_between(const double a[3], const double b[3]);

#endif

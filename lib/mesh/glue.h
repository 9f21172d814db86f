/* Where the sides of unmatched meshes lie on each other. */
#ifndef SP_MESH_GLUE_H
#define SP_MESH_GLUE_H

#include "mesh/mapping.h"

enum { SP_OVERLAP_CORNERS_MAX = 8 };

/* A convex polygon, in the plane of the follower's corners, over which two sides face each other.
 */
typedef struct {
    int follower, leader; /* the sides, as entities */
    int row[2];           /* the same, among the glued sides */
    int corners;
    double x[SP_OVERLAP_CORNERS_MAX][3];
    double area;
} sp_overlap;

/* Start from { 0 }, which stands for no glue. */
typedef struct {
    sp_field flat; /* the mapping through the corners alone */
    SP_LIST(sp_overlap) overlaps;
    sp_groups of_side; /* for each entity: 2 i if it follows in overlap i, 2 i + 1 if it leads */
} sp_glue;

/* Free the glue in either case. */
sp_status sp_glue_find(const sp_field *mapping, const sp_glued_sides *sides, sp_glue *glue,
                       sp_error *err);
void sp_glue_free(sp_glue *glue);

/* How many overlaps an entity has a part in. */
int sp_glue_count(const sp_glue *glue, int entity);

/* The point of a side that is nearest to x, in its own coordinates. It may lie somewhat outside. */
sp_place sp_side_nearest(const sp_field *mapping, const sp_piece *side, const double x[3],
                         double at[3]);

/* The side that is glued to the point x of side `entity`, and the point of its element there.
 * Returns -1 if that part of the side is bare. */
int sp_glue_partner(const sp_glue *glue, const sp_field *mapping, int entity, const double x[3],
                    double xi[3]);

#endif

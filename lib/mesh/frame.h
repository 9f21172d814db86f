/* Coordinate systems. Angles are in degrees. */
#ifndef SP_MESH_FRAME_H
#define SP_MESH_FRAME_H

#include <stdbool.h>

typedef enum {
    SP_RECTANGULAR, /* x, y, z */
    SP_CYLINDRICAL, /* r, theta, z */
    SP_SPHERICAL    /* r, theta from +z, phi about z */
} sp_frame_kind;

typedef struct {
    int id;   /* the user's; 0 for the basic system */
    int kind; /* sp_frame_kind */
    double origin[3];
    double axes[3][3]; /* its unit x, y and z, in the basic system */
} sp_frame;

extern const sp_frame sp_basic_frame;

/* Set origin and axes from three points in the basic system: the origin, one on +z, and one in
 * the x-z plane on the side of +x. False if they lie on one line. */
bool sp_frame_from_points(sp_frame *frame, const double origin[3], const double on_z[3],
                          const double in_xz[3]);

/* The basic position of the point with these coordinates in the frame. */
void sp_frame_position(const sp_frame *frame, const double coordinates[3], double x[3]);

/* The frame's three unit directions at the basic position x. On the axis of a curvilinear frame
 * the undefined angle counts as 0; false is returned there. */
bool sp_frame_directions(const sp_frame *frame, const double x[3], double directions[3][3]);

/* The basic components of a vector that is given in the frame's directions at x. */
void sp_frame_vector(const sp_frame *frame, const double x[3], const double components[3],
                     double vector[3]);

#endif

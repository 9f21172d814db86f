#include "mesh/frame.h"

#include <string.h>

#include "base/vector.h"

const sp_frame sp_basic_frame = { .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };

bool sp_frame_from_points(sp_frame *frame, const double origin[3], const double on_z[3],
                          const double in_xz[3])
{
    double toward_x[3];

    sp_copy(origin, frame->origin);
    sp_subtract(on_z, origin, frame->axes[2]);
    sp_subtract(in_xz, origin, toward_x);
    sp_normalise(frame->axes[2]);
    sp_normalise(toward_x);
    sp_cross(frame->axes[2], toward_x, frame->axes[1]);
    double sine = sp_normalise(frame->axes[1]);
    sp_cross(frame->axes[1], frame->axes[2], frame->axes[0]);
    return sine > 1e-9;
}

/* out = a x + b y + c z in the frame's axes */
static void combine_axes(const sp_frame *frame, double a, double b, double c, double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = a * frame->axes[0][i] + b * frame->axes[1][i] + c * frame->axes[2][i];
}

void sp_frame_position(const sp_frame *frame, const double coordinates[3], double x[3])
{
    double r = coordinates[0];
    double theta = coordinates[1] * SP_PI / 180, phi = coordinates[2] * SP_PI / 180;

    if (frame->kind == SP_CYLINDRICAL)
        combine_axes(frame, r * cos(theta), r * sin(theta), coordinates[2], x);
    else if (frame->kind == SP_SPHERICAL)
        combine_axes(frame, r * sin(theta) * cos(phi), r * sin(theta) * sin(phi), r * cos(theta),
                     x);
    else
        combine_axes(frame, coordinates[0], coordinates[1], coordinates[2], x);
    sp_add_scaled(1, frame->origin, x);
}

bool sp_frame_directions(const sp_frame *frame, const double x[3], double directions[3][3])
{
    double arm[3];

    if (frame->kind == SP_RECTANGULAR) {
        memcpy(directions, frame->axes, sizeof frame->axes);
        return true;
    }
    sp_subtract(x, frame->origin, arm);
    double a = sp_dot(arm, frame->axes[0]), b = sp_dot(arm, frame->axes[1]);
    double z = sp_dot(arm, frame->axes[2]), r = hypot(a, b);
    bool off_axis = r > 1e-10 * (sp_norm(arm) + sp_norm(frame->origin));
    double c = off_axis ? a / r : 1, s = off_axis ? b / r : 0;
    if (frame->kind == SP_CYLINDRICAL) {
        combine_axes(frame, c, s, 0, directions[0]);
        combine_axes(frame, -s, c, 0, directions[1]);
    } else {
        double theta = atan2(r, z);
        combine_axes(frame, sin(theta) * c, sin(theta) * s, cos(theta), directions[0]);
        combine_axes(frame, cos(theta) * c, cos(theta) * s, -sin(theta), directions[1]);
    }
    sp_cross(directions[0], directions[1], directions[2]);
    return off_axis;
}

void sp_frame_vector(const sp_frame *frame, const double x[3], const double components[3],
                     double vector[3])
{
    sp_frame local;

    sp_frame_directions(frame, x, local.axes);
    combine_axes(&local, components[0], components[1], components[2], vector);
}

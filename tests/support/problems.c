/* To add a problem, write a function that poses it and returns its answer, and give it a row in
 * the table. The formulas are the classical ones; each is stated where it is used. */
#include "support/problems.h"

#include "base/vector.h"
#include "unit/check.h"

/* The stress or pressure that drives each problem, and the angle of each sector in degrees. */
static const double nominal = 100, sector = 60;

static void box_map(const double size[3], const double t[3], double x[3])
{
    for (int i = 0; i < 3; i++)
        x[i] = size[i] * t[i];
}

static void tube_map(const double size[3], const double t[3], double x[3])
{
    sp_copy((double[]){ size[0] + (size[1] - size[0]) * t[0], sector * t[1], size[2] * t[2] }, x);
}

/* Between the equator and a cone. */
static void dome_map(const double size[3], const double t[3], double x[3])
{
    x[0] = size[0] + (size[1] - size[0]) * t[0];
    x[1] = 90 - sector / 2 * (1 - t[1]);
    x[2] = sector * t[2];
}

/* The third of an octant that is nearest to the x axis, with radii in geometric progression
 * from a sphere to another, or to a plane. */
static void graded_octant(const double size[3], const double t[3], bool to_plane, double x[3])
{
    double ray[3] = { 1, tan(t[0] * SP_PI / 4), tan(t[1] * SP_PI / 4) };
    double slant = sp_normalise(ray), outer = to_plane ? slant * size[1] : size[1];

    for (int i = 0; i < 3; i++)
        x[i] = ray[i] * size[0] * pow(outer / size[0], t[2]);
}

static void shell_map(const double size[3], const double t[3], double x[3])
{
    graded_octant(size, t, false, x);
}

static void hollow_cube_map(const double size[3], const double t[3], double x[3])
{
    graded_octant(size, t, true, x);
}

// clang-format off
const body box = {
    box_map, SP_RECTANGULAR, false, "length, width, height", { 40, 20, 10 }, { 3, 2, 2 } };
static const body tube = {
    tube_map, SP_CYLINDRICAL, false, "inner and outer radius, length", { 10, 20, 5 }, { 3, 4, 1 } };
static const body dome = {
    dome_map, SP_SPHERICAL, false, "inner and outer radius", { 10, 20, 0 }, { 3, 2, 4 } };
static const body shell = {
    shell_map, SP_RECTANGULAR, true, "inner and outer radius", { 10, 20, 0 }, { 3, 3, 2 } };
static const body hollow_cube = {
    hollow_cube_map, SP_RECTANGULAR, true, "radius, half side", { 10, 300, 0 }, { 3, 3, 7 } };
// clang-format on

static double von_mises(double a, double b, double c)
{
    return sqrt(((a - b) * (a - b) + (b - c) * (b - c) + (c - a) * (c - a)) / 2);
}

/* Rollers on the surface where a coordinate has a value. */
static void roll(specimen *s, int coordinate, double value)
{
    specimen_hold(s, (surface){ coordinate, value }, coordinate, 0);
}

static void roll_on_coordinate_planes(specimen *s)
{
    for (int i = 0; i < 3; i++)
        roll(s, i, 0);
}

/* That of the box under the nominal stress throughout. */
static double uniform_energy(const specimen *s)
{
    const double *size = s->recipe.size;

    return nominal * nominal / (2 * YOUNG) * size[0] * size[1] * size[2];
}

static answer tension(specimen *s)
{
    roll_on_coordinate_planes(s);
    specimen_press(s, (surface){ 0, s->recipe.size[0] }, (ramp){ .constant = -nominal });
    return (answer){ nominal, { 0.5, 0.5, 0.5 }, .energy = uniform_energy(s) };
}

/* sxx = nominal (2 z / height - 1). The support along z carries nothing. */
static answer bending(specimen *s)
{
    const double *size = s->recipe.size;

    roll(s, 0, 0);
    roll(s, 1, 0);
    specimen_hold_node(s, specimen_node(s, (double[3]){ 0 }), 2, 0);
    specimen_press(s, (surface){ 0, size[0] }, (ramp){ nominal, { 0, 0, -2 * nominal / size[2] } });
    return (answer){ nominal, { 0.5, 0.5, 1 }, .energy = uniform_energy(s) / 3 };
}

/* sxx = density g x: it hangs from a uniform traction, so the support along x carries nothing. */
static answer weight(specimen *s)
{
    double length = s->recipe.size[0];

    roll(s, 1, 0);
    roll(s, 2, 0);
    specimen_hold_node(s, specimen_node(s, (double[3]){ 0 }), 0, 0);
    specimen_pull(s, (surface){ 0, length }, 0, (ramp){ .constant = nominal });
    specimen_accelerate(s, -nominal / (MASS_DENSITY * length), 0);
    return (answer){ nominal, { 1, 0.5, 0.5 }, .energy = uniform_energy(s) / 3 };
}

static void hold_in_plane_strain(specimen *s)
{
    roll(s, 1, 0);
    roll(s, 1, sector);
    roll(s, 2, 0);
    roll(s, 2, s->recipe.size[2]);
}

/* Lame: the hoop stress at the bore is p (b^2 + a^2) / (b^2 - a^2), and `growth` follows from it
 * by Hooke's law. The energy is half the work of the pressure. */
static answer lame_cylinder(specimen *s, double *growth)
{
    double a = s->recipe.size[0], b = s->recipe.size[1], nu = s->recipe.poisson;
    double hoop = nominal * (b * b + a * a) / (b * b - a * a), axial = nu * (hoop - nominal);
    double area = a * sector * SP_PI / 180 * s->recipe.size[2];

    hold_in_plane_strain(s);
    *growth = a * (hoop - nu * (axial - nominal)) / YOUNG;
    return (answer){ von_mises(-nominal, hoop, axial),
                     { 0, 0.5, 0.5 },
                     .energy = nominal * area * *growth / 2 };
}

static answer cylinder(specimen *s)
{
    double growth = 0;

    specimen_press(s, (surface){ 0, s->recipe.size[0] }, (ramp){ .constant = nominal });
    return lame_cylinder(s, &growth);
}

static answer expanded(specimen *s)
{
    double growth = 0;
    answer known = lame_cylinder(s, &growth);

    specimen_hold(s, (surface){ 0, s->recipe.size[0] }, 0, growth);
    return known;
}

/* At the bore, hoop = density w^2 ((3 - 2 nu) b^2 + (1 - 2 nu) a^2) / (4 (1 - nu)). */
static answer rotor(specimen *s)
{
    double a = s->recipe.size[0], b = s->recipe.size[1], nu = s->recipe.poisson;
    double spin = sqrt(nominal / MASS_DENSITY) / b;
    double hoop = nominal * (3 - 2 * nu + (1 - 2 * nu) * a * a / (b * b)) / (4 * (1 - nu));

    hold_in_plane_strain(s);
    specimen_accelerate(s, 0, spin);
    return (answer){ von_mises(0, hoop, nu * hoop), .t = { 0, 0.5, 0.5 } };
}

/* The rise falls linearly from T at the bore to 0 outside. At the bore,
 * hoop = alpha E (mean - T) / (1 - nu), with the mean taken over the cross-section. */
static answer heated(specimen *s)
{
    double a = s->recipe.size[0], b = s->recipe.size[1], nu = s->recipe.poisson;
    double rise = nominal / (EXPANSION * YOUNG), mean_share = (b + 2 * a) / (3 * (a + b));
    double hoop = nominal * (mean_share - 1) / (1 - nu);

    hold_in_plane_strain(s);
    specimen_heat(s, (ramp){ rise * b / (b - a), { -rise / (b - a) } });
    return (answer){ von_mises(0, hoop, nu * hoop - nominal), .t = { 0, 0.5, 0.5 } };
}

/* The shear stress is nominal r / b, and points only move around the axis. */
static answer torsion(specimen *s)
{
    double a = s->recipe.size[0], b = s->recipe.size[1], length = s->recipe.size[2];
    double shear_modulus = YOUNG / (2 * (1 + s->recipe.poisson));
    double polar_moment = sector * SP_PI / 180 * (pow(b, 4) - pow(a, 4)) / 4;

    for (int component = 0; component < 3; component += 2) {
        specimen_hold(s, (surface){ 1, 0 }, component, 0);
        specimen_hold(s, (surface){ 1, sector }, component, 0);
    }
    specimen_hold(s, (surface){ 2, 0 }, 1, 0);
    specimen_pull(s, (surface){ 2, length }, 1, (ramp){ 0, { nominal / b } });
    return (answer){ sqrt(3) * nominal,
                     { 1, 0.5, 0.5 },
                     .energy = pow(nominal / b, 2) * polar_moment * length / (2 * shear_modulus) };
}

/* Lame: the hoop stress at the bore is p (b^3 + 2 a^3) / (2 (b^3 - a^3)). */
static answer lame_sphere(const specimen *s, double solid_angle)
{
    double a = s->recipe.size[0], ratio = pow(s->recipe.size[1] / a, 3), nu = s->recipe.poisson;
    double hoop = nominal * (ratio + 2) / (2 * (ratio - 1));
    double growth = a * ((1 - nu) * hoop + nu * nominal) / YOUNG;

    return (answer){ hoop + nominal, .energy = nominal * solid_angle * a * a * growth / 2 };
}

static answer sphere(specimen *s)
{
    roll_on_coordinate_planes(s);
    specimen_press(s, (surface){ RADIUS, s->recipe.size[0] }, (ramp){ .constant = nominal });
    return lame_sphere(s, SP_PI / 2);
}

static answer sphere_sector(specimen *s)
{
    roll(s, 1, 90);
    roll(s, 1, 90 - sector / 2);
    roll(s, 2, 0);
    roll(s, 2, sector);
    specimen_press(s, (surface){ 0, s->recipe.size[0] }, (ramp){ .constant = nominal });
    return lame_sphere(s, sector * SP_PI / 180 * sin(sector * SP_PI / 360));
}

/* Southwell and Gough: on the equator of a cavity in an infinite body, the stresses along the pull
 * and around it are (27 - 15 nu) and (15 nu - 3) times nominal / (14 - 10 nu). The disturbance
 * fades with the cube of the distance, and so does its echo from the faces of the block. */
static answer cavity(specimen *s)
{
    double nu = s->recipe.poisson, unit = nominal / (14 - 10 * nu);

    roll_on_coordinate_planes(s);
    specimen_press(s, (surface){ 2, s->recipe.size[1] }, (ramp){ .constant = -nominal });
    return (answer){ von_mises(0, (27 - 15 * nu) * unit, (15 * nu - 3) * unit),
                     .doubt = 3 * pow(s->recipe.size[0] / s->recipe.size[1], 3) };
}

const problem problems[] = {
    { "tension", "a block in uniform tension", &box, tension },
    { "bending", "a block in pure bending", &box, bending },
    { "weight", "a block that hangs under its own weight", &box, weight },
    { "cylinder", "Lame's cylinder under pressure", &tube, cylinder },
    { "expanded", "Lame's cylinder with an enforced bore", &tube, expanded },
    { "rotor", "a spinning hollow cylinder", &tube, rotor },
    { "heated", "a cylinder that is hot inside", &tube, heated },
    { "torsion", "a twisted tube", &tube, torsion },
    { "sphere", "an octant of Lame's sphere", &shell, sphere },
    { "sphere-sector", "Lame's sphere on spherical supports", &dome, sphere_sector },
    { "cavity", "a spherical cavity in a pulled block", &hollow_cube, cavity },
    { 0 },
};

const problem *problem_find(const char *name)
{
    for (const problem *row = problems; row->name; row++)
        if (strcmp(row->name, name) == 0)
            return row;
    return NULL;
}

answer problem_pose(const char *name, recipe wanted, specimen *s)
{
    const problem *found = problem_find(name);

    CHECK(found, "there is no problem '%s'", name);
    specimen_make(found->body, wanted, s);
    snprintf(s->model.about.at->title, SP_LABEL_SIZE, "%s", found->summary);
    return found->pose(s);
}

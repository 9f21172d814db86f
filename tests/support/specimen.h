/* A generated model, with the means to support and load it by naming its surfaces.
 * Everything here exits on failure. */
#ifndef SP_TESTS_SPECIMEN_H
#define SP_TESTS_SPECIMEN_H

#include "model/model.h"
#include "support/block.h"

/* Steel, in N, mm and s. */
#define YOUNG 200000.0
#define MASS_DENSITY 7.8e-9
#define EXPANSION 1.2e-5
#define ROOM_TEMPERATURE 20.0

/* The index of the frame in which a specimen is described. Its nodes are supported in it. */
enum { OWN_FRAME = 1 };

/* A family of bodies. The map gives coordinates in the specimen's own frame. */
typedef struct {
    block_map *map;
    sp_frame_kind frame;
    bool threefold;
    const char *dimensions; /* what the three sizes mean */
    double size[3];         /* unless the recipe has others */
    int cells[3];           /* likewise */
} body;

typedef enum { CURVED, STRAIGHT, LINEAR } edge_kind;

/* All zeros give tidy quadratic bricks, of the body's own size, along the basic axes. */
typedef struct {
    int filling; /* block_filling */
    int edges;   /* edge_kind */
    double size[3];
    int cells[3];
    double poisson;
    double distortion;
    bool shuffled;
    bool placed; /* its own frame is moved and turned at random */
    int seed;
} recipe;

typedef struct {
    const body *body;
    recipe recipe; /* with nothing left to default */
    sp_model model;
    sp_reals ideal; /* each node's own coordinates, before its edge was straightened */
    double gravity; /* along its own x */
    double spin;    /* about its own z, in radians per second */
    uint64_t random;
    sp_error err;
} specimen;

/* Where one of the specimen's own coordinates has a value. */
enum { RADIUS = 3 }; /* the distance from its origin, if its frame is rectangular */
typedef struct {
    int coordinate;
    double value;
} surface;

/* The value constant + slope . c at the own coordinates c. */
typedef struct {
    double constant, slope[3];
} ramp;

/* Meshed, with one material and one subcase, but neither supported nor loaded. */
void specimen_make(const body *shape, recipe wanted, specimen *s);
void specimen_free(specimen *s);

static inline const double *specimen_ideal(const specimen *s, int node)
{
    return s->ideal.at + 3 * (size_t)node;
}

/* The basic position of the point t of its first block. */
void specimen_position(const specimen *s, const double t[3], double x[3]);

bool specimen_is_on(const specimen *s, int node, surface where);

/* The node at these own coordinates. */
int specimen_node(const specimen *s, const double coordinates[3]);

/* Components count from 0, in the own frame. Supports and loads go to the last subcase. */
void specimen_hold_node(specimen *s, int node, int component, double value);
void specimen_hold(specimen *s, surface where, int component, double value);
void specimen_press(specimen *s, surface where, ramp pressure);
void specimen_pull(specimen *s, surface where, int component, ramp traction);
void specimen_heat(specimen *s, ramp rise);
void specimen_accelerate(specimen *s, double gravity, double spin);

#endif

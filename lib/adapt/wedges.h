/* The wedge of material along each edge of the boundary, or of an interface between materials. */
#ifndef SP_ADAPT_WEDGES_H
#define SP_ADAPT_WEDGES_H

#include "space/holds.h"

/* A smaller break in slope, in radians, is an imperfect surface rather than an edge of the part. */
#define SP_KINK_MAX 0.17

typedef struct {
    int edge;
    int materials; /* that differ in their response; 3 stands for more too */
    int sides;     /* on the boundary: 0 inside, 2 as a rule, more where parts touch */
    /* The first two of those sides, each with its element and its outward normal at x. */
    int side[2], element[2];
    double normal[2][3];
    double x[3], tangent[3]; /* at the middle */
    /* The narrowest and widest angle of material along the edge; inside, of one material. */
    double least, most;
    /* The recovered surface of both sides; or SP_TWO_SURFACES, or SP_NO_SURFACE if unknown. */
    int surface;
    bool facets; /* its sides may be facets of a curved surface that is yet to be recovered */
} sp_wedge;

enum { SP_NO_SURFACE = -1, SP_TWO_SURFACES = -2 };

typedef SP_LIST(sp_wedge) sp_wedges;

/* Whether two elements have materials with the same constants. */
bool sp_respond_alike(const sp_model *model, int a, int b);

/* On the model's full geometry, in rising order of edge. The caller frees wedges->at. */
sp_status sp_wedges_find(const sp_domain *domain, sp_wedges *wedges, sp_error *err);

typedef enum {
    SP_FREE,
    SP_ROLLER,  /* held along its normal, as on a plane of symmetry */
    SP_SLIDER,  /* held across the edge in its own plane, as on a plane of antisymmetry */
    SP_CLAMPED, /* held both ways */
    SP_SKEWED   /* held in a direction that is neither */
} sp_restraint;

/* How one of the wedge's two sides is held, as seen in the section across the edge. */
sp_restraint sp_wedge_restraint(const sp_wedge *wedge, int which, const sp_holds *holds);

#endif

/* A piece of free-form surface about one point: its height w over a plane (u, v) is a polynomial
 * in u, v and, so that ellipses and all other quadrics are exact, in w itself. */
#ifndef SP_GEOMETRY_CHART_H
#define SP_GEOMETRY_CHART_H

#include "geometry/primitive.h"

enum { SP_CHART_DEGREE_MAX = 5, SP_CHART_TERMS = 23 };

typedef struct {
    double origin[3];  /* on the surface */
    double axes[3][3]; /* of u, v and w */
    double scale;      /* their unit of length */
    double coefficient[SP_CHART_TERMS];
} sp_chart;

typedef struct {
    const sp_samples *points, *normals; /* of the facets around, in no relation to each other */
    const double *origin, *normal;
    bool normal_is_exact; /* otherwise it is a guess */
    int degree;           /* 2 weighs all the points alike; more favours those near the origin */
    double rounding;      /* of the points */
} sp_chart_request;

/* False if the points allow no fit. */
bool sp_chart_fit(const sp_chart_request *request, sp_chart *chart);

/* The signed distance of a point near the surface, and the unit normal. */
double sp_chart_offset(const sp_chart *chart, const double x[3], double normal[3]);

#endif

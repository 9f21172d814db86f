#include "geometry/chart.h"

#include "base/dense.h"
#include "base/vector.h"

/* The powers of u, v and w, in rising degree. */
static const int powers[SP_CHART_TERMS][3] = {
    { 1, 0, 0 }, { 0, 1, 0 }, { 2, 0, 0 }, { 1, 1, 0 }, { 0, 2, 0 }, { 1, 0, 1 },
    { 0, 1, 1 }, { 0, 0, 2 }, { 3, 0, 0 }, { 2, 1, 0 }, { 1, 2, 0 }, { 0, 3, 0 },
    { 4, 0, 0 }, { 3, 1, 0 }, { 2, 2, 0 }, { 1, 3, 0 }, { 0, 4, 0 }, { 5, 0, 0 },
    { 4, 1, 0 }, { 3, 2, 0 }, { 2, 3, 0 }, { 1, 4, 0 }, { 0, 5, 0 },
};

typedef struct {
    double of[3][SP_CHART_DEGREE_MAX + 1]; /* of[i][n]: coordinate i to the power n */
} monomials;

static monomials monomials_at(const sp_chart *chart, const double x[3])
{
    monomials at;
    double arm[3];

    sp_subtract(x, chart->origin, arm);
    for (int i = 0; i < 3; i++) {
        double y = sp_dot(arm, chart->axes[i]) / chart->scale;
        at.of[i][0] = 1;
        for (int n = 1; n <= SP_CHART_DEGREE_MAX; n++)
            at.of[i][n] = y * at.of[i][n - 1];
    }
    return at;
}

static double term(const monomials *at, const int power[3])
{
    return at->of[0][power[0]] * at->of[1][power[1]] * at->of[2][power[2]];
}

double sp_chart_offset(const sp_chart *chart, const double x[3], double normal[3])
{
    monomials at = monomials_at(chart, x);
    double value = at.of[2][1], slope[3] = { 0, 0, 1 };

    for (int k = 0; k < SP_CHART_TERMS; k++) {
        value -= chart->coefficient[k] * term(&at, powers[k]);
        for (int i = 0; i < 3; i++) {
            int lower[3] = { powers[k][0], powers[k][1], powers[k][2] };
            if (lower[i]-- > 0)
                slope[i] -= chart->coefficient[k] * powers[k][i] * term(&at, lower);
        }
    }
    sp_copy((double[3]){ 0 }, normal);
    for (int i = 0; i < 3; i++)
        sp_add_scaled(slope[i], chart->axes[i], normal);
    return chart->scale * value / sp_normalise(normal);
}

/* How the points lie about the origin, in root mean squares. */
typedef struct {
    double uu, uv, vv; /* the mean products of their coordinates */
    double height;
    double width; /* in the direction in which the surface curves */
} spread;

static spread measure_spread(const sp_chart *chart, const sp_samples *points)
{
    spread s = { 0 };
    double curvature = 0;

    for (int p = 0; p < points->count; p++) {
        monomials at = monomials_at(chart, points->at[p].x);
        double square = at.of[0][2] + at.of[1][2] + at.of[2][2];
        s.uu += at.of[0][2] / points->count;
        s.uv += at.of[0][1] * at.of[1][1] / points->count;
        s.vv += at.of[1][2] / points->count;
        s.height += at.of[2][2] / points->count;
        if (square > 0)
            curvature = fmax(curvature, 2 * fabs(at.of[2][1]) / square);
    }
    s.height = sqrt(s.height);
    s.width = curvature > 0 ? sqrt(2 * s.height / curvature) : sqrt(s.uu + s.vv);
    return s;
}

/* The distance of a point, stretched so that the points spread to 1 in every direction. */
static double remoteness(const spread *s, const monomials *at)
{
    double form =
        s->vv * at->of[0][2] - 2 * s->uv * at->of[0][1] * at->of[1][1] + s->uu * at->of[1][2];

    return sqrt(fmax(form / (2 * (s->uu * s->vv - s->uv * s->uv)), 0));
}

/* One over the variance that a coefficient is expected to have, in units of the height. Each
 * degree is smaller than the last, and the factorials make it the same in every direction. So
 * what the points leave open is filled by the least bending. */
static double stiffness(const int power[3])
{
    static const double factorial[] = { 1, 1, 2, 6, 24, 120 };
    const double decay = 0.3;
    int degree = power[0] + power[1] + power[2];

    if (degree == 1)
        return 0;
    return factorial[power[0]] * factorial[power[1]] * factorial[power[2]] / factorial[degree] /
           pow(decay, 2 * (degree - 2));
}

bool sp_chart_fit(const sp_chart_request *request, const sp_samples *points, sp_chart *chart)
{
    static const int terms_to_degree[] = { 0, 2, 8, 12, 17, SP_CHART_TERMS };
    int first = request->normal_is_exact ? 2 : 0, n = terms_to_degree[request->degree] - first;
    double matrix[SP_CHART_TERMS * SP_CHART_TERMS] = { 0 }, row[SP_CHART_TERMS];

    *chart = (sp_chart){ .scale = 1 };
    sp_copy(request->origin, chart->origin);
    sp_copy(request->normal, chart->axes[2]);
    sp_perpendicular(chart->axes[2], chart->axes[0]);
    sp_cross(chart->axes[2], chart->axes[0], chart->axes[1]);
    spread s = measure_spread(chart, points);
    double noise = fmax(request->rounding / fmax(s.height, request->rounding) / 3, 1e-6);
    double *right = chart->coefficient + first;

    chart->scale = s.width;
    for (int p = 0; p < points->count; p++) {
        monomials at = monomials_at(chart, points->at[p].x);
        double far = 0.2 + s.width * remoteness(&s, &at);
        double truncation = request->degree > 2 ? 2e-3 * pow(far, 5) : 0;
        double weight = 1 / (noise * noise + truncation * truncation);
        for (int i = 0; i < n; i++) {
            row[i] = term(&at, powers[first + i]);
            right[i] += weight * row[i] * at.of[2][1];
            for (int j = 0; j <= i; j++)
                matrix[j * n + i] += weight * row[i] * row[j];
        }
    }
    for (int i = 0; i < n; i++)
        matrix[i * n + i] = matrix[i * n + i] * (1 + 1e-13) + stiffness(powers[first + i]);
    return sp_dense_solve(n, matrix, 1, right) && isfinite(right[0]);
}

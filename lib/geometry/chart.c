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

/* Lay u along the direction in which the normals vary most. Returns how many times longer the
 * features seem along v; a prism's count as ten times. */
static double orient(const sp_chart_request *request, double axes[3][3])
{
    double plane[2][3], moment[2][2] = { { 0 } }, mean[2] = { 0 };
    int count = request->normals->count;

    sp_copy(request->normal, axes[2]);
    sp_perpendicular(axes[2], plane[0]);
    sp_cross(axes[2], plane[0], plane[1]);
    for (int k = 0; k < count; k++)
        for (int i = 0; i < 2; i++) {
            const double *normal = request->normals->at[k].x;
            mean[i] += sp_dot(normal, plane[i]) / count;
            for (int j = 0; j < 2; j++)
                moment[i][j] += sp_dot(normal, plane[i]) * sp_dot(normal, plane[j]) / count;
        }
    double difference = moment[0][0] - mean[0] * mean[0] - moment[1][1] + mean[1] * mean[1];
    double total = moment[0][0] - mean[0] * mean[0] + moment[1][1] - mean[1] * mean[1];
    double twice_mixed = 2 * (moment[0][1] - mean[0] * mean[1]);
    double angle = atan2(twice_mixed, difference) / 2, split = hypot(twice_mixed, difference);
    for (int i = 0; i < 3; i++)
        axes[0][i] = cos(angle) * plane[0][i] + sin(angle) * plane[1][i];
    sp_cross(axes[2], axes[0], axes[1]);
    return pow(fmax((total - split) / (total + split), 1e-8), -1.0 / 8);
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
 * degree is smaller than the last, and the factorials make it the same in every direction but for
 * the stretch. So what the points leave open is filled by the least bending. */
static double stiffness(const int power[3], double stretch)
{
    static const double factorial[] = { 1, 1, 2, 6, 24, 120 };
    const double decay = 0.3;
    int degree = power[0] + power[1] + power[2];

    if (degree == 1)
        return 0;
    return factorial[power[0]] * factorial[power[1]] * factorial[power[2]] / factorial[degree] /
           pow(decay, 2 * (degree - 2)) * pow(stretch, 2 * power[1]);
}

/* The weighted least-squares problem for terms `first` onward, with w as the last column. */
typedef struct {
    int first, count, points;
    double stretch; /* how many times longer the features are along v than along u */
    double product[SP_CHART_TERMS + 1][SP_CHART_TERMS + 1];
} equations;

/* A point is weighed by the variance of its height: from rounding, and from the terms left out,
 * which grow with distance. */
static void add_point(equations *sum, const monomials *at, double variance)
{
    double row[SP_CHART_TERMS + 1];

    for (int i = 0; i < sum->count; i++)
        row[i] = term(at, powers[sum->first + i]);
    row[sum->count] = at->of[2][1];
    for (int i = 0; i <= sum->count; i++)
        for (int j = 0; j <= sum->count; j++)
            sum->product[i][j] += row[i] / variance * row[j];
    sum->points++;
}

/* With the variances multiplied by `scatter`. */
static bool solve(const equations *sum, double scatter, double *solution)
{
    int n = sum->count;
    double matrix[SP_CHART_TERMS * SP_CHART_TERMS];

    for (int i = 0; i < n; i++) {
        solution[i] = sum->product[i][n];
        for (int j = 0; j < n; j++)
            matrix[i * n + j] = sum->product[i][j];
        matrix[i * n + i] +=
            1e-15 * sum->product[i][i] + scatter * stiffness(powers[sum->first + i], sum->stretch);
    }
    return sp_dense_solve(n, matrix, 1, solution) && isfinite(solution[0]);
}

/* The mean of the squared misfits over their variances. */
static double scatter_of(const equations *sum, const double *solution)
{
    int n = sum->count;
    double squares = sum->product[n][n];

    for (int i = 0; i < n; i++) {
        squares -= 2 * solution[i] * sum->product[i][n];
        for (int j = 0; j < n; j++)
            squares += solution[i] * sum->product[i][j] * solution[j];
    }
    return squares / sum->points;
}

bool sp_chart_fit(const sp_chart_request *request, sp_chart *chart)
{
    const sp_samples *points = request->points;
    static const int terms_to_degree[] = { 0, 2, 8, 12, 17, SP_CHART_TERMS };
    bool local = request->degree > 2;
    equations sum = { .first = request->normal_is_exact ? 2 : 0 };

    *chart = (sp_chart){ .scale = 1 };
    sp_copy(request->origin, chart->origin);
    sum.stretch = orient(request, chart->axes);
    spread s = measure_spread(chart, points);
    double height = fmax(s.height, request->rounding);
    double noise = fmax(request->rounding / height, local ? 5e-5 : 1e-5);

    chart->scale = s.width;
    sum.count = terms_to_degree[request->degree] - sum.first;
    for (int p = 0; p < points->count; p++) {
        monomials at = monomials_at(chart, points->at[p].x);
        double left_out = local ? 2e-3 * pow(0.2 + s.width * remoteness(&s, &at), 5) : 0;
        add_point(&sum, &at, noise * noise + left_out * left_out);
    }
    /* Where the surface is rougher than was assumed, the fit is made stiffer, lest it swing. */
    double *solution = chart->coefficient + sum.first, scatter = 1;
    for (int pass = 0; pass < (local ? 3 : 1); pass++) {
        if (!solve(&sum, scatter, solution))
            return false;
        scatter = fmax(2 * scatter_of(&sum, solution) * pow(s.width / height, 2), 1);
    }
    return true;
}

/* On each following side, the gap in displacement is made orthogonal to the polynomials up to some
 * degree, so a traction of that degree crosses the glue exactly. The side's own functions are those
 * polynomials times the first of them, and become the dependent unknowns: the equations stay local,
 * and never quarrel with a support or another pair over an edge or a corner. */
#include "space/mortar.h"

#include <stdlib.h>

#include "base/vector.h"

enum { MOMENTS_MAX = (SP_ORDER_MAX - 1) * (SP_ORDER_MAX - 2) / 2 };

/* For each polynomial, its integral with the displacement that each coefficient of one function
 * makes. */
typedef struct {
    int function;
    double moment[MOMENTS_MAX][3][3];
} column;

typedef struct {
    const sp_glue *glue;
    const sp_field *numbering, *mapping;
    sp_piece side; /* the follower */
    int moments;
    SP_LIST(column) columns; /* the side's functions, then those of each leader's element */
} mortar;

static const sp_overlap *followed(const mortar *m, int k)
{
    int item = sp_groups_items(&m->glue->of_side, sp_piece_self(&m->side))[k];

    return item % 2 ? NULL : &m->glue->overlaps.at[item / 2];
}

/* The less of a side is covered, the fewer moments its functions can meet there. */
static int count_moments(const mortar *m, sp_error *err)
{
    int entity = sp_piece_self(&m->side);
    int own = m->numbering->first[entity + 1] - m->numbering->first[entity];
    double covered = 0;

    for (int k = 0; k < sp_glue_count(m->glue, entity); k++)
        covered += followed(m, k) ? followed(m, k)->area : 0;
    covered /= sp_piece_measure(&m->glue->flat, &m->side, err);
    return covered > 0.9 ? own : sp_min(own, covered > 0.3 ? 3 : covered > 1e-4);
}

static int add_columns(mortar *m, const sp_piece *piece, sp_error *err)
{
    int functions[SP_FUNCTIONS_MAX], first = m->columns.count;
    int count = sp_field_functions(m->numbering, piece, NULL, functions, NULL);

    for (int k = 0; k < count; k++)
        SP_PUSH(&m->columns, err, (column){ .function = functions[k] });
    return first;
}

typedef struct {
    sp_piece side, element;
    const sp_entity *part; /* the side within the element */
    int first_column;
} leader;

/* What each of the leader's functions N makes of its coefficient c at x. A gap g is a rigid spacer
 * that turns with the material: N c + (grad N x c) x g / 2. Returns how many there are. */
static int leading_values(const mortar *m, const leader *lead, const double x[3],
                          double out[][3][3])
{
    sp_dual values[SP_FUNCTIONS_MAX];
    double at[3], xi[3], gap[3], gradient[3];

    sp_side_nearest(m->mapping, &lead->side, x, at);
    sp_shape_embed(lead->element.shape, lead->part, at, xi);
    sp_place place = sp_mapping_at(m->mapping, &lead->element, xi);
    int count = sp_field_functions_at(m->numbering, &lead->element, xi, NULL, values);
    sp_subtract(x, place.x, gap);
    for (int k = 0; k < count; k++) {
        sp_place_gradient(&place, &values[k], gradient);
        for (int r = 0; r < 3; r++) {
            for (int c = 0; c < 3; c++)
                out[k][r][c] = -gradient[r] * gap[c] / 2;
            out[k][r][r] += values[k].value + sp_dot(gradient, gap) / 2;
        }
    }
    return count;
}

/* `area` is the share of the flat polygon that its point y stands for. */
static void add_point(mortar *m, const leader *lead, const double y[3], double area)
{
    int entity = sp_piece_self(&m->side);
    sp_dual own[SP_FUNCTIONS_MAX];
    double at[3], leading[SP_FUNCTIONS_MAX][3][3];
    double flat_measure = sp_side_nearest(&m->glue->flat, &m->side, y, at).measure;
    sp_place place = sp_mapping_at(m->mapping, &m->side, at);
    int count = sp_field_functions_at(m->numbering, &m->side, at, NULL, own);
    int leading_count = leading_values(m, lead, place.x, leading);
    const sp_dual *bubble =
        own + count - (m->numbering->first[entity + 1] - m->numbering->first[entity]);

    for (int i = 0; bubble->value != 0 && i < m->moments; i++) {
        double weight = area * place.measure / flat_measure * bubble[i].value / bubble->value;
        for (int r = 0; r < 3; r++) {
            for (int k = 0; k < count; k++)
                m->columns.at[k].moment[i][r][r] += weight * own[k].value;
            for (int k = 0; k < leading_count; k++)
                sp_add_scaled(-weight, leading[k][r],
                              m->columns.at[lead->first_column + k].moment[i][r]);
        }
    }
}

static void add_overlap(mortar *m, const sp_overlap *overlap, sp_error *err)
{
    const sp_topology *topology = m->numbering->topology;
    int element = sp_groups_items(&topology->elements, overlap->leader)[0];
    leader lead = { sp_entity_piece(topology, overlap->leader), sp_element_piece(topology, element),
                    NULL, 0 };
    int order =
        sp_max(sp_field_order(m->numbering, &m->side), sp_field_order(m->numbering, &lead.side));
    const sp_tabulation *rule =
        sp_tabulate(topology->tabulations,
                    (sp_tabulation_key){ SP_TRIANGLE, 1, SP_GAUSS, order + 1, 0, 0 }, err);

    lead.part = &lead.element.shape->entity[sp_topology_local(topology, element, overlap->leader)];
    lead.first_column = add_columns(m, &lead.element, err);
    for (int corner = 2; rule && err->status == SP_OK && corner < overlap->corners; corner++) {
        double axes[2][3], normal[3], y[3];
        sp_subtract(overlap->x[corner - 1], overlap->x[0], axes[0]);
        sp_subtract(overlap->x[corner], overlap->x[0], axes[1]);
        sp_cross(axes[0], axes[1], normal);
        for (int q = 0; q < rule->count; q++) {
            sp_copy(overlap->x[0], y);
            sp_add_scaled(rule->point[q].xi[0], axes[0], y);
            sp_add_scaled(rule->point[q].xi[1], axes[1], y);
            add_point(m, &lead, y, rule->point[q].weight * sp_norm(normal));
        }
    }
}

/* The side's own functions are its last, and are put first. */
static void add_equations(const mortar *m, int side_columns, sp_constraints *constraints,
                          sp_error *err)
{
    int entity = sp_piece_self(&m->side), count = 3 * m->columns.count;
    sp_term *terms = sp_alloc((size_t)count, sizeof *terms, err);
    sp_equation equation = { terms, count,
                             3 * (m->numbering->first[entity + 1] - m->numbering->first[entity]),
                             NULL };

    for (int i = 0; terms && i < m->moments; i++)
        for (int r = 0; r < 3; r++) {
            for (int t = 0; t < count; t++) {
                const column *from =
                    &m->columns.at[t / 3 < side_columns ? side_columns - 1 - t / 3 : t / 3];
                terms[t] = (sp_term){ 3 * from->function + t % 3, from->moment[i][r][t % 3] };
            }
            sp_constraints_add(constraints, &equation, err);
        }
    free(terms);
}

sp_status sp_mortar_constrain(const sp_domain *domain, const sp_field *numbering,
                              const sp_field *mapping, sp_constraints *constraints, sp_error *err)
{
    mortar m = { &domain->glue, numbering, mapping, .moments = 0 };

    for (int entity = 0; err->status == SP_OK && entity < m.glue->of_side.count; entity++) {
        if (sp_glue_count(m.glue, entity) == 0)
            continue;
        m.side = sp_entity_piece(&domain->topology, entity);
        m.moments = count_moments(&m, err);
        m.columns.count = 0;
        add_columns(&m, &m.side, err);
        int side_columns = m.columns.count;
        for (int k = 0; m.moments > 0 && k < sp_glue_count(m.glue, entity); k++)
            if (followed(&m, k))
                add_overlap(&m, followed(&m, k), err);
        if (err->status == SP_OK)
            add_equations(&m, side_columns, constraints, err);
    }
    free(m.columns.at);
    return err->status;
}

#include "mesh/interpolate.h"

#include <assert.h>
#include <string.h>

/* The own functions are a bubble times the polynomials of a lower degree, which fewer points tell
 * apart than it takes to approximate well. */
static void fit(sp_field *field, int load, int entity, bool exact, sp_field_source *source,
                void *context, sp_error *err)
{
    size_t own = (size_t)(field->first[entity + 1] - field->first[entity]);
    size_t components = (size_t)field->components;
    double wanted[SP_INTERPOLATED_COMPONENTS_MAX * SP_POINTS_MAX];
    sp_dual rim[SP_INTERPOLATED_COMPONENTS_MAX * SP_POINTS_MAX];

    assert(components <= SP_INTERPOLATED_COMPONENTS_MAX);
    if (own == 0)
        return;
    sp_piece given = sp_entity_piece(field->topology, entity), piece = sp_piece_upright(&given);
    int order = sp_field_order(field, &piece);
    int density = order + 1;
    if (exact && piece.shape->dim > 1)
        density -= sp_function_degree(piece.shape->kind, 0);
    sp_tabulation_key key = { piece.shape->kind, order, SP_FITTING, density, 0, 0 };
    const sp_tabulation *table = sp_tabulate(field->topology->tabulations, key, err);
    if (!table)
        return;
    size_t points = (size_t)table->count;
    double *coefficient = sp_field_coefficients(field, load, field->first[entity]);
    source(context, &piece, table, wanted, err);
    memset(coefficient, 0, own * components * sizeof *coefficient);
    sp_field_sample(field, load, &piece, table, rim);
    for (size_t k = 0; k < own; k++)
        for (size_t c = 0; c < components; c++)
            for (size_t q = 0; q < points; q++)
                coefficient[k * components + c] +=
                    table->projector[k * points + q] *
                    (wanted[c * points + q] - rim[c * points + q].value);
}

void sp_field_interpolate(sp_field *field, int load, int entity, sp_field_source *source,
                          void *context, sp_error *err)
{
    fit(field, load, entity, false, source, context, err);
}

void sp_field_reproduce(sp_field *field, int load, int entity, sp_field_source *source,
                        void *context, sp_error *err)
{
    fit(field, load, entity, true, source, context, err);
}

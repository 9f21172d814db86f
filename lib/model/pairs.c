#include "model/pairs.h"

#include <stdlib.h>

#include "base/vector.h"
#include "model/domain.h"

static sp_piece piece_of(const sp_domain *domain, const sp_glued_side *row)
{
    return sp_entity_piece(&domain->topology,
                           sp_topology_side(&domain->topology, row->element, row->side));
}

static int by_pair_and_side(const void *a, const void *b)
{
    const sp_glued_side *p = a, *q = b;

    if (p->pair != q->pair)
        return sp_compare_ints(&p->pair, &q->pair);
    if (p->follows != q->follows)
        return q->follows - p->follows;
    return p->element != q->element ? sp_compare_ints(&p->element, &q->element) : p->side - q->side;
}

/* Keep each side of the boundary once. */
static void tidy(const sp_domain *domain, sp_glued_sides *sides)
{
    int kept = 0;

    sp_sort(sides->at, (size_t)sides->count, sizeof *sides->at, by_pair_and_side);
    for (int k = 0; k < sides->count; k++) {
        sp_glued_side row = sides->at[k];
        if (!sp_topology_is_boundary(&domain->topology,
                                     sp_topology_side(&domain->topology, row.element, row.side)) ||
            (kept > 0 && by_pair_and_side(&sides->at[kept - 1], &row) == 0))
            continue;
        sp_piece piece = piece_of(domain, &row);
        if (row.reach == 0)
            row.reach = sp_piece_size(&domain->topology, &piece) / 20;
        sides->at[kept++] = row;
    }
    sides->count = kept;
}

/* The region to follow is the one that is covered better, or else the finer. */
static bool should_swap(const sp_domain *domain, const sp_glued_side *rows, const double *covered,
                        int count, sp_error *err)
{
    double bare[2] = { 0 }, glued = 0;
    int sides[2] = { 0 };

    for (int k = 0; k < count; k++) {
        if (covered[k] == 0)
            continue;
        sp_piece piece = piece_of(domain, &rows[k]);
        bare[rows[k].follows] += sp_piece_measure(&domain->geometry, &piece, err) - covered[k];
        sides[rows[k].follows]++;
        glued += covered[k] / 2;
    }
    return fabs(bare[0] - bare[1]) > 0.02 * glued ? bare[0] < bare[1] : sides[0] > sides[1];
}

static void keep_touching(const sp_domain *domain, const double *covered, sp_glued_sides *sides,
                          sp_error *err)
{
    int kept = 0;

    for (int first = 0, end = 0; first < sides->count; first = end) {
        while (end < sides->count && sides->at[end].pair == sides->at[first].pair)
            end++;
        bool swap = should_swap(domain, sides->at + first, covered + first, end - first, err);
        for (int k = first; k < end; k++) {
            sides->at[k].follows ^= swap;
            if (covered[k] > 0)
                sides->at[kept++] = sides->at[k];
        }
    }
    sides->count = kept;
}

sp_status sp_model_settle_glue(sp_model *model, sp_error *err)
{
    sp_glued_sides sides = model->cases.glue;
    double *covered = sp_alloc((size_t)sides.count, sizeof *covered, err);
    sp_domain domain;

    model->cases.glue.count = 0; /* so that the domain opens without it */
    if (sp_domain_open(model, &domain, err) == SP_OK && covered) {
        tidy(&domain, &sides);
        if (sp_glue_find(&domain.geometry, &sides, &domain.glue, err) == SP_OK) {
            for (int i = 0; i < 2 * domain.glue.overlaps.count; i++)
                covered[domain.glue.overlaps.at[i / 2].row[i % 2]] +=
                    domain.glue.overlaps.at[i / 2].area;
            keep_touching(&domain, covered, &sides, err);
            model->cases.glue.count = sides.count;
        }
    }
    sp_domain_close(&domain);
    free(covered);
    return err->status;
}

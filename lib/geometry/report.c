#include "geometry/report.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { KINDS = SP_FREE_FORM + 1, TEXT_SIZE = 256 };

static const char *const names[KINDS][2] = {
    { "plane", "planes" }, { "cylinder", "cylinders" },
    { "cone", "cones" },   { "sphere", "spheres" },
    { "torus", "tori" },   { "free-form surface", "free-form surfaces" },
};

static void describe(const sp_surface *s, char text[TEXT_SIZE])
{
    int used = 0;

    text[0] = 0;
    if (s->kind == SP_FREE_FORM)
        return;
    if (s->kind == SP_TORUS)
        used = snprintf(text, TEXT_SIZE, " of radii %.7g and %.7g", s->radius, s->second);
    else if (s->kind == SP_CONE)
        used = snprintf(text, TEXT_SIZE, " of slope %.7g and radius %.7g", s->second, s->radius);
    else if (s->kind != SP_PLANE)
        used = snprintf(text, TEXT_SIZE, " of radius %.7g", s->radius);
    used += snprintf(text + used, (size_t)(TEXT_SIZE - used), " at %.6g,%.6g,%.6g", s->origin[0],
                     s->origin[1], s->origin[2]);
    if (s->kind != SP_SPHERE)
        snprintf(text + used, (size_t)(TEXT_SIZE - used), " %s %.4f,%.4f,%.4f",
                 s->kind == SP_PLANE ? "with normal" : "along", s->axis[0], s->axis[1], s->axis[2]);
}

static sp_status report_each(const sp_boundary *boundary, sp_error *err)
{
    struct {
        int sides;
        double doubt;
    } *total = sp_alloc((size_t)boundary->surfaces.count, sizeof *total, err);

    for (int i = 0; total && i < boundary->sides.count; i++) {
        const sp_surface_side *side = &boundary->sides.at[i];
        total[side->surface].sides++;
        total[side->surface].doubt = fmax(total[side->surface].doubt, side->doubt);
    }
    for (int s = 0; total && s < boundary->surfaces.count; s++) {
        const sp_surface *surface = &boundary->surfaces.at[s];
        char text[TEXT_SIZE];
        describe(surface, text);
        sp_say(err, SP_DETAIL, "%s%s: sides %d, misfit %.2g, moved %.3g, doubt %.2f%%",
               names[surface->kind][0], text, total[s].sides, surface->misfit, surface->moved,
               100 * total[s].doubt);
    }
    free(total);
    return err->status;
}

sp_status sp_report_surfaces(const sp_boundary *boundary, bool noticeably, sp_error *err)
{
    int count[KINDS] = { 0 }, used = 0;
    double moved = 0;
    char text[TEXT_SIZE] = "";

    if (report_each(boundary, err) != SP_OK)
        return err->status;
    for (int s = 0; s < boundary->surfaces.count; s++) {
        count[boundary->surfaces.at[s].kind]++;
        moved = fmax(moved, boundary->surfaces.at[s].moved);
    }
    for (int kind = 0; kind < KINDS; kind++)
        if (count[kind] > 0)
            used += snprintf(text + used, (size_t)(TEXT_SIZE - used), "%s%d %s", used ? ", " : "",
                             count[kind], names[kind][count[kind] > 1]);
    sp_say(err, noticeably ? SP_NOTICE : SP_DETAIL, "moved the boundary by up to %.3g onto %s",
           moved, text);
    return SP_OK;
}

#include "model/schema.h"

#include <limits.h>
#include <string.h>

/* A column takes its name and its width from the member that holds it. */
// clang-format off
#define MEMBER(row, m, type, unit) \
    .head = { #m, type, sizeof((row *)0)->m / (unit) }, .offset = offsetof(row, m)
#define REAL(row, m) { MEMBER(row, m, SP_REAL, 8) }
#define TEXT(row, m) { MEMBER(row, m, SP_TEXT, 1) }
#define RANGE(row, m, from, to) { MEMBER(row, m, SP_INT, 4), .low = (from), .high = (to) }
#define NATURAL(row, m) RANGE(row, m, 0, INT_MAX)
#define INDEX(row, m, table) { MEMBER(row, m, SP_INT, 4), .refers = (table) }
#define INDEX_OR_NONE(row, m, table) { MEMBER(row, m, SP_INT, 4), .low = -1, .refers = (table) }

#define INTS(from, to) { .head = { "value", SP_INT, 1 }, .low = (from), .high = (to) }
#define INDICES(table) { .head = { "value", SP_INT, 1 }, .refers = (table) }
#define REALS { .head = { "value", SP_REAL, 1 } }
#define BYTES { .head = { "value", SP_TEXT, 1 } }

#define STORED(name, part, encoding, list, ...) \
    { name, SP_PART_##part, encoding, offsetof(sp_model, list), sizeof *((sp_model *)0)->list.at, \
      (const sp_column[]){ __VA_ARGS__, { .offset = 0 } } }
#define TABLE(name, part, list, ...) STORED(name, part, SP_DEFLATED, list, __VA_ARGS__)
#define RAW(name, part, list, column) STORED(name, part, SP_RAW, list, column)

#define HOTSPOT_COLUMNS \
    INDEX(sp_hotspot, subcase, "subcases"), INDEX(sp_hotspot, element, "elements"), \
    RANGE(sp_hotspot, confirmed, 0, 1), REAL(sp_hotspot, x), REAL(sp_hotspot, stress), \
    REAL(sp_hotspot, vm), REAL(sp_hotspot, error), REAL(sp_hotspot, local), \
    REAL(sp_hotspot, pollution), REAL(sp_hotspot, geometry), REAL(sp_hotspot, cut)

const sp_table sp_schema[] = {
    TABLE("about", MESH, about, TEXT(sp_about, title), RANGE(sp_about, partial, 0, 1)),
    TABLE("frames", MESH, frames,
          NATURAL(sp_frame, id), RANGE(sp_frame, kind, 0, SP_SPHERICAL),
          REAL(sp_frame, origin), REAL(sp_frame, axes)),
    TABLE("nodes", MESH, mesh.nodes,
          NATURAL(sp_node, id), INDEX(sp_node, frame, "frames"), REAL(sp_node, x)),
    TABLE("elements", MESH, mesh.elements,
          NATURAL(sp_element, id), RANGE(sp_element, shape, SP_TET, SP_BRICK),
          INDEX(sp_element, material, "materials"), NATURAL(sp_element, property),
          INDEX_OR_NONE(sp_element, node, "nodes")),
    TABLE("groups", MESH, named.groups,
          NATURAL(sp_named_group, id), RANGE(sp_named_group, dim, 0, 3),
          NATURAL(sp_named_group, strays), TEXT(sp_named_group, name)),
    TABLE("groups.members", MESH, named.members,
          INDEX(sp_named_member, group, "groups"), INDEX(sp_named_member, element, "elements"),
          RANGE(sp_named_member, entity, 0, SP_ENTITIES_MAX - 1)),

    TABLE("materials", CASES, cases.materials,
          NATURAL(sp_material, id), REAL(sp_material, young), REAL(sp_material, poisson),
          REAL(sp_material, density), REAL(sp_material, expansion),
          REAL(sp_material, reference_temperature), REAL(sp_material, limit),
          RANGE(sp_material, anisotropic, 0, 1), NATURAL(sp_material, frame.id),
          RANGE(sp_material, frame.kind, 0, SP_SPHERICAL), REAL(sp_material, frame.origin),
          REAL(sp_material, frame.axes), REAL(sp_material, root), REAL(sp_material, expansions)),
    TABLE("subcases", CASES, cases.subcases,
          NATURAL(sp_subcase, id), INDEX(sp_subcase, support_set, "subcases"),
          RANGE(sp_subcase, thermal, 0, SP_TEMPERATURE_RISE), REAL(sp_subcase, body),
          TEXT(sp_subcase, label)),
    TABLE("supports", CASES, cases.supports,
          INDEX(sp_support, set, "subcases"), INDEX(sp_support, node, "nodes"),
          RANGE(sp_support, components, 1, 7)),
    TABLE("enforced", CASES, cases.enforced,
          INDEX(sp_enforced, subcase, "subcases"), INDEX(sp_enforced, node, "nodes"),
          RANGE(sp_enforced, component, 0, 2), REAL(sp_enforced, value)),
    TABLE("forces", CASES, cases.forces,
          INDEX(sp_force, subcase, "subcases"), INDEX(sp_force, node, "nodes"),
          REAL(sp_force, force)),
    TABLE("side_loads", CASES, cases.side_loads,
          INDEX(sp_side_load, subcase, "subcases"), INDEX(sp_side_load, element, "elements"),
          RANGE(sp_side_load, side, 0, 5), INDEX(sp_side_load, frame, "frames"),
          REAL(sp_side_load, pressure), REAL(sp_side_load, traction)),
    TABLE("resultants", CASES, cases.resultants,
          INDEX(sp_resultant, first, "side_loads"), RANGE(sp_resultant, count, 1, INT_MAX),
          REAL(sp_resultant, force)),
    TABLE("temperatures", CASES, cases.temperatures,
          INDEX(sp_temperature, subcase, "subcases"), INDEX(sp_temperature, node, "nodes"),
          REAL(sp_temperature, value)),

    TABLE("glue", CASES, cases.glue,
          NATURAL(sp_glued_side, pair), RANGE(sp_glued_side, follows, 0, 1),
          INDEX(sp_glued_side, element, "elements"), RANGE(sp_glued_side, side, 0, 5),
          REAL(sp_glued_side, reach)),

    TABLE("ties", CASES, ties.all,
          RANGE(sp_tie, kind, 0, SP_EQUATION), NATURAL(sp_tie, id), INDEX(sp_tie, node, "nodes"),
          RANGE(sp_tie, components, 0, 63)),
    TABLE("ties.members", CASES, ties.members,
          INDEX(sp_member, tie, "ties"), INDEX(sp_member, node, "nodes"),
          RANGE(sp_member, components, 1, 63), RANGE(sp_member, covered, 0, 1),
          REAL(sp_member, weight)),
    TABLE("ties.sides", CASES, ties.sides,
          INDEX(sp_tied_side, tie, "ties"), INDEX(sp_tied_side, element, "elements"),
          RANGE(sp_tied_side, side, 0, 5), INDEX(sp_tied_side, frame, "frames"),
          RANGE(sp_tied_side, components, 1, 7), REAL(sp_tied_side, weight)),
    TABLE("ties.uses", CASES, ties.uses,
          INDEX(sp_tie_use, set, "subcases"), INDEX(sp_tie_use, tie, "ties")),
    TABLE("hubs", CASES, ties.hubs, INDEX(sp_hub, node, "nodes"), REAL(sp_hub, reach)),
    TABLE("hubs.supports", CASES, ties.supports,
          INDEX(sp_support, set, "subcases"), INDEX(sp_support, node, "nodes"),
          RANGE(sp_support, components, 1, 63)),
    TABLE("hubs.enforced", CASES, ties.enforced,
          INDEX(sp_enforced, subcase, "subcases"), INDEX(sp_enforced, node, "nodes"),
          RANGE(sp_enforced, component, 0, 5), REAL(sp_enforced, value)),
    TABLE("hubs.loads", CASES, ties.loads,
          INDEX(sp_hub_load, subcase, "subcases"), INDEX(sp_hub_load, node, "nodes"),
          REAL(sp_hub_load, force), REAL(sp_hub_load, moment)),

    TABLE("omitted", CASES, cut.omitted,
          NATURAL(sp_omitted, count), RANGE(sp_omitted, inside, 0, 1), TEXT(sp_omitted, name)),
    TABLE("attached", CASES, cut.attached, INDICES("nodes")),
    TABLE("centre", CASES, cut.centre,
          INDEX(sp_centre, subcase, "subcases"), NATURAL(sp_centre, element),
          NATURAL(sp_centre, whole), RANGE(sp_centre, alone, 0, 1), REAL(sp_centre, x),
          REAL(sp_centre, vm), REAL(sp_centre, outside)),
    TABLE("cut", CASES, cut.entities,
          INDEX(sp_cut_entity, element, "elements"),
          RANGE(sp_cut_entity, entity, 0, SP_ENTITIES_MAX - 1)),
    TABLE("cut.order", CASES, cut.drive.order, INTS(0, SP_ORDER_MAX)),
    TABLE("cut.value", CASES, cut.drive.value, REALS),
    TABLE("cut.gradients", CASES, cut.gradients, REAL(sp_gradient, value)),
    TABLE("cut.forces", CASES, cut.forces,
          INDEX(sp_force, subcase, "subcases"), INDEX(sp_force, node, "nodes"),
          REAL(sp_force, force)),
    TABLE("cut.focus", CASES, cut.focus, INDICES("elements")),

    TABLE("geometry.order", GEOMETRY, geometry.order, INTS(0, SP_ORDER_MAX)),
    TABLE("geometry.value", GEOMETRY, geometry.value, REALS),
    TABLE("surfaces", GEOMETRY, boundary.surfaces,
          RANGE(sp_surface, kind, 0, SP_FREE_FORM), REAL(sp_surface, origin),
          REAL(sp_surface, axis), REAL(sp_surface, radius), REAL(sp_surface, second),
          REAL(sp_surface, misfit), REAL(sp_surface, moved)),
    TABLE("surface_sides", GEOMETRY, boundary.sides,
          INDEX(sp_surface_side, element, "elements"), RANGE(sp_surface_side, side, 0, 5),
          INDEX(sp_surface_side, surface, "surfaces"), REAL(sp_surface_side, doubt)),
    TABLE("flaws", GEOMETRY, boundary.flaws,
          INDEX(sp_flaw, element, "elements"), REAL(sp_flaw, quality), REAL(sp_flaw, flattened)),
    TABLE("orders", ORDERS, orders, INTS(1, SP_ORDER_MAX)),

    TABLE("previous.order", CARRIED, previous.order, INTS(0, SP_ORDER_MAX)),
    TABLE("previous.value", CARRIED, previous.value, REALS),
    TABLE("split", CARRIED, split, INDICES("elements")),
    TABLE("influences", CARRIED, influences, INDICES("subcases")),
    TABLE("targets", CARRIED, targets,
          INDEX(sp_target, influence, "influences"), INDEX(sp_target, element, "elements"),
          REAL(sp_target, strain)),

    TABLE("system.order", SYSTEM, system.order, INTS(0, SP_ORDER_MAX)),
    RAW("system.function", SYSTEM, system.function, INTS(0, INT_MAX)),
    RAW("system.start", SYSTEM, system.start, INTS(0, INT_MAX)),
    RAW("system.column", SYSTEM, system.column, INTS(0, INT_MAX)),
    RAW("system.value", SYSTEM, system.value, REALS),
    RAW("system.load", SYSTEM, system.load, REALS),
    TABLE("system.dependents", SYSTEM, system.dependents,
          INDEX(sp_dependent, set, "subcases"), NATURAL(sp_dependent, unknown)),
    TABLE("system.links", SYSTEM, system.links,
          INDEX(sp_link, set, "subcases"), NATURAL(sp_link, unknown), NATURAL(sp_link, master),
          REAL(sp_link, weight)),
    TABLE("system.offsets", SYSTEM, system.offsets,
          INDEX(sp_offset, load, "subcases"), NATURAL(sp_offset, unknown), REAL(sp_offset, value)),

    TABLE("solution.order", SOLUTION, solution.order, INTS(0, SP_ORDER_MAX)),
    TABLE("solution.value", SOLUTION, solution.value, REALS),
    TABLE("imported", SOLUTION, imported,
          INDEX(sp_displacement, subcase, "subcases"), INDEX(sp_displacement, node, "nodes"),
          REAL(sp_displacement, u)),

    TABLE("hotspots", ESTIMATE, estimate.hotspots, HOTSPOT_COLUMNS),
    TABLE("point", ESTIMATE, estimate.point, HOTSPOT_COLUMNS),
    TABLE("indicators", ESTIMATE, estimate.indicators,
          RANGE(sp_indicator, role, 0, SP_CROWDING), RANGE(sp_indicator, singular, 0, 255),
          REAL(sp_indicator, vm),
          REAL(sp_indicator, stress_error), REAL(sp_indicator, decay), REAL(sp_indicator, excess),
          REAL(sp_indicator, energy_error), REAL(sp_indicator, pollution)),
    TABLE("energies", ESTIMATE, estimate.energies,
          REAL(sp_energy, energy), REAL(sp_energy, error), RANGE(sp_energy, confirmed, 0, 1)),

    TABLE("goal", HISTORY, goal,
          RANGE(sp_goal, kind, 0, SP_GOAL_POINT), REAL(sp_goal, tolerance), REAL(sp_goal, x)),
    TABLE("passes", HISTORY, passes,
          RANGE(sp_pass, verdict, 0, SP_NEAR_CUT), NATURAL(sp_pass, unknowns),
          NATURAL(sp_pass, elements), NATURAL(sp_pass, lowest_order),
          NATURAL(sp_pass, highest_order), REAL(sp_pass, value), REAL(sp_pass, error),
          REAL(sp_pass, peak), REAL(sp_pass, peak_error)),
    TABLE("singularities", HISTORY, singularities,
          INDEX(sp_singularity, subcase, "subcases"),
          RANGE(sp_singularity, cause, SP_REENTRANT, SP_CAUSE_COUNT - 1),
          RANGE(sp_singularity, standing, 0, SP_DISMISSED), INDEX(sp_singularity, node, "nodes"),
          NATURAL(sp_singularity, edges), INDEX(sp_singularity, element, "elements"),
          REAL(sp_singularity, x), REAL(sp_singularity, vm), REAL(sp_singularity, residual)),
    TABLE("commands", HISTORY, commands, BYTES),
    { 0 },
};
// clang-format on

const sp_table *sp_schema_find(const char *name)
{
    for (const sp_table *table = sp_schema; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

sp_any_list sp_schema_rows(const sp_table *table, const sp_model *model)
{
    sp_any_list rows;

    memcpy(&rows, (const char *)model + table->offset, sizeof rows);
    return rows;
}

unsigned sp_schema_sources(unsigned part)
{
    const unsigned problem = SP_PART_MESH | SP_PART_GEOMETRY | SP_PART_CASES;

    if (part == SP_PART_CARRIED)
        return problem;
    /* The system, the solution and the estimate each stand on all the parts before them. */
    return part >= SP_PART_SYSTEM && part <= SP_PART_ESTIMATE ? part - 1 : 0;
}

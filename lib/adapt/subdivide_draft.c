#include "adapt/subdivide_draft.h"

#include <stdlib.h>
#include <string.h>

#include "base/vector.h"

/* The side of a fine element that lies in this side of its parent, or -1. */
static int side_within(const sp_draft *d, int element, int side)
{
    const sp_fragment *fragment = &d->bisection.fragments.at[element];
    const sp_shape *parent = sp_mesh_shape(&d->coarse->model->mesh, fragment->parent);
    const sp_shape *shape = &sp_shapes[fragment->part.kind];

    for (int own = 0; own < shape->sides; own++)
        if (sp_fragment_carrier(parent, &fragment->part, shape->first_side + own) ==
            parent->first_side + side)
            return own;
    return -1;
}

/* A load is linear or bilinear, so at the centre of an entity it is the mean of its corners'. */
static sp_side_load restrict_load(const sp_draft *d, const sp_side_load *given, int element,
                                  int side)
{
    const sp_entity *part = &d->bisection.fragments.at[element].part;
    const sp_shape *parent = sp_mesh_shape(&d->coarse->model->mesh, given->element);
    const sp_entity *from = &parent->entity[parent->first_side + given->side];
    const sp_entity *to = &sp_shapes[part->kind].entity[sp_shapes[part->kind].first_side + side];
    sp_side_load load = { given->subcase, element, side, .frame = given->frame };

    for (int i = 0; i < sp_shapes[to->kind].corners; i++) {
        int centre = part->corner[to->corner[i]];
        double share = 1.0 / sp_shapes[parent->entity[centre].kind].corners;
        for (int j = 0; j < sp_shapes[from->kind].corners; j++)
            if (sp_shape_corner_set(parent, centre) >> from->corner[j] & 1) {
                load.pressure[i] += share * given->pressure[j];
                sp_add_scaled(share, given->traction[j], load.traction[i]);
            }
    }
    return load;
}

static void inherit_side_loads(sp_draft *d, sp_error *err)
{
    const sp_cases *cases = &d->coarse->model->cases;
    const int *first = d->bisection.first;
    int *start = sp_alloc_ints((size_t)cases->side_loads.count + 1, 0, err); /* of their pieces */

    for (int i = 0; start && i < cases->side_loads.count; i++) {
        const sp_side_load *given = &cases->side_loads.at[i];
        for (int e = first[given->element]; e < first[given->element + 1]; e++) {
            int side = side_within(d, e, given->side);
            if (side >= 0)
                SP_PUSH(&d->model.cases.side_loads, err, restrict_load(d, given, e, side));
        }
        start[i + 1] = d->model.cases.side_loads.count;
    }
    for (int i = 0; start && i < cases->resultants.count; i++) {
        sp_resultant row = cases->resultants.at[i];
        row.count = start[row.first + row.count] - start[row.first];
        row.first = start[row.first];
        SP_PUSH(&d->model.cases.resultants, err, row);
    }
    free(start);
}

static void inherit_tied_sides(sp_draft *d, sp_error *err)
{
    const sp_ties *ties = &d->coarse->model->ties;
    const int *first = d->bisection.first;

    for (int i = 0; i < ties->sides.count; i++) {
        sp_tied_side given = ties->sides.at[i], row = given;
        for (row.element = first[given.element]; row.element < first[given.element + 1];
             row.element++) {
            row.side = side_within(d, row.element, given.side);
            if (row.side >= 0)
                SP_PUSH(&d->model.ties.sides, err, row);
        }
    }
}

static void inherit_temperatures(sp_draft *d, int subcase, sp_error *err)
{
    const sp_model *coarse = d->coarse->model;
    double *nodal = sp_alloc((size_t)coarse->mesh.nodes.count, sizeof *nodal, err);

    for (int i = 0; nodal && i < coarse->cases.temperatures.count; i++) {
        sp_temperature given = coarse->cases.temperatures.at[i];
        if (given.subcase != subcase)
            continue;
        nodal[given.node] = given.value;
        SP_PUSH(&d->model.cases.temperatures, err, given);
    }
    for (int i = 0; nodal && i < d->bisection.origins.count; i++) {
        sp_temperature made = { subcase, coarse->mesh.nodes.count + i, 0 };
        int nodes[SP_NODES_MAX];
        double weights[SP_NODES_MAX];
        int count =
            sp_bisection_weights(&d->bisection, &d->bisection.origins.at[i], nodes, weights);
        for (int k = 0; k < count; k++)
            made.value += weights[k] * nodal[nodes[k]];
        SP_PUSH(&d->model.cases.temperatures, err, made);
    }
    free(nodal);
}

static void inherit_boundary(sp_draft *d, sp_error *err)
{
    const sp_boundary *coarse = &d->coarse->model->boundary;
    const int *first = d->bisection.first;

    for (int i = 0; i < coarse->sides.count; i++) {
        sp_surface_side given = coarse->sides.at[i], row = given;
        for (row.element = first[given.element]; row.element < first[given.element + 1];
             row.element++) {
            row.side = side_within(d, row.element, given.side);
            if (row.side >= 0)
                SP_PUSH(&d->model.boundary.sides, err, row);
        }
    }
    for (int i = 0; i < coarse->flaws.count; i++) {
        sp_flaw row = coarse->flaws.at[i];
        int parent = row.element;
        for (row.element = first[parent]; row.element < first[parent + 1]; row.element++)
            SP_PUSH(&d->model.boundary.flaws, err, row);
    }
}

static void inherit_glue(sp_draft *d, sp_error *err)
{
    const sp_glued_sides *coarse = &d->coarse->model->cases.glue;
    const int *first = d->bisection.first;

    for (int i = 0; i < coarse->count; i++) {
        sp_glued_side given = coarse->at[i], row = given;
        for (row.element = first[given.element]; row.element < first[given.element + 1];
             row.element++) {
            row.side = side_within(d, row.element, given.side);
            if (row.side >= 0)
                SP_PUSH(&d->model.cases.glue, err, row);
        }
    }
}

/* Whether an entity of a fine element is a piece of this one of its parent. The pieces of an
 * element may share a piece of its edge or corner; only the first of them owns it. */
static bool owns_piece(const sp_draft *d, int element, int own, int entity)
{
    const sp_topology *fine = &d->fine.topology;
    const sp_fragment *fragment = &d->bisection.fragments.at[element];
    const sp_shape *parent = sp_mesh_shape(&d->coarse->model->mesh, fragment->parent);
    bool owns = sp_shapes[sp_shapes[fragment->part.kind].entity[own].kind].dim ==
                    sp_shapes[parent->entity[entity].kind].dim &&
                sp_fragment_carrier(parent, &fragment->part, own) == entity;

    for (int other = d->bisection.first[fragment->parent]; owns && other < element; other++)
        owns = sp_topology_local(fine, other, sp_groups_items(&fine->entities, element)[own]) < 0;
    return owns;
}

static void inherit_member(sp_draft *d, const sp_named_member *given, sp_error *err)
{
    for (int e = d->bisection.first[given->element]; e < d->bisection.first[given->element + 1];
         e++)
        for (int own = 0; own < sp_mesh_shape(&d->model.mesh, e)->entities; own++)
            if (owns_piece(d, e, own, given->entity))
                SP_PUSH(&d->model.named.members, err, (sp_named_member){ given->group, e, own });
}

static void inherit_cut(sp_draft *d, sp_error *err)
{
    const sp_cut *cut = &d->coarse->model->cut;
    const int *first = d->bisection.first;

    for (int i = 0; i < cut->entities.count; i++) {
        const sp_cut_entity *given = &cut->entities.at[i];
        for (int e = first[given->element]; e < first[given->element + 1]; e++)
            for (int own = 0; own < sp_mesh_shape(&d->model.mesh, e)->entities; own++)
                if (owns_piece(d, e, own, given->entity))
                    SP_PUSH(&d->model.cut.entities, err, (sp_cut_entity){ e, own });
    }
    for (int i = 0; i < cut->focus.count; i++)
        for (int e = first[cut->focus.at[i]]; e < first[cut->focus.at[i] + 1]; e++)
            SP_PUSH(&d->model.cut.focus, err, e);
}

static void inherit_elements(sp_draft *d, sp_error *err)
{
    const sp_model *coarse = d->coarse->model;
    const int *first = d->bisection.first;
    bool *was_split = sp_alloc((size_t)coarse->mesh.elements.count, sizeof *was_split, err);

    for (int i = 0; was_split && i < coarse->split.count; i++)
        was_split[coarse->split.at[i]] = true;
    for (int e = 0; was_split && e < d->bisection.fragments.count; e++) {
        int parent = d->bisection.fragments.at[e].parent;
        if (coarse->orders.count > 0)
            SP_PUSH(&d->model.orders, err, coarse->orders.at[parent]);
        if (was_split[parent] || first[parent + 1] - first[parent] > 1)
            SP_PUSH(&d->model.split, err, e);
    }
    free(was_split);
}

static void inherit_influences(sp_draft *d, sp_error *err)
{
    const sp_model *coarse = d->coarse->model;
    const int *first = d->bisection.first;

    for (int i = 0; i < coarse->influences.count; i++)
        SP_PUSH(&d->model.influences, err, coarse->influences.at[i]);
    for (int i = 0; i < coarse->targets.count; i++) {
        sp_target row = coarse->targets.at[i];
        int parent = row.element;
        for (row.element = first[parent]; row.element < first[parent + 1]; row.element++)
            SP_PUSH(&d->model.targets, err, row);
    }
}

/* It keeps its own number of loads: an earlier pass may have had more influences, or fewer. */
static void inherit_displacement(const sp_draft *d, const sp_stored_field *coarse, const char *name,
                                 sp_stored_field *fine, sp_error *err)
{
    sp_field numbering = { 0 }, from = { 0 }, to = { 0 };

    if (coarse->order.count > 0 &&
        sp_domain_number(d->coarse, &coarse->order, name, 0, &numbering, err) == SP_OK) {
        int loads = coarse->value.count / (numbering.functions * numbering.components);
        if (sp_domain_field(d->coarse, coarse, name, loads, &from, err) == SP_OK &&
            sp_bisection_transfer(&d->bisection, &from, &d->fine.topology, &to, err) == SP_OK &&
            sp_domain_add_hubs(d->coarse, &to, err) == SP_OK) {
            sp_field_copy_extras(&from, &to);
            sp_field_store(&to, fine, err);
        }
    }
    sp_field_free(&numbering);
    sp_field_free(&from);
    sp_field_free(&to);
}

/* If the nodes gave the mapping they still do: it is quadratic, and every new edge has a node. */
sp_status sp_draft_inherit(sp_draft *d, sp_error *err)
{
    const sp_model *coarse = d->coarse->model;

    if (coarse->geometry.order.count > 0)
        sp_field_store(&d->fine.geometry, &d->model.geometry, err);
    inherit_boundary(d, err);
    inherit_side_loads(d, err);
    inherit_tied_sides(d, err);
    inherit_glue(d, err);
    for (int i = 0; i < coarse->named.members.count; i++)
        inherit_member(d, &coarse->named.members.at[i], err);
    for (int s = 0; s < coarse->cases.subcases.count; s++)
        if (coarse->cases.subcases.at[s].thermal != SP_NO_TEMPERATURE)
            inherit_temperatures(d, s, err);
    inherit_elements(d, err);
    inherit_influences(d, err);
    inherit_cut(d, err);
    inherit_displacement(d, &coarse->cut.drive, "cut", &d->model.cut.drive, err);
    inherit_displacement(d, &coarse->previous, "previous", &d->model.previous, err);
    return err->status;
}

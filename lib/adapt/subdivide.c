/* The fine model is drafted beside the coarse one, and replaces it only when it is complete. */
#include "adapt/subdivide.h"

#include <stdlib.h>
#include <string.h>

#include "adapt/subdivide_supports.h"
#include "base/vector.h"

typedef struct {
    const sp_domain *coarse;
    sp_holds *holds; /* of the coarse model, for each support set and then the rigid ties */
    sp_bisection bisection;
    sp_model model; /* the lists that change; it borrows the frames, subcases and ties */
    sp_domain fine;
} draft;

/* The side of a fine element that lies in this side of its parent, or -1. */
static int side_within(const draft *d, int element, int side)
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
static sp_side_load restrict_load(const draft *d, const sp_side_load *given, int element, int side)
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

static void inherit_side_loads(draft *d, sp_error *err)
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

static void inherit_tied_sides(draft *d, sp_error *err)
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

static void inherit_temperatures(draft *d, int subcase, sp_error *err)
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

static void inherit_boundary(draft *d, sp_error *err)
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

static void inherit_glue(draft *d, sp_error *err)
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

/* The pieces of an element may share a piece of its edge or corner; the first of them lists it. */
static void inherit_member(draft *d, const sp_named_member *given, sp_error *err)
{
    const sp_topology *fine = &d->fine.topology;
    const sp_shape *parent = sp_mesh_shape(&d->coarse->model->mesh, given->element);
    int dim = sp_shapes[parent->entity[given->entity].kind].dim;
    int first = d->bisection.first[given->element];

    for (int e = first; e < d->bisection.first[given->element + 1]; e++) {
        const sp_entity *part = &d->bisection.fragments.at[e].part;
        const sp_shape *shape = &sp_shapes[part->kind];
        for (int own = 0; own < shape->entities; own++) {
            bool wanted = sp_shapes[shape->entity[own].kind].dim == dim &&
                          sp_fragment_carrier(parent, part, own) == given->entity;
            for (int other = first; wanted && other < e; other++)
                wanted =
                    sp_topology_local(fine, other, sp_groups_items(&fine->entities, e)[own]) < 0;
            if (wanted)
                SP_PUSH(&d->model.named.members, err, (sp_named_member){ given->group, e, own });
        }
    }
}

static void inherit_elements(draft *d, sp_error *err)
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

static void inherit_influences(draft *d, sp_error *err)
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

/* It has the loads of its own pass, whose influences may have been more or fewer. */
static void inherit_previous(draft *d, sp_error *err)
{
    const sp_stored_field *previous = &d->coarse->model->previous;
    sp_field numbering = { 0 }, from = { 0 }, to = { 0 };

    if (sp_domain_number(d->coarse, &previous->order, "previous", 0, &numbering, err) == SP_OK) {
        int loads = previous->value.count / (numbering.functions * numbering.components);
        if (sp_domain_field(d->coarse, previous, "previous", loads, &from, err) == SP_OK &&
            sp_bisection_transfer(&d->bisection, &from, &d->fine.topology, &to, err) == SP_OK &&
            sp_domain_add_hubs(d->coarse, &to, err) == SP_OK) {
            sp_field_copy_extras(&from, &to);
            sp_field_store(&to, &d->model.previous, err);
        }
    }
    sp_field_free(&numbering);
    sp_field_free(&from);
    sp_field_free(&to);
}

/* If the nodes gave the mapping they still do: it is quadratic, and every new edge has a node. */
static sp_status inherit_the_rest(draft *d, sp_error *err)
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
    if (coarse->previous.order.count > 0)
        inherit_previous(d, err);
    return err->status;
}

static void discard(draft *d)
{
    sp_domain_close(&d->fine);
    sp_bisection_free(&d->bisection);
    d->model.frames.at = NULL;
    d->model.ties.all.at = NULL;
    d->model.cases.subcases.at = NULL;
    sp_model_free(&d->model);
}

/* Draft the mesh, its mapping and its supports. */
static sp_status start_afresh(draft *d, const bool *split_edge, sp_error *err)
{
    const sp_field *mapping = &d->coarse->geometry;
    sp_mesh *mesh = &d->model.mesh;

    discard(d);
    d->model.frames = d->coarse->model->frames;
    d->model.cases.subcases = d->coarse->model->cases.subcases;
    d->model.ties.all = d->coarse->model->ties.all;
    d->fine.model = &d->model;
    if (sp_bisect(mapping, split_edge, mesh, &d->bisection, err) == SP_OK &&
        sp_topology_build(mesh, &d->fine.topology, err) == SP_OK &&
        sp_bisection_map(&d->bisection, mapping, &d->fine.topology, &d->fine.geometry,
                         mesh->nodes.at, err) == SP_OK)
        sp_supports_inherit(&d->bisection, d->holds, &d->model, err);
    return err->status;
}

static sp_status complete(draft *d, const bool *split_edge, sp_error *err)
{
    size_t entities = (size_t)d->coarse->topology.first[2];
    bool *marks = sp_alloc(entities, sizeof *marks, err);

    if (!marks)
        return SP_ENOMEM;
    memcpy(marks, split_edge, entities * sizeof *marks);
    while (start_afresh(d, marks, err) == SP_OK &&
           sp_supports_review(&d->bisection, d->holds, &d->fine, marks, err) > 0)
        sp_say(err, SP_DETAIL, "splitting more elements, to keep the supports as they are");
    free(marks);
    return err->status == SP_OK ? inherit_the_rest(d, err) : err->status;
}

/* The piece of a coarse element whose centre is nearest to x. */
static int piece_near(const draft *d, int element, const double x[3])
{
    double least = INFINITY;
    int nearest = d->bisection.first[element];

    for (int e = nearest; e < d->bisection.first[element + 1]; e++) {
        sp_piece piece = sp_element_piece(&d->fine.topology, e);
        sp_place centre = sp_mapping_at_centre(&d->fine.geometry, &piece);
        if (sp_distance(centre.x, x) < least) {
            least = sp_distance(centre.x, x);
            nearest = e;
        }
    }
    return nearest;
}

static void adopt(draft *d, sp_model *model)
{
    sp_model *fine = &d->model;

    sp_model_touch(model, SP_PART_MESH | SP_PART_GEOMETRY | SP_PART_CASES | SP_PART_ORDERS |
                              SP_PART_HISTORY);
    for (int i = 0; i < model->singularities.count; i++) {
        sp_singularity *row = &model->singularities.at[i];
        row->element = piece_near(d, row->element, row->x);
    }
    sp_list_move(&fine->mesh.nodes, &model->mesh.nodes);
    sp_list_move(&fine->mesh.elements, &model->mesh.elements);
    sp_list_move(&fine->named.members, &model->named.members);
    sp_list_move(&fine->geometry.order, &model->geometry.order);
    sp_list_move(&fine->geometry.value, &model->geometry.value);
    sp_list_move(&fine->boundary.sides, &model->boundary.sides);
    sp_list_move(&fine->boundary.flaws, &model->boundary.flaws);
    sp_list_move(&fine->cases.supports, &model->cases.supports);
    sp_list_move(&fine->cases.enforced, &model->cases.enforced);
    sp_list_move(&fine->cases.side_loads, &model->cases.side_loads);
    sp_list_move(&fine->cases.resultants, &model->cases.resultants);
    sp_list_move(&fine->cases.temperatures, &model->cases.temperatures);
    sp_list_move(&fine->cases.glue, &model->cases.glue);
    sp_list_move(&fine->ties.members, &model->ties.members);
    sp_list_move(&fine->ties.sides, &model->ties.sides);
    sp_list_move(&fine->orders, &model->orders);
    sp_list_move(&fine->previous.order, &model->previous.order);
    sp_list_move(&fine->previous.value, &model->previous.value);
    sp_list_move(&fine->split, &model->split);
    sp_list_move(&fine->influences, &model->influences);
    sp_list_move(&fine->targets, &model->targets);
}

sp_status sp_subdivide(sp_model *model, const bool *split_edge, sp_error *err)
{
    int sets = sp_model_support_sets(model);
    sp_domain coarse;
    draft d = { .coarse = &coarse, .holds = sp_alloc((size_t)sets + 1, sizeof *d.holds, err) };

    sp_domain_open(model, &coarse, err);
    for (int set = 0; err->status == SP_OK && set <= sets; set++)
        sp_holds_find(&coarse, set < sets ? set : SP_RIGID_TIES, &d.holds[set], err);
    if (err->status == SP_OK && complete(&d, split_edge, err) == SP_OK)
        adopt(&d, model);
    discard(&d);
    for (int set = 0; d.holds && set <= sets; set++)
        sp_holds_free(&d.holds[set]);
    free(d.holds);
    sp_domain_close(&coarse);
    return err->status;
}

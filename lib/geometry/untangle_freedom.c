#include "geometry/untangle_freedom.h"

#include "base/vector.h"
#include "model/driven.h"

/* Slopes below this are put down to the rounding of the deck. */
static const double flat = 1e-4;

/* A midside node would move with the ends of its edge. */
static void anchor_node(const sp_topology *topology, int node, bool *anchored)
{
    int site = topology->site[node], ends[2] = { site, site };

    if (site < 0)
        return;
    if (site != node)
        sp_topology_edge_ends(topology, site, ends);
    anchored[site] = anchored[ends[0]] = anchored[ends[1]] = true;
}

bool *sp_anchors_find(const sp_model *model, const sp_topology *topology, sp_error *err)
{
    const sp_cases *cases = &model->cases;
    bool *anchored = sp_alloc((size_t)sp_topology_count(topology), sizeof *anchored, err);

    if (!anchored)
        return NULL;
    for (int i = 0; i < cases->supports.count; i++)
        anchor_node(topology, cases->supports.at[i].node, anchored);
    for (int i = 0; i < cases->forces.count; i++)
        anchor_node(topology, cases->forces.at[i].node, anchored);
    for (int i = 0; i < model->ties.all.count; i++)
        anchor_node(topology, model->ties.all.at[i].node, anchored);
    for (int i = 0; i < model->ties.members.count; i++)
        anchor_node(topology, model->ties.members.at[i].node, anchored);
    for (int i = 0; i < model->cut.entities.count; i++) {
        const sp_cut_entity *row = &model->cut.entities.at[i];
        sp_mark_with_rim(topology, sp_groups_items(&topology->entities, row->element)[row->entity],
                         anchored);
    }
    for (int i = 0; i < cases->side_loads.count; i++) {
        const sp_side_load *load = &cases->side_loads.at[i];
        anchored[sp_topology_side(topology, load->element, load->side)] = true;
    }
    return anchored;
}

void sp_restraint_apply(const sp_restraint *restraint, double vector[3])
{
    for (int i = 0; i < restraint->count; i++)
        sp_add_scaled(-sp_dot(restraint->direction[i], vector), restraint->direction[i], vector);
}

static void restrain(sp_restraint *restraint, double direction[3])
{
    sp_restraint_apply(restraint, direction);
    if (restraint->count < 3 && sp_normalise(direction) > flat)
        sp_copy(direction, restraint->direction[restraint->count++]);
}

static bool is_surface(const sp_topology *topology, const bool *anchored, int side)
{
    const sp_element *elements = topology->mesh->elements.at;
    const int *around = sp_groups_items(&topology->elements, side);

    return anchored[side] || sp_groups_size(&topology->elements, side) != 2 ||
           elements[around[0]].material != elements[around[1]].material;
}

/* Whether a side is flat and without anchors; if so, its unit normal. */
static bool can_slide(const sp_field *mapping, const bool *anchored, const sp_piece *side,
                      double normal[3])
{
    sp_place centre = sp_mapping_at_centre(mapping, side);
    double size = sp_piece_size(mapping->topology, side), offset[3];
    int functions[SP_FUNCTIONS_MAX];
    int count = sp_field_functions(mapping, side, NULL, functions, NULL);

    for (int i = 0; i < side->shape->entities; i++)
        if (anchored[side->entity[i]])
            return false;
    sp_cross(centre.tangent[0], side->shape->dim == 2 ? centre.tangent[1] : (double[]){ 0, 0, 1 },
             normal);
    if (!(sp_normalise(normal) > 0))
        return false;
    for (int k = 0; k < count; k++) {
        sp_copy(sp_field_coefficients(mapping, 0, functions[k]), offset);
        if (k < side->shape->corners)
            sp_add_scaled(-1, centre.x, offset);
        if (fabs(sp_dot(offset, normal)) > flat * size)
            return false;
    }
    return true;
}

sp_restraint sp_restraint_of(const sp_field *mapping, const bool *anchored, int entity)
{
    static const sp_restraint fixed = { 3, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
    const sp_topology *topology = mapping->topology;
    sp_restraint restraint = { .count = topology->dim == 2, .direction[0][2] = 1 };

    if (anchored[entity])
        return fixed;
    for (int k = 0; k < sp_groups_size(&topology->elements, entity); k++) {
        int element = sp_groups_items(&topology->elements, entity)[k];
        for (int s = 0; s < sp_mesh_shape(topology->mesh, element)->sides; s++) {
            int side = sp_topology_side(topology, element, s);
            double normal[3];
            if (!is_surface(topology, anchored, side))
                continue;
            sp_piece piece = sp_entity_piece(topology, side);
            if (!sp_piece_has(&piece, entity))
                continue;
            if (!can_slide(mapping, anchored, &piece, normal))
                return fixed;
            restrain(&restraint, normal);
        }
    }
    return restraint;
}

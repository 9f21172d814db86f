#include "physics/smooth_patch.h"

#include <stdlib.h>

#include "base/vector.h"

/* An 8-column field holds at least four digits of a force, and six of a coordinate. */
static const double force_rounding = 1e-3, coordinate_rounding = 1e-5, loosest_tolerance = 0.02;

enum { GAUSS_POINTS = 5 };

void sp_stated_directions(const sp_nodal_loads *loads, int node, const double force[3],
                          double stated[3][3])
{
    const sp_node *at = &loads->model->mesh.nodes.at[node];
    double axes[3][3];

    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            stated[i][j] = i == j;
    if (!loads->held[node])
        return;
    sp_frame_directions(&loads->model->frames.at[at->frame], at->x, axes);
    for (int a = 0; a < 3; a++)
        if (loads->held[node] >> a & 1 &&
            fabs(sp_dot(force, axes[a])) <= force_rounding * sp_norm(force))
            for (int i = 0; i < 3; i++)
                sp_add_scaled(-axes[a][i], axes[a], stated[i]);
}

void sp_side_normal(const sp_piece *side, const sp_place *place, double normal[3])
{
    sp_cross(place->tangent[0], side->shape->dim == 2 ? place->tangent[1] : (double[]){ 0, 0, 1 },
             normal);
    sp_normalise(normal);
}

/* The deck's shape functions at point q. That of a midside node is its edge's first function, and
 * each end of the edge gives up half of it. */
static void nodal_functions(const sp_topology *topology, const sp_piece *side,
                            const sp_tabulation *table, int q, double value[SP_FACET_NODES_MAX])
{
    const sp_shape *shape = side->shape;

    for (int i = 0, k = 0; i < shape->corners + shape->edges; i++) {
        if (topology->node_on[side->entity[i]] < 0)
            continue;
        double own = value[k++] = sp_tabulated(table, i, side->orientation[i])[q].value;
        for (int end = 0; i >= shape->corners && end < 2; end++)
            value[shape->entity[i].corner[end]] -= own / 2;
    }
}

/* Fills in `pull` and `push`, and returns the area. */
static double integrate(const sp_field *mapping, const sp_piece *side, sp_facet *facet,
                        sp_error *err)
{
    sp_tabulation_key key = { side->shape->kind, 2, SP_GAUSS, GAUSS_POINTS, 0, 0 };
    const sp_tabulation *table = sp_tabulate(mapping->topology->tabulations, key, err);
    sp_place places[GAUSS_POINTS * GAUSS_POINTS];
    double area = 0;

    if (!table)
        return 0;
    sp_mapping_sample(mapping, side, table, places);
    for (int q = 0; q < table->count; q++) {
        double weight = table->point[q].weight * places[q].measure;
        double nodal[SP_FACET_NODES_MAX] = { 0 }, normal[3];
        nodal_functions(mapping->topology, side, table, q, nodal);
        sp_side_normal(side, &places[q], normal);
        for (int k = 0; k < facet->nodes; k++)
            for (int c = 0; c < facet->corners; c++) {
                double share = weight * nodal[k] * sp_tabulated(table, c, 0)[q].value;
                facet->pull[k][c] += share;
                sp_add_scaled(-share, normal, facet->push[k][c]);
            }
        area += weight;
    }
    return area;
}

/* The nodes of the sides, each once and in rising order. */
static sp_status list_nodes(const sp_nodal_loads *loads, const int *sides, int count,
                            sp_patch *patch, sp_error *err)
{
    sp_ints all = { 0 };
    int nodes[SP_NODES_MAX];

    for (int s = 0; s < count; s++) {
        sp_piece side = sp_entity_piece(loads->mapping->topology, sides[s]);
        for (int i = sp_piece_nodes(loads->mapping->topology, &side, nodes); i-- > 0;)
            if (nodes[i] >= 0)
                SP_PUSH(&all, err, nodes[i]);
    }
    sp_sort(all.at, (size_t)all.count, sizeof *all.at, sp_compare_ints);
    for (int i = 0; i < all.count; i++) {
        sp_patch_node node = { .node = all.at[i] };
        if (i > 0 && all.at[i] == all.at[i - 1])
            continue;
        sp_copy(loads->force[node.node], node.force);
        sp_stated_directions(loads, node.node, node.force, node.stated);
        patch->forces += sp_is_force(node.force);
        SP_PUSH(&patch->nodes, err, node);
    }
    sp_list_clear(&all);
    return err->status;
}

static void make_facet(const sp_nodal_loads *loads, int entity, sp_patch *patch, sp_facet *facet,
                       sp_error *err)
{
    const sp_topology *topology = loads->mapping->topology;
    sp_piece side = sp_entity_piece(topology, entity);
    int nodes[SP_NODES_MAX], places = sp_piece_nodes(topology, &side, nodes);
    int element = sp_groups_items(&topology->elements, entity)[0];

    *facet = (sp_facet){ .entity = entity, .corners = side.shape->corners };
    facet->load = (sp_side_load){ .subcase = loads->subcase, .element = element };
    facet->load.side = sp_topology_local(topology, element, entity) -
                       sp_mesh_shape(patch->mesh, element)->first_side;
    for (int i = 0; i < places; i++) {
        const sp_patch_node *found = bsearch(&nodes[i], patch->nodes.at, (size_t)patch->nodes.count,
                                             sizeof *found, sp_compare_ints);
        if (!found)
            continue;
        for (int end = 0; end < 2; end++)
            facet->ends[facet->nodes][end] =
                i < facet->corners ? i : side.shape->entity[i].corner[end];
        facet->node[facet->nodes++] = (int)(found - patch->nodes.at);
    }
    double area = integrate(loads->mapping, &side, facet, err);
    double size = sp_piece_size(topology, &side), width = patch->dim == 3 ? area / size : size;
    for (int k = 0; k < facet->nodes; k++) {
        sp_patch_node *node = &patch->nodes.at[facet->node[k]];
        double blur = coordinate_rounding * sp_norm(patch->mesh->nodes.at[node->node].x) / width;
        node->area += area / facet->corners;
        node->tolerance = fmax(node->tolerance, fmin(force_rounding + blur, loosest_tolerance));
    }
    patch->quadratic |= facet->nodes > facet->corners;
}

static sp_status link_nodes_to_facets(sp_patch *patch, sp_error *err)
{
    sp_ints start = { 0 }, item = { 0 };

    SP_PUSH(&start, err, 0);
    for (int f = 0; f < patch->facets.count; f++) {
        for (int k = 0; k < patch->facets.at[f].nodes; k++)
            SP_PUSH(&item, err, patch->facets.at[f].node[k]);
        SP_PUSH(&start, err, item.count);
    }
    sp_groups nodes = { patch->facets.count, start.at, item.at };
    if (err->status == SP_OK)
        sp_groups_invert(&nodes, patch->nodes.count, &patch->around, err);
    sp_groups_free(&nodes);
    return err->status;
}

static void find_extent(sp_patch *patch)
{
    const sp_node *at = patch->mesh->nodes.at;

    for (int n = 0; n < patch->nodes.count; n++)
        sp_add_scaled(1.0 / patch->nodes.count, at[patch->nodes.at[n].node].x, patch->centre);
    for (int n = 0; n < patch->nodes.count; n++)
        patch->radius =
            fmax(patch->radius, sp_distance(at[patch->nodes.at[n].node].x, patch->centre));
}

sp_status sp_patch_make(const sp_nodal_loads *loads, const int *sides, int count, sp_patch *patch,
                        sp_error *err)
{
    *patch = (sp_patch){ .mesh = &loads->model->mesh, .dim = loads->mapping->topology->dim };
    if (list_nodes(loads, sides, count, patch, err) != SP_OK ||
        SP_RESIZE(&patch->facets, (size_t)count, err) != SP_OK)
        return err->status;
    for (int s = 0; s < count; s++)
        make_facet(loads, sides[s], patch, &patch->facets.at[s], err);
    find_extent(patch);
    return link_nodes_to_facets(patch, err);
}

void sp_patch_free(sp_patch *patch)
{
    sp_list_clear(&patch->nodes);
    sp_list_clear(&patch->facets);
    sp_groups_free(&patch->around);
}

void sp_facet_force(const sp_facet *facet, int k, double force[3])
{
    sp_copy((double[3]){ 0 }, force);
    for (int c = 0; c < facet->corners; c++) {
        sp_add_scaled(facet->load.pressure[c], facet->push[k][c], force);
        sp_add_scaled(facet->pull[k][c], facet->load.traction[c], force);
    }
}

void sp_patch_lump(sp_patch *patch)
{
    double force[3];

    for (int n = 0; n < patch->nodes.count; n++)
        sp_copy((double[3]){ 0 }, patch->nodes.at[n].taken);
    for (int f = 0; f < patch->facets.count; f++) {
        const sp_facet *facet = &patch->facets.at[f];
        for (int k = 0; facet->loaded && k < facet->nodes; k++) {
            sp_facet_force(facet, k, force);
            sp_add_scaled(1, force, patch->nodes.at[facet->node[k]].taken);
        }
    }
}

double sp_node_misfit(const sp_patch_node *node, const double explained[3], double misfit[3])
{
    double gap[3];

    sp_subtract(node->force, explained, gap);
    for (int i = 0; i < 3; i++)
        misfit[i] = sp_dot(node->stated[i], gap);
    return sp_norm(misfit);
}

void sp_node_settle(sp_patch_node *node, bool takes_misfit)
{
    double misfit[3], omitted[3];

    sp_node_misfit(node, node->taken, misfit);
    sp_subtract(node->taken, node->force, omitted);
    sp_add_scaled(1, misfit, omitted);
    bool restored = sp_norm(omitted) > node->tolerance * sp_norm(node->taken);
    sp_copy(takes_misfit ? (double[3]){ 0 } : misfit, node->left);
    sp_subtract(node->force, node->left, node->taken);
    sp_add_scaled(restored, omitted, node->taken);
}

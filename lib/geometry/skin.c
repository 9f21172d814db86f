#include "geometry/skin.h"

#include <stdlib.h>

#include "base/vector.h"
#include "geometry/rounding.h"

double sp_angle_between(const double a[3], const double b[3])
{
    double cross[3];

    sp_cross(a, b, cross);
    return atan2(sp_norm(cross), sp_dot(a, b));
}

int sp_facet_place(const sp_facet *facet, int entity)
{
    for (int i = 0; i < facet->corners; i++)
        if (facet->vertex[i] == entity || facet->edge[i] == entity)
            return i;
    return -1;
}

bool sp_facet_is_bent(const sp_facet *facet)
{
    return facet->bent[0] || facet->bent[1] || facet->bent[2] || facet->bent[3];
}

int sp_facet_samples(const sp_facet *facet, bool trusting, int nodes[8])
{
    int count = 0;

    for (int i = 0; i < facet->corners; i++) {
        nodes[count++] = facet->vertex[i];
        if (facet->bent[i] || (trusting && facet->middle[i] >= 0))
            nodes[count++] = facet->middle[i];
    }
    return count;
}

/* The element for which a side is a facet, or -1 if it is none. */
static int owner(const sp_topology *topology, int side)
{
    const int *pair = sp_groups_items(&topology->elements, side);
    const sp_element *elements = topology->mesh->elements.at;

    if (sp_groups_size(&topology->elements, side) == 1)
        return pair[0];
    int first = elements[pair[0]].material, second = elements[pair[1]].material;
    return first == second ? -1 : pair[second < first];
}

static sp_facet make_facet(const sp_field *mapping, int element, int entity)
{
    const sp_topology *topology = mapping->topology;
    const sp_node *nodes = topology->mesh->nodes.at;
    sp_piece whole = sp_element_piece(topology, element);
    int local = sp_topology_local(topology, element, entity);
    sp_piece piece = sp_piece_part(&whole, &whole.shape->entity[local]);
    sp_place place = sp_mapping_at_centre(mapping, &piece);
    sp_facet facet = { .element = element,
                       .side = local - whole.shape->first_side,
                       .entity = entity,
                       .interface = !sp_topology_is_boundary(topology, entity),
                       .corners = piece.shape->corners };

    sp_copy(place.x, facet.centre);
    sp_copy(place.tangent[2], facet.normal);
    for (int i = 0; i < facet.corners; i++) {
        double xi[3];
        facet.vertex[i] = piece.entity[i];
        facet.edge[i] = piece.entity[facet.corners + i];
        facet.middle[i] = topology->node_on[facet.edge[i]];
        facet.size = fmax(facet.size, sp_distance(nodes[piece.entity[i]].x,
                                                  nodes[piece.entity[sp_facet_next(&facet, i)]].x));
        sp_shape_entity_centre(piece.shape, facet.corners + i, xi);
        place = sp_mapping_at(mapping, &piece, xi);
        sp_copy(place.tangent[2], facet.edge_normal[i]);
    }
    return facet;
}

static sp_status index_facets(sp_skin *skin, sp_error *err)
{
    size_t count = (size_t)skin->facets.count;
    sp_groups rims = { skin->facets.count, sp_alloc_ints(count + 1, 0, err),
                       sp_alloc_ints(8 * count, 0, err) };

    if (rims.start && rims.item) {
        for (int f = 0, used = 0; f < rims.count; rims.start[++f] = used)
            for (int i = 0; i < skin->facets.at[f].corners; i++) {
                rims.item[used++] = skin->facets.at[f].vertex[i];
                rims.item[used++] = skin->facets.at[f].edge[i];
            }
        sp_groups_invert(&rims, skin->topology->first[2], &skin->around, err);
    }
    sp_groups_free(&rims);
    return err->status;
}

/* The boundary carries on past an interface that ends on it. */
static int facet_across(const sp_skin *skin, int f, int edge)
{
    const int *around = sp_groups_items(&skin->around, edge);
    int found = -1, count = 0;

    for (int k = 0; k < sp_groups_size(&skin->around, edge); k++)
        if (around[k] != f &&
            (skin->facets.at[f].interface || !skin->facets.at[around[k]].interface)) {
            found = around[k];
            count++;
        }
    return count == 1 ? found : -1;
}

static void link_facet(sp_skin *skin, int f)
{
    sp_facet *facet = &skin->facets.at[f];

    for (int i = 0; i < facet->corners; i++) {
        facet->across[i] = facet_across(skin, f, facet->edge[i]);
        facet->fold[i] = SP_PI;
        if (facet->across[i] < 0)
            continue;
        const sp_facet *other = &skin->facets.at[facet->across[i]];
        facet->fold[i] = sp_angle_between(
            facet->edge_normal[i], other->edge_normal[sp_facet_place(other, facet->edge[i])]);
    }
}

/* Whether the midside node is further from the chord than rounding explains, and than this share
 * of the chord's length. */
static bool bulges(const sp_skin *skin, const sp_facet *facet, int i, double share)
{
    const double *start = sp_skin_node(skin, facet->vertex[i]);
    double chord[3], arm[3], off[3];

    if (facet->middle[i] < 0)
        return false;
    sp_subtract(sp_skin_node(skin, facet->vertex[sp_facet_next(facet, i)]), start, chord);
    sp_subtract(sp_skin_node(skin, facet->middle[i]), start, arm);
    double length = sp_normalise(chord);
    sp_cross(arm, chord, off);
    return sp_norm(off) > fmax(2 * skin->rounding, share * length);
}

static void find_bent_edges(sp_skin *skin)
{
    const double plain_bulge = 1e-3; /* an arc of half a degree */
    sp_facet *facets = skin->facets.at;

    for (int f = 0; f < skin->facets.count; f++)
        for (int i = 0; i < facets[f].corners; i++)
            skin->curved |= bulges(skin, &facets[f], i, plain_bulge);
    for (int f = 0; skin->curved && f < skin->facets.count; f++)
        for (int i = 0; i < facets[f].corners; i++)
            facets[f].bent[i] = bulges(skin, &facets[f], i, 0);
}

sp_status sp_skin_build(const sp_field *mapping, const bool *cut, sp_skin *skin, sp_error *err)
{
    const sp_topology *topology = mapping->topology;

    *skin = (sp_skin){ .topology = topology };
    for (int side = topology->first[2]; side < topology->first[3]; side++) {
        int element = cut && cut[side] ? -1 : owner(topology, side);
        if (element >= 0 && SP_PUSH(&skin->facets, err, make_facet(mapping, element, side)))
            return err->status;
    }
    if (index_facets(skin, err) != SP_OK)
        return err->status;
    for (int f = 0; f < skin->facets.count; f++)
        link_facet(skin, f);
    skin->rounding = sp_skin_rounding(skin, err);
    for (int f = 0; f < skin->facets.count; f++)
        skin->facets.at[f].tolerance = fmin(1.5 * skin->rounding, skin->facets.at[f].size / 200);
    find_bent_edges(skin);
    return err->status;
}

void sp_skin_free(sp_skin *skin)
{
    sp_list_clear(&skin->facets);
    sp_groups_free(&skin->around);
}

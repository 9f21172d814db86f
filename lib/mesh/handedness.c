#include "mesh/handedness.h"

#include <stdlib.h>

#include "base/sets.h"
#include "base/vector.h"
#include "mesh/topology.h"

/* The volume between the corners, over the cube of their extent; negative if left-handed. */
static double relative_volume(const sp_mesh *mesh, const sp_element *element)
{
    const sp_shape *shape = &sp_shapes[element->shape];
    double arm[SP_CORNERS_MAX][3], extent = 0, volume = 0;

    for (int i = 0; i < shape->corners; i++) {
        sp_subtract(mesh->nodes.at[element->node[i]].x, mesh->nodes.at[element->node[0]].x, arm[i]);
        extent = fmax(extent, sp_norm(arm[i]));
    }
    /* A third of the sum over the sides of centre . area, which is exact for bilinear sides. */
    for (int side = 0; side < shape->sides; side++) {
        const sp_entity *face = &shape->entity[shape->first_side + side];
        int corners = sp_shapes[face->kind].corners;
        for (int i = 0; i < corners; i++) {
            double area[3];
            sp_cross(arm[face->corner[i]], arm[face->corner[(i + 1) % corners]], area);
            for (int j = 0; j < corners; j++)
                volume += sp_dot(arm[face->corner[j]], area) / (6 * corners);
        }
    }
    return extent > 0 ? volume / (extent * extent * extent) : 0;
}

/* Every reference shape is symmetric in its first two coordinates. */
static int mirrored_corner(const sp_shape *shape, int corner)
{
    const double *xi = shape->xi[corner];
    int image = 0;

    while (shape->xi[image][0] != xi[1] || shape->xi[image][1] != xi[0] ||
           shape->xi[image][2] != xi[2])
        image++;
    return image;
}

static void mirror(sp_element *element)
{
    const sp_shape *shape = &sp_shapes[element->shape];
    const sp_element original = *element;

    for (int i = 0; i < shape->corners + shape->edges; i++) {
        const sp_entity *entity = &shape->entity[i];
        unsigned image = 0;
        for (int j = 0; j < sp_shapes[entity->kind].corners; j++)
            image |= 1U << mirrored_corner(shape, entity->corner[j]);
        element->node[i] = original.node[sp_shape_find(shape, image)];
    }
}

bool sp_element_is_flat(const sp_mesh *mesh, const sp_element *element)
{
    return !(fabs(relative_volume(mesh, element)) > 1e-14);
}

/* Member 2 e of the sets is element e as it is, and 2 e + 1 its mirror image; a set holds those
 * that fit together. Of a set and its image, the one with more elements as they are wins. */
static void follow_the_majority(const sp_topology *topology, int *set, int *votes, sp_mesh *mesh)
{
    for (int side = topology->first[topology->dim - 1]; side < topology->first[topology->dim];
         side++) {
        const int *both = sp_groups_items(&topology->elements, side);
        int crossed = !sp_topology_side_is_sound(topology, side);
        for (int image = 0; sp_groups_size(&topology->elements, side) == 2 && image < 2; image++)
            sp_sets_join(set, 2 * both[0] + image, 2 * both[1] + (image ^ crossed));
    }
    for (int e = 0; e < mesh->elements.count; e++)
        votes[sp_sets_find(set, 2 * e)]++;
    for (int e = 0; e < mesh->elements.count; e++)
        if (votes[sp_sets_find(set, 2 * e + 1)] > votes[sp_sets_find(set, 2 * e)])
            mirror(&mesh->elements.at[e]);
}

sp_status sp_mesh_make_right_handed(sp_mesh *mesh, sp_error *err)
{
    int count = mesh->elements.count, mirrored = 0;
    sp_topology topology;

    for (int e = 0; e < count; e++)
        if (relative_volume(mesh, &mesh->elements.at[e]) < 0) {
            mirror(&mesh->elements.at[e]);
            mirrored++;
        }
    if (mirrored == 0 || mirrored == count)
        return SP_OK;
    if (sp_topology_number(mesh, &topology, err) == SP_OK) {
        int *set = sp_sets_new(2 * count, err), *votes = sp_alloc_ints(2 * (size_t)count, 0, err);
        if (set && votes)
            follow_the_majority(&topology, set, votes, mesh);
        free(votes);
        free(set);
    }
    sp_topology_free(&topology);
    return err->status;
}

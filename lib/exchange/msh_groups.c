/* From physical groups of cells to named groups of the solids' corners, edges, faces and cells. */
#include <stdlib.h>
#include <string.h>

#include "exchange/msh_reader.h"

static int by_dim_and_id(const void *a, const void *b)
{
    const sp_named_group *p = a, *q = b;

    return p->dim != q->dim ? p->dim - q->dim : sp_compare_ints(&p->id, &q->id);
}

static int by_dim_and_tag(const void *a, const void *b)
{
    const int *p = a, *q = b;

    return p[0] != q[0] ? p[0] - q[0] : sp_compare_ints(p + 1, q + 1);
}

static sp_named_group *find_group(const sp_named *named, int among, int dim, int id)
{
    const sp_named_group key = { .id = id, .dim = dim };

    return among == 0 ? NULL
                      : bsearch(&key, named->groups.at, (size_t)among, sizeof key, by_dim_and_id);
}

static int dim_of(const sp_msh *msh, const sp_msh_membership *membership)
{
    return sp_shapes[msh->cells.at[membership->cell].element.shape].dim;
}

static void sort_groups(sp_msh *msh)
{
    sp_named *named = &msh->model->named;
    sp_named_group *all = named->groups.at;

    sp_sort(all, (size_t)named->groups.count, sizeof *all, by_dim_and_id);
    for (int g = 1; g < named->groups.count; g++)
        if (by_dim_and_id(&all[g - 1], &all[g]) == 0)
            sp_fail(msh->err, SP_EINPUT, "%s: $PhysicalNames names %s %d twice; keep one name",
                    msh->scan.name, sp_dimension_name(all[g].dim), all[g].id);
}

static void add_unnamed_groups(sp_msh *msh)
{
    sp_named *named = &msh->model->named;
    size_t count = (size_t)msh->memberships.count;
    int with_names = named->groups.count, (*keys)[2] = sp_alloc(count, sizeof *keys, msh->err);

    if (!keys)
        return;
    for (size_t i = 0; i < count; i++) {
        keys[i][0] = dim_of(msh, &msh->memberships.at[i]);
        keys[i][1] = msh->memberships.at[i].physical;
    }
    sp_sort(keys, count, sizeof *keys, by_dim_and_tag);
    for (size_t i = 0; i < count; i++)
        if ((i == 0 || by_dim_and_tag(keys[i - 1], keys[i]) != 0) &&
            !find_group(named, with_names, keys[i][0], keys[i][1]))
            SP_PUSH(&named->groups, msh->err,
                    (sp_named_group){ .id = keys[i][1], .dim = keys[i][0] });
    free(keys);
}

/* The entity of a solid that has just the corners of `part`, or -1. */
static int entity_within(const sp_element *solid, const sp_element *part)
{
    const sp_shape *shape = &sp_shapes[solid->shape];
    unsigned corners = 0;

    for (int i = 0; i < sp_shapes[part->shape].corners; i++)
        for (int j = 0; j < shape->corners; j++)
            corners |= (unsigned)(solid->node[j] == part->node[i]) << j;
    int entity = sp_shape_find(shape, corners);
    return entity >= 0 && (int)shape->entity[entity].kind == part->shape ? entity : -1;
}

/* Set the first element that has the cell, and its entity there. False if none has. */
static bool place_cell(const sp_topology *topology, const sp_msh_cell *cell,
                       sp_named_member *member)
{
    const sp_groups *around = &topology->elements;
    const sp_shape *shape = &sp_shapes[cell->element.shape];
    int rarest = cell->element.node[0];

    *member = (sp_named_member){ member->group, cell->solid, shape->entities - 1 };
    if (cell->solid >= 0)
        return true;
    for (int i = 0; i < shape->corners; i++) {
        int node = cell->element.node[i];
        if (node < 0)
            return false;
        if (sp_groups_size(around, node) < sp_groups_size(around, rarest))
            rarest = node;
    }
    for (int k = around->start[rarest]; k < around->start[rarest + 1]; k++) {
        member->element = around->item[k];
        member->entity =
            entity_within(&topology->mesh->elements.at[member->element], &cell->element);
        if (member->entity >= 0)
            return true;
    }
    return false;
}

static int by_group_and_place(const void *a, const void *b)
{
    const sp_named_member *p = a, *q = b;

    if (p->group != q->group)
        return p->group - q->group;
    return p->element != q->element ? p->element - q->element : p->entity - q->entity;
}

/* A face that its group lists twice must not be loaded twice. */
static void drop_repeated_members(sp_named *named)
{
    sp_named_member *all = named->members.at;
    int kept = 0;

    sp_sort(all, (size_t)named->members.count, sizeof *all, by_group_and_place);
    for (int i = 0; i < named->members.count; i++)
        if (kept == 0 || by_group_and_place(&all[kept - 1], &all[i]) != 0)
            all[kept++] = all[i];
    named->members.count = kept;
}

static void warn_of_strays(const sp_msh *msh)
{
    const sp_named *named = &msh->model->named;
    const sp_named_group *first = NULL;
    int groups = 0;

    for (int g = 0; g < named->groups.count; g++)
        if (named->groups.at[g].strays > 0 && groups++ == 0)
            first = &named->groups.at[g];
    if (first)
        sp_say(msh->err, SP_WARNING,
               "%d physical group(s), such as %s %d \"%s\", have elements that are no part of a "
               "solid; shells and beams are left out, and mesh-apply refuses these groups",
               groups, sp_dimension_name(first->dim), first->id, first->name);
}

void sp_msh_make_groups(sp_msh *msh, const sp_topology *topology)
{
    sp_named *named = &msh->model->named;

    sort_groups(msh);
    add_unnamed_groups(msh);
    sort_groups(msh);
    for (int i = 0; i < msh->memberships.count && sp_msh_ok(&msh->scan); i++) {
        const sp_msh_membership *given = &msh->memberships.at[i];
        sp_named_group *group =
            find_group(named, named->groups.count, dim_of(msh, given), given->physical);
        sp_named_member member = { .group = (int)(group - named->groups.at) };
        if (place_cell(topology, &msh->cells.at[given->cell], &member))
            SP_PUSH(&named->members, msh->err, member);
        else
            group->strays++;
    }
    drop_repeated_members(named);
    warn_of_strays(msh);
}

/* Selections by name and number. */
#include "geometry/selection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static bool is_called(const sp_named_group *group, const char *where)
{
    char number[32];

    snprintf(number, sizeof number, "%s:%d", sp_dimension_name(group->dim), group->id);
    return (*where && strcmp(where, group->name) == 0) || strcmp(where, number) == 0;
}

static void select_group(const sp_domain *domain, int group, const char *where,
                         sp_selection *selection, sp_error *err)
{
    const sp_named *named = &domain->model->named;

    selection->dim = named->groups.at[group].dim;
    for (int i = 0; i < named->members.count; i++) {
        const sp_named_member *member = &named->members.at[i];
        if (member->group == group)
            SP_PUSH(&selection->entities, err,
                    sp_groups_items(&domain->topology.entities, member->element)[member->entity]);
    }
    if (named->groups.at[group].strays > 0)
        sp_fail(err, SP_EINPUT,
                "%d element(s) of the group '%s' are no part of a solid; in Gmsh, embed it in the "
                "volume or join the two with BooleanFragments",
                named->groups.at[group].strays, where);
    if (selection->entities.count == 0)
        sp_fail(err, SP_EINPUT,
                "the group '%s' has no members; MSH 2.2 loses them under -save_all, and mesh-dump "
                "groups lists the others",
                where);
}

static bool select_named(const sp_domain *domain, const char *where, sp_selection *selection,
                         sp_error *err)
{
    const sp_named_group *groups = domain->model->named.groups.at;
    int found = -1;

    for (int g = 0; g < domain->model->named.groups.count; g++) {
        if (!is_called(&groups[g], where))
            continue;
        if (found >= 0)
            sp_fail(err, SP_EINPUT, "two groups are called '%s'; say %s:%d or %s:%d", where,
                    sp_dimension_name(groups[found].dim), groups[found].id,
                    sp_dimension_name(groups[g].dim), groups[g].id);
        found = g;
    }
    if (found >= 0)
        select_group(domain, found, where, selection, err);
    return found >= 0;
}

static bool select_everything(const sp_domain *domain, const char *where, sp_selection *selection,
                              sp_error *err)
{
    const sp_topology *topology = &domain->topology;
    bool boundary = strcmp(where, "boundary") == 0;

    if (!boundary && strcmp(where, "all") != 0)
        return false;
    selection->dim = topology->dim - boundary;
    for (int i = topology->first[selection->dim]; i < topology->first[selection->dim + 1]; i++)
        if (!boundary || sp_topology_is_boundary(topology, i))
            SP_PUSH(&selection->entities, err, i);
    return true;
}

static void list_properties(const sp_mesh *mesh, sp_listing *known, sp_error *err)
{
    int count = mesh->elements.count, *ids = sp_alloc_ints((size_t)count, 0, err);

    if (!ids)
        return;
    for (int e = 0; e < count; e++)
        ids[e] = mesh->elements.at[e].property;
    sp_sort(ids, (size_t)count, sizeof *ids, sp_compare_ints);
    for (int e = 0; e < count; e++)
        if (e == 0 || ids[e] != ids[e - 1])
            sp_listing_add(known, "property:%d", ids[e]);
    free(ids);
}

static bool select_property(const sp_domain *domain, const char *where, sp_selection *selection,
                            sp_error *err)
{
    static const char prefix[] = "property:";
    const sp_topology *topology = &domain->topology;
    char *end = NULL;

    if (strncmp(where, prefix, strlen(prefix)) != 0)
        return false;
    const char *number = where + strlen(prefix);
    long id = strtol(number, &end, 10);
    selection->dim = topology->dim;
    for (int e = 0; end != number && !*end && e < topology->mesh->elements.count; e++)
        if (topology->mesh->elements.at[e].property == id)
            SP_PUSH(&selection->entities, err, topology->first[topology->dim] + e);
    return selection->entities.count > 0;
}

static sp_status fail_with_choices(const sp_model *model, const char *where, sp_error *err)
{
    sp_listing known = { 0 };

    for (int g = 0; g < model->named.groups.count; g++) {
        const sp_named_group *group = &model->named.groups.at[g];
        if (*group->name)
            sp_listing_add(&known, "'%s'", group->name);
        else
            sp_listing_add(&known, "%s:%d", sp_dimension_name(group->dim), group->id);
    }
    list_properties(&model->mesh, &known, err);
    return sp_fail(err, SP_EINPUT,
                   "nothing is called '%s'; choose a plane such as x=0, a point X,Y,Z of a "
                   "surface, boundary, all, or one of: %s",
                   where, known.text);
}

sp_status sp_select(const sp_domain *domain, const char *where, double feature_angle,
                    sp_selection *selection, sp_error *err)
{
    if (select_named(domain, where, selection, err) ||
        select_everything(domain, where, selection, err) ||
        select_property(domain, where, selection, err) ||
        sp_select_planes(domain, where, selection, err) ||
        sp_select_surface(domain, where, feature_angle, selection, err))
        return err->status;
    return fail_with_choices(domain->model, where, err);
}

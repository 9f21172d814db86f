/* The MSH reader from top to bottom: the header, the sections, then the model. */
#include "exchange/msh.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/sets.h"
#include "exchange/deck_text.h"
#include "exchange/msh_reader.h"
#include "model/arrange.h"

static const char magic[] = "$MeshFormat", resave[] = "save it with gmsh -format msh41";

static void read_byte_order(sp_msh_scan *scan)
{
    sp_msh_begin_data(scan);
    int one = sp_msh_int(scan, "the mark of byte order", INT_MIN, INT_MAX);
    scan->swapped = one == 1 << 24;
    if (one != 1 && !scan->swapped)
        sp_msh_fail(scan, scan->item, "the mark of byte order is damaged; copy the file again");
}

static void read_format(sp_msh *msh)
{
    sp_msh_scan *scan = &msh->scan;
    char word[SP_MSH_WORD_SIZE];

    for (sp_msh_word(scan, word); strcmp(word, "$Comments") == 0; sp_msh_word(scan, word))
        sp_msh_skip_section(scan, word);
    if (!*word)
        sp_fail(msh->err, SP_EINPUT, "%s is empty", scan->name);
    if (strcmp(word, "$NOD") == 0)
        sp_msh_fail(scan, scan->item, "MSH 1 is not supported; %s", resave);
    if (strcmp(word, magic) != 0)
        sp_msh_fail(scan, scan->item,
                    "this is not a Gmsh mesh, which begins with %s; mesh a .geo or STEP file with "
                    "gmsh -3, and read a Nastran deck with bdf2mesh",
                    magic);
    double version = sp_msh_real(scan, "the version");
    if (version != 4.1 && (version < 2 || version > 2.2))
        sp_msh_fail(scan, scan->item, "MSH %g is not supported, but 2.2 and 4.1 are; %s", version,
                    resave);
    msh->version = version < 4 ? 2 : 4;
    bool binary = sp_msh_int(scan, "the file type", 0, 1);
    int width = sp_msh_int(scan, "the data size", 0, INT_MAX);
    if (binary && width != 8 && (width != 4 || msh->version == 2))
        sp_msh_fail(scan, scan->item, "a data size of %d is not supported; %s", width, resave);
    scan->size_width = binary && msh->version == 4 ? width : 4;
    scan->binary = binary;
    if (binary)
        read_byte_order(scan);
    sp_msh_end_section(scan, magic);
}

/* These are text in a binary file too. */
static void read_names(sp_msh *msh)
{
    sp_msh_scan *scan = &msh->scan;

    for (int n = sp_msh_count(scan, "the number of names"); n > 0 && sp_msh_ok(scan); n--) {
        sp_named_group group = { .dim = sp_msh_int(scan, "a dimension", 0, 3) };
        group.id = abs(sp_msh_int(scan, "a physical tag", -INT_MAX, INT_MAX));
        sp_msh_quoted(scan, group.name);
        SP_PUSH(&msh->model->named.groups, msh->err, group);
    }
}

static void refuse_parametric_nodes(sp_msh *msh)
{
    sp_msh_fail(&msh->scan, msh->scan.item, "$ParametricNodes is not supported; %s", resave);
}

static void refuse_second_mesh(sp_msh *msh)
{
    sp_msh_fail(&msh->scan, msh->scan.item, "a second mesh begins here; merge the two in Gmsh");
}

static const struct {
    const char *name;
    int version; /* or 0 for both */
    bool repeats;
    void (*read)(sp_msh *msh);
} sections[] = {
    { "$PhysicalNames", 0, true, read_names },
    { magic, 0, true, refuse_second_mesh },
    { "$Nodes", 2, true, sp_msh2_read_nodes },
    { "$ParametricNodes", 2, true, refuse_parametric_nodes },
    { "$Elements", 2, true, sp_msh2_read_elements },
    { "$Entities", 4, false, sp_msh4_read_entities },
    { "$PartitionedEntities", 4, false, sp_msh4_read_partitions },
    { "$Nodes", 4, true, sp_msh4_read_nodes },
    { "$Elements", 4, true, sp_msh4_read_elements },
};

static void read_section(sp_msh *msh, const char *name, bool *seen)
{
    sp_msh_scan *scan = &msh->scan;

    for (int i = 0; i < SP_COUNT(sections); i++) {
        if (strcmp(name, sections[i].name) != 0 ||
            (sections[i].version && sections[i].version != msh->version))
            continue;
        if (seen[i] && !sections[i].repeats)
            sp_msh_fail(scan, scan->item, "%s comes twice; save the mesh again", name);
        seen[i] = true;
        sections[i].read(msh);
        sp_msh_end_section(scan, name);
        return;
    }
    if (*name != '$' || strncmp(name, "$End", 4) == 0)
        sp_msh_fail(scan, scan->item, "this is outside every section; remove it");
    sp_msh_skip_section(scan, name);
}

static void read_sections(sp_msh *msh)
{
    char word[SP_MSH_WORD_SIZE];
    bool seen[SP_COUNT(sections)] = { false };

    for (sp_msh_word(&msh->scan, word); *word; sp_msh_word(&msh->scan, word)) {
        msh->periodic |= strcmp(word, "$Periodic") == 0;
        read_section(msh, word, seen);
    }
}

static void require_solids(sp_msh *msh)
{
    if (msh->dim < 3)
        sp_fail(msh->err, SP_EINPUT,
                "%s has no solid elements%s; mesh with gmsh -3, and if there are physical groups, "
                "put the volumes in one too",
                msh->scan.name, msh->dim == 2 ? ", only surface ones" : "");
}

static void warn_of_bodies(const sp_msh *msh)
{
    const sp_mesh *mesh = &msh->model->mesh;
    int *set = sp_sets_new(mesh->nodes.count, msh->err), bodies = 0;

    for (int e = 0; set && e < mesh->elements.count; e++) {
        const int *node = mesh->elements.at[e].node;
        for (int i = 1; i < SP_NODES_MAX && node[i] >= 0; i++)
            sp_sets_join(set, node[0], node[i]);
    }
    for (int n = 0; set && n < mesh->nodes.count; n++)
        bodies += set[n] == n;
    free(set);
    if (bodies > 1)
        sp_say(msh->err, SP_WARNING,
               "the mesh is %d bodies that share no node; to bond volumes that touch, use "
               "Coherence or BooleanFragments in Gmsh",
               bodies);
}

static void warn_of_omissions(const sp_msh *msh)
{
    int unmeshed = 0, example = 0;

    for (int i = 0; msh->partitions == 0 && i < msh->entities.count; i++)
        if (msh->entities.at[i].dim == 3 && !msh->entities.at[i].meshed && unmeshed++ == 0)
            example = msh->entities.at[i].tag;
    if (unmeshed > 0)
        sp_say(msh->err, SP_WARNING,
               "%d volume(s), such as volume %d, have no elements in the file; Gmsh saves only "
               "those in a physical group",
               unmeshed, example);
    if (msh->complete > 0)
        sp_say(msh->err, SP_WARNING,
               "the face and centre nodes of complete quadratic elements are left out; "
               "Mesh.SecondOrderIncomplete = 1 makes none");
    if (msh->periodic)
        sp_say(msh->err, SP_WARNING,
               "$Periodic is passed over: the periodic faces are not tied to each other");
}

static void make_model(sp_msh *msh)
{
    sp_model *model = msh->model;
    sp_topology topology = { 0 };

    SP_RESIZE(&model->about, 1, msh->err);
    SP_PUSH(&model->frames, msh->err, sp_basic_frame);
    SP_PUSH(&model->cases.materials, msh->err, (sp_material){ .young = 1 });
    SP_PUSH(&model->cases.subcases, msh->err, (sp_subcase){ .id = 1 });
    if (sp_msh_ok(&msh->scan) && sp_topology_build(&model->mesh, &topology, msh->err) == SP_OK)
        sp_msh_make_groups(msh, &topology);
    sp_topology_free(&topology);
    sp_say(msh->err, SP_DETAIL, "%d nodes, %d solid elements, %d physical groups",
           model->mesh.nodes.count, model->mesh.elements.count, model->named.groups.count);
}

sp_status sp_msh_parse(const char *bytes, size_t size, const char *name, sp_model *model,
                       sp_error *err)
{
    static void (*const stages[])(sp_msh *) = {
        read_format,      read_sections, require_solids, sp_msh_require_partitions,
        sp_msh_make_mesh, make_model,
    };
    sp_msh msh = { { name, bytes, size, .err = err }, model, err, .dim = -1 };

    if (size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
        msh.scan.at = 3;
    for (int i = 0; i < SP_COUNT(stages) && err->status == SP_OK; i++)
        stages[i](&msh);
    if (err->status == SP_OK) {
        warn_of_omissions(&msh);
        warn_of_bodies(&msh);
    }
    sp_list_clear(&msh.nodes);
    sp_list_clear(&msh.cells);
    sp_list_clear(&msh.memberships);
    sp_list_clear(&msh.entities);
    sp_list_clear(&msh.physicals);
    sp_list_clear(&msh.own);
    return err->status == SP_OK ? sp_model_arrange(model, err) : err->status;
}

sp_status sp_msh_read(const char *path, sp_model *model, sp_error *err)
{
    const char *name = path ? path : "stdin";
    sp_chars bytes = { 0 };

    if (!path && isatty(STDIN_FILENO))
        return sp_fail(err, SP_EINPUT, "no mesh: name a file or pipe one in; see --help");
    int descriptor = path ? open(path, O_RDONLY) : dup(STDIN_FILENO);
    if (descriptor < 0)
        return sp_fail(err, SP_EIO, "cannot open %s: %s", name, strerror(errno));
    if (sp_deck_load_text(descriptor, name, &bytes, err) == SP_OK)
        sp_msh_parse(bytes.at, (size_t)bytes.count, name, model, err);
    sp_list_clear(&bytes);
    return err->status;
}

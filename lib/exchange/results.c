/* The import from top to bottom: tell the format, collect the rows, store them, and check them. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/vector.h"
#include "exchange/results_check.h"
#include "model/imported.h"

enum { TITLE_LINES_MAX = 20 };

/* Nastran numbers the grids that it makes for welds and fasteners above those of any deck. */
enum { GRID_ID_MAX = 99999999 };

static const double greatest = 1e38;

/* Two tables of one run differ by the rounding of single precision. */
static const double same_value = 1e-5;

static int find_key(const sp_results_key *keys, int count, long long id)
{
    const sp_results_key *key =
        id < 0 || id > INT_MAX
            ? NULL
            : bsearch(&(int){ (int)id }, keys, (size_t)count, sizeof *keys, sp_compare_ints);

    return key ? (int)(key - keys) : -1;
}

static int find_node(sp_results_reader *reader, long long id)
{
    int count = reader->model->mesh.nodes.count, key = reader->next_node;

    if (key == count || reader->nodes[key].id != id)
        key = find_key(reader->nodes, count, id);
    reader->next_node = key + 1;
    if (key < 0 && id <= GRID_ID_MAX)
        sp_results_fail(&reader->in,
                        "the deck has no grid %lld; give the deck that these results came from",
                        id);
    return key < 0 ? -1 : reader->nodes[key].index;
}

static int find_subcase(const sp_results_reader *reader, long long id)
{
    int count = reader->model->cases.subcases.count;

    if (id == SP_UNNAMED_SUBCASE && count > 1)
        sp_results_fail(&reader->in,
                        "the deck has %d subcases, and this row names none; give the results of "
                        "this deck, in a table with a column 'subcase'",
                        count);
    int key = id == SP_UNNAMED_SUBCASE ? 0 : find_key(reader->subcases, count, id);
    if (key < 0)
        sp_results_fail(&reader->in,
                        "the deck has no subcase %lld; give the deck that these results came from",
                        id);
    return key < 0 ? -1 : reader->subcases[key].index;
}

static double *values_of(sp_results_reader *reader, int subcase)
{
    size_t count = 3 * (size_t)reader->model->mesh.nodes.count;

    if (!reader->u[subcase] && (reader->u[subcase] = sp_alloc(count, sizeof(double), reader->err)))
        for (size_t i = 0; i < count; i++)
            reader->u[subcase][i] = NAN;
    return reader->u[subcase];
}

void sp_results_add(sp_results_reader *reader, long long subcase, long long grid, const double u[3],
                    sp_results_system usual)
{
    int system = reader->options.system ? reader->options.system : (int)usual;
    int load = find_subcase(reader, subcase), node = find_node(reader, grid);
    double basic[3];

    if (!(sp_norm(u) <= greatest))
        sp_results_fail(&reader->in, "the displacement of grid %lld is not finite; solve again",
                        grid);
    if (!sp_results_ok(reader) || node < 0 || !values_of(reader, load))
        return;
    const sp_node *at = &reader->model->mesh.nodes.at[node];
    double *own = reader->u[load] + 3 * (size_t)node;
    sp_frame_vector(&reader->model->frames.at[system == SP_GRID_SYSTEMS ? at->frame : 0], at->x, u,
                    basic);
    if (isnan(*own))
        sp_copy(basic, own);
    else if (sp_distance(basic, own) > same_value * sp_norm(own))
        sp_results_fail(&reader->in,
                        "grid %lld has a second, different displacement in subcase %d; give the "
                        "results of one linear static run",
                        grid, reader->model->cases.subcases.at[load].id);
}

static void index_model(sp_results_reader *reader)
{
    const sp_model *model = reader->model;
    size_t nodes = (size_t)model->mesh.nodes.count, subcases = (size_t)model->cases.subcases.count;

    reader->nodes = sp_alloc(nodes, sizeof *reader->nodes, reader->err);
    reader->subcases = sp_alloc(subcases, sizeof *reader->subcases, reader->err);
    reader->u = sp_alloc(subcases, sizeof *reader->u, reader->err);
    if (!reader->nodes || !reader->subcases)
        return;
    for (size_t i = 0; i < nodes; i++) {
        reader->nodes[i] = (sp_results_key){ model->mesh.nodes.at[i].id, (int)i };
        reader->has_grid_systems |= model->mesh.nodes.at[i].frame != 0;
    }
    for (size_t i = 0; i < subcases; i++)
        reader->subcases[i] = (sp_results_key){ model->cases.subcases.at[i].id, (int)i };
    sp_sort(reader->nodes, nodes, sizeof *reader->nodes, sp_compare_ints);
    sp_sort(reader->subcases, subcases, sizeof *reader->subcases, sp_compare_ints);
}

static void read_text(sp_results_reader *reader)
{
    const char *line = reader->in.line;
    sp_results_page page = { 0 };
    int titles = 0;

    while (sp_results_next_line(&reader->in)) {
        bool early = titles < TITLE_LINES_MAX;
        if (early && (strncmp(line, "$TITLE", 6) == 0 || strncmp(line, "$DISP", 5) == 0)) {
            sp_results_read_punch(reader);
            return;
        }
        if (early && sp_results_starts_table(line)) {
            sp_results_read_table(reader);
            return;
        }
        sp_results_take_printed_line(reader, &page);
        titles =
            page.listing || !early ? TITLE_LINES_MAX : titles + (line[strspn(line, " \t")] != 0);
    }
}

static void read_file(sp_results_reader *reader)
{
    static const struct {
        char start[5];
        const char *what;
    } others[] = {
        { "\x89HDF", "an HDF5 file; have Nastran write an op2 file, with PARAM,POST,-1" },
        { "PK\3\4", "a workbook or a zip archive; unpack it, or save the sheet as CSV" },
        { "\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV" },
        { "\x89SPM", "a model; name the results first, and the model second" },
    };
    const unsigned char *start = reader->in.buffer;
    int word = start[0] + start[3];

    for (int i = 0; i < SP_COUNT(others); i++)
        if (memcmp(start, others[i].start, 4) == 0) {
            sp_fail(reader->err, SP_EINPUT, "%s is %s", reader->in.file.name, others[i].what);
            return;
        }
    if (!start[1] && !start[2] && !(start[0] && start[3]) && (word == 4 || word == 8))
        sp_results_read_op2(reader);
    else
        read_text(reader);
}

static void require_subcases(const sp_results_reader *reader)
{
    const sp_cases *cases = &reader->model->cases;
    const char *name = reader->in.file.name;
    int missing = -1, found = 0;

    for (int s = cases->subcases.count; s-- > 0;)
        if (reader->u[s])
            found++;
        else
            missing = s;
    if (!found && reader->passed_over)
        sp_fail(reader->err, SP_EINPUT, "%s has no displacements that can be used, only %s", name,
                reader->passed_over);
    else if (!found)
        sp_fail(reader->err, SP_EINPUT,
                "%s has no displacements; give an op2, f06 or punch file of a run with "
                "DISPLACEMENT = ALL, or a table with the columns node, ux, uy and uz",
                name);
    else if (missing >= 0)
        sp_fail(reader->err, SP_EINPUT,
                "%s has no static displacements for subcase %d; ask for them in the run, or take "
                "that subcase out of the deck",
                name, cases->subcases.at[missing].id);
}

static void store(const sp_results_reader *reader, sp_model *model)
{
    const unsigned replaced = SP_PART_ORDERS | SP_PART_CARRIED;

    sp_model_touch(model, replaced | SP_PART_HISTORY);
    sp_model_drop(model, replaced);
    model->passes.count = model->singularities.count = 0;
    for (int s = 0; s < model->cases.subcases.count; s++)
        for (int node = 0; node < model->mesh.nodes.count && sp_results_ok(reader); node++) {
            sp_displacement row = { s, node, { 0 } };
            sp_copy(reader->u[s] + 3 * (size_t)node, row.u);
            if (!isnan(*row.u))
                SP_PUSH(&model->imported, reader->err, row);
        }
}

static void report_gaps(const sp_results_reader *reader, const int *gap, sp_model *model)
{
    const sp_mesh *mesh = &model->mesh;
    int lacking = 0, first = -1;

    for (int e = mesh->elements.count; e-- > 0;)
        if (gap[e] >= 0) {
            lacking++;
            first = gap[e];
        }
    sp_say(reader->err, SP_DETAIL, "%d displacements in %d subcases", model->imported.count,
           model->cases.subcases.count);
    if (lacking == 0 || !sp_results_ok(reader))
        return;
    if (model->cut.centre.count > 0) {
        sp_fail(reader->err, SP_EINPUT, "%s lacks grid %d; a breakout takes results only for all",
                reader->in.file.name, mesh->nodes.at[first].id);
        return;
    }
    model->solution.order.count = model->solution.value.count = 0;
    sp_say(reader->err, SP_WARNING,
           "%s lacks grids of %d of the %d solids, such as grid %d; only breakout and mesh-dump "
           "displacements can use the rest",
           reader->in.file.name, lacking, mesh->elements.count, mesh->nodes.at[first].id);
}

static void adopt(const sp_results_reader *reader, sp_model *model)
{
    sp_domain domain = { 0 };

    store(reader, model);
    int *gap = sp_imported_gaps(model, reader->err);
    if (gap && sp_domain_open(model, &domain, reader->err) == SP_OK &&
        sp_imported_to_solution(model, &domain.topology, reader->err) == SP_OK) {
        sp_results_check(reader, &domain, gap);
        report_gaps(reader, gap, model);
    }
    sp_domain_close(&domain);
    free(gap);
}

static sp_status check_model(const sp_model *model, sp_error *err)
{
    if (model->geometry.order.count > 0)
        return sp_fail(err, SP_EINPUT,
                       "the model no longer has the shape of its deck; import before "
                       "mesh-fit-geometry, refine or adapt");
    for (int e = 0; e < model->mesh.elements.count; e++)
        if (model->cases.materials.at[model->mesh.elements.at[e].material].id == 0)
            return sp_fail(err, SP_EINPUT,
                           "element %d has no material, and so no stress; give it one with "
                           "mesh-apply first",
                           model->mesh.elements.at[e].id);
    return SP_OK;
}

sp_status sp_results_import(const char *path, sp_results_options options, sp_model *model,
                            sp_error *err)
{
    sp_results_reader reader = { .err = err, .model = model, .options = options };

    if (check_model(model, err) != SP_OK)
        return err->status;
    index_model(&reader);
    if (sp_results_open(&reader.in, path, err) == SP_OK && reader.u) {
        read_file(&reader);
        require_subcases(&reader);
        if (sp_results_ok(&reader))
            adopt(&reader, model);
    }
    sp_results_close(&reader.in);
    for (int s = 0; reader.u && s < model->cases.subcases.count; s++)
        free(reader.u[s]);
    free(reader.u);
    free(reader.nodes);
    free(reader.subcases);
    return err->status;
}

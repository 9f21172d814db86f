/* A Nastran deck from top to bottom, and the spelling of its fields. */
#include <string.h>

#include "base/vector.h"
#include "exchange/bdf_writer.h"

enum { FIELD_WIDTH = 16, LINE_FIELDS = 4, TEXT_MAX = 62, ID_MAX = 99999999 };

static void put_field(sp_export *job, const char *text)
{
    if (job->fields > 0 && job->fields % LINE_FIELDS == 0)
        sp_export_print(job, "\n%-8s", "*");
    sp_export_print(job, "%*s", FIELD_WIDTH, text);
    job->fields++;
}

/* Lines come in pairs, which some programs insist on. */
static void end_card(sp_export *job)
{
    if (job->fields > 0)
        sp_export_print(job, (job->fields - 1) / LINE_FIELDS % 2 ? "\n" : "\n*\n");
    job->fields = 0;
}

void sp_bdf_card(sp_export *job, const char *name, int id)
{
    end_card(job);
    sp_export_print(job, "%s%-*s", name, 8 - (int)strlen(name), "*");
    sp_bdf_int(job, id);
}

void sp_bdf_int(sp_export *job, int value)
{
    char text[FIELD_WIDTH];

    if (value > ID_MAX)
        sp_fail(job->err, SP_EINPUT, "the id %d is past Nastran's limit of %d; renumber the model",
                value, ID_MAX);
    snprintf(text, sizeof text, "%d", value);
    put_field(job, text);
}

/* As many digits as fit, with a point, and without the E that Nastran does not need. */
void sp_bdf_real(sp_export *job, double value)
{
    char text[2 * FIELD_WIDTH], exponent[FIELD_WIDTH];

    for (int digits = FIELD_WIDTH - 1, length = FIELD_WIDTH + 1; length > FIELD_WIDTH; digits--) {
        snprintf(text, sizeof text, "%#.*g", digits, value + 0.0);
        length = (int)strcspn(text, "e");
        snprintf(exponent, sizeof exponent, "%.4s", text + length + (text[length] == 'e'));
        while (text[length - 1] == '0')
            length--;
        length += snprintf(text + length, sizeof text - (size_t)length, "%s", exponent);
    }
    put_field(job, text);
}

void sp_bdf_vector(sp_export *job, const double v[3])
{
    for (int i = 0; i < 3; i++)
        sp_bdf_real(job, v[i]);
}

void sp_bdf_blanks(sp_export *job, int count)
{
    while (count-- > 0)
        put_field(job, "");
}

void sp_bdf_node(sp_export *job, int node)
{
    sp_bdf_int(job, job->model->mesh.nodes.at[node].id);
}

void sp_bdf_components(sp_export *job, int components)
{
    char digits[SP_FREEDOMS + 1] = "";

    for (int c = 0, length = 0; c < SP_FREEDOMS; c++)
        if (components >> c & 1)
            digits[length++] = (char)('1' + c);
    put_field(job, digits);
}

static bool has_equations(const sp_export *job, int set)
{
    const sp_ties *ties = &job->model->ties;
    const sp_tie_use *use;

    for (int k = 0; (use = SP_EXPORT_ROW(ties->uses, job->uses, set, k)); k++)
        if (ties->all.at[use->tie].kind == SP_EQUATION)
            return true;
    return false;
}

static void write_subcase(sp_export *job, int subcase)
{
    const sp_subcase *given = &job->model->cases.subcases.at[subcase];
    int set = given->support_set;

    sp_export_print(job, "SUBCASE %d\n", given->id);
    sp_export_text(job, "  LABEL = ", given->label, TEXT_MAX);
    if (sp_groups_size(&job->supports, set) + sp_groups_size(&job->hub_supports, set) > 0)
        sp_export_print(job, "  SPC = %d\n", set + 1);
    if (has_equations(job, set))
        sp_export_print(job, "  MPC = %d\n", set + 1);
    sp_bdf_select_loads(job, subcase);
}

static void write_deck(sp_export *job)
{
    const sp_cases *cases = &job->model->cases;

    sp_bdf_settle_temperatures(job);
    sp_export_print(job, "SOL 101\nCEND\n");
    sp_export_text(job, "TITLE = ", job->model->about.at->title, TEXT_MAX);
    sp_export_print(job, "ECHO = NONE\nDISPLACEMENT = ALL\nSTRESS = ALL\n");
    if (job->regions.count > 0)
        sp_export_print(job, "BGSET = %d\n", SP_BDF_GLUE);
    for (int s = 0; s < cases->subcases.count; s++)
        write_subcase(job, s);
    sp_export_print(job, "BEGIN BULK\nPARAM,POST,-1\n");
    sp_bdf_write_mesh(job);
    sp_bdf_write_supports(job);
    sp_bdf_write_ties(job);
    sp_bdf_write_glue(job);
    for (int s = 0; s < cases->subcases.count; s++)
        sp_bdf_write_loads(job, s);
    end_card(job);
    sp_export_print(job, "ENDDATA\n");
}

sp_status sp_export_nastran(sp_model *model, FILE *out, sp_error *err)
{
    return sp_export_run(model, write_deck, out, err);
}

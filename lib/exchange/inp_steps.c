/* A step for each subcase. CalculiX has no cards for tractions, varying pressures or angular
 * accelerations, so all loads become the nodal forces that do the same work. */
#include <stdlib.h>

#include "base/vector.h"
#include "exchange/inp_writer.h"
#include "physics/loads.h"
#include "physics/tie_forces.h"

/* Of the largest force: less is the rounding of a share that is 0. */
static const double no_force = 1e-13;

static void write_support(sp_inp *inp, const sp_support *row, const double values[SP_FREEDOMS])
{
    for (int c = 0; c < SP_FREEDOMS; c++)
        if (row->components >> c & 1)
            sp_export_print(inp->job, "%d,%d,%d," SP_INP_REAL "\n",
                            sp_inp_node_id(inp, row->node, c >= 3), c % 3 + 1, c % 3 + 1,
                            values[c]);
}

static void write_boundary(sp_inp *inp, int subcase)
{
    sp_export *job = inp->job;
    const sp_model *model = job->model;
    int set = model->cases.subcases.at[subcase].support_set;
    double(*values)[SP_FREEDOMS] =
        sp_alloc((size_t)model->mesh.nodes.count, sizeof *values, job->err);
    const sp_enforced *moved;
    const sp_support *held;

    if (!values)
        return;
    for (int k = 0; (moved = SP_EXPORT_ROW(model->cases.enforced, job->enforced, subcase, k)); k++)
        values[moved->node][moved->component] = moved->value;
    for (int k = 0; (moved = SP_EXPORT_ROW(model->ties.enforced, job->hub_enforced, subcase, k));
         k++)
        values[moved->node][moved->component] = moved->value;
    sp_export_print(job, "*BOUNDARY,OP=NEW\n");
    for (int k = 0; (held = SP_EXPORT_ROW(model->cases.supports, job->supports, set, k)); k++)
        write_support(inp, held, values[held->node]);
    for (int k = 0; (held = SP_EXPORT_ROW(model->ties.supports, job->hub_supports, set, k)); k++)
        write_support(inp, held, values[held->node]);
    free(values);
}

static void write_forces(sp_inp *inp, const sp_solution *rest, int subcase)
{
    size_t count = 3 * (size_t)rest->displacement.functions;
    double *work = sp_alloc(count, sizeof *work, inp->job->err), largest = 0, share[3], along[3];

    sp_export_print(inp->job, "*CLOAD,OP=NEW\n");
    if (work && sp_residual(rest, subcase, NULL, work, inp->job->err) == SP_OK) {
        for (size_t i = 0; i < count; i++)
            largest = fmax(largest, fabs(work[i]));
        for (int i = 0; i < 2 * inp->job->model->mesh.nodes.count; i++) {
            sp_nodal_share(rest, work, i / 2, i % 2, share);
            sp_inp_components(inp, i / 2, share, along);
            for (int c = 0; c < 3; c++)
                if (fabs(along[c]) > no_force * largest)
                    sp_export_print(inp->job, "%d,%d," SP_INP_REAL "\n",
                                    sp_inp_node_id(inp, i / 2, i % 2), c + 1, along[c]);
        }
    }
    free(work);
}

/* Every step states them all, or it would inherit those of the step before. */
static void write_temperatures(sp_inp *inp, int subcase)
{
    sp_export *job = inp->job;
    const sp_topology *topology = &job->domain.topology;
    double *rise = sp_alloc((size_t)topology->first[1], sizeof *rise, job->err);
    const sp_temperature *row;

    if (!rise)
        return;
    for (int k = 0;
         (row = SP_EXPORT_ROW(job->model->cases.temperatures, job->temperatures, subcase, k)); k++)
        rise[row->node] = row->value;
    sp_export_print(job, "*TEMPERATURE\n");
    for (int entity = 0; entity < topology->first[3]; entity++) {
        if (!inp->id_on[entity])
            continue;
        sp_inp_stencil s = sp_inp_stencil_of(inp, entity);
        double value = 0;
        for (int i = 0; i < s.count; i++)
            value += s.weight[i] * rise[s.node[i]];
        sp_export_print(job, "%d," SP_INP_REAL "\n", inp->id_on[entity], value);
    }
    free(rise);
}

static void start_cold(sp_inp *inp)
{
    const sp_cases *cases = &inp->job->model->cases;
    bool varies = false;

    for (const sp_temperature *row = cases->temperatures.at + 1;
         row < cases->temperatures.at + cases->temperatures.count; row++)
        varies |= row->subcase == row[-1].subcase && row->value != row[-1].value;
    if (varies)
        sp_say(inp->job->err, SP_WARNING,
               "CalculiX lowers the order of the temperature within an element, so its result "
               "differs where that varies");
    sp_export_print(inp->job, "*INITIAL CONDITIONS,TYPE=TEMPERATURE\n");
    for (int entity = 0; entity < inp->job->domain.topology.first[3]; entity++)
        if (inp->id_on[entity])
            sp_export_print(inp->job, "%d,0\n", inp->id_on[entity]);
}

void sp_inp_write_steps(sp_inp *inp)
{
    sp_export *job = inp->job;
    sp_cases *cases = &job->model->cases;
    sp_solution rest = { 0 };

    sp_export_restate_temperatures(job, SP_TEMPERATURE_RISE);
    for (int s = 0; s < cases->subcases.count; s++)
        cases->subcases.at[s].thermal = SP_NO_TEMPERATURE; /* to keep them out of the forces */
    if (cases->temperatures.count > 0)
        start_cold(inp);
    sp_solution_open_zero(&job->domain, &rest, job->err);
    for (int s = 0; job->err->status == SP_OK && s < cases->subcases.count; s++) {
        sp_export_print(job, "** Subcase %d\n", cases->subcases.at[s].id);
        sp_export_text(job, "** ", cases->subcases.at[s].label, SP_LABEL_SIZE);
        sp_export_print(job, "*STEP\n*STATIC\n");
        write_boundary(inp, s);
        write_forces(inp, &rest, s);
        if (cases->temperatures.count > 0)
            write_temperatures(inp, s);
        sp_export_print(
            job, "*NODE PRINT,NSET=NALL,GLOBAL=YES\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n");
    }
    sp_solution_close(&rest);
}

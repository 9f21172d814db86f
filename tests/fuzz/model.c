/* Fuzz the model reader, and the tools behind it with whatever it accepts. */
#include <zlib.h>

#include "adapt/estimate.h"
#include "adapt/refine.h"
#include "fuzz/target.h"
#include "geometry/fit.h"
#include "model/file.h"
#include "physics/assemble.h"
#include "physics/smooth.h"
#include "physics/solve.h"
#include "view/dump.h"
#include "view/info.h"

static const double memory = 1e8;

static void dump_one_table(const sp_model *model, unsigned choice)
{
    enum { LISTS = 4 };
    const sp_dump_table *const lists[LISTS] = { sp_input_tables, sp_result_tables, sp_tie_tables,
                                                sp_group_tables };
    const sp_dump_table *list = lists[choice % LISTS];
    unsigned count = 1;

    while (list[count].name)
        count++;
    sp_dump(model, &list[choice / LISTS % count], -1, sink(), &(sp_error){ 0 });
}

static bool is_tiny(const sp_model *model)
{
    const sp_ints orders[] = { model->orders, model->geometry.order, model->solution.order };
    bool tiny = model->mesh.elements.count <= 24 && sp_model_loads(model) <= 8;

    for (int i = 0; i < SP_COUNT(orders); i++)
        for (int k = 0; k < orders[i].count; k++)
            tiny &= orders[i].at[k] <= 4;
    return tiny;
}

/* One of the filters that may come next. */
static sp_status run_filter(sp_model *model, unsigned choice, sp_error *err)
{
    if (sp_model_has(model, SP_PART_ESTIMATE))
        return sp_refine(model, &(sp_refinement){ choice % (SP_STRATEGY_UNIFORM + 1), 4, memory },
                         err);
    if (sp_model_has(model, SP_PART_SOLUTION))
        return sp_estimate_errors(model, sp_model_goal(model), err);
    if (sp_model_has(model, SP_PART_SYSTEM))
        return sp_solve(model, choice % 2 ? SP_SOLVER_DIRECT : SP_SOLVER_ITERATIVE, memory, err);
    if (choice % 4 == 0)
        return sp_fit_geometry(model, &(sp_fit_options){ .feature_angle = -1 }, err);
    return choice % 4 == 1 ? sp_smooth_loads(model, err) : sp_assemble(model, err);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Each input meets a few of the tools, and always the same ones. */
    unsigned choice = (unsigned)adler32_z(1, data, size);
    sp_model model = { 0 };
    sp_error err = { 0 };

    if (sp_model_read(scratch_write(0, data, size), &model, &err) == SP_OK) {
        sp_info(&model, NULL, -1, sink(), &(sp_error){ 0 });
        dump_one_table(&model, choice & 0xffff);
        if (is_tiny(&model) && run_filter(&model, choice >> 16, &err) == SP_OK)
            sp_model_write(&model, "fuzz", sink(), &err);
    }
    require(err.status == SP_OK || *err.message, "a failure has no message", &err);
    sp_model_free(&model);
    return 0;
}

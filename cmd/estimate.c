/* estimate: add the hot spots, the errors and the verdict to a solved model. */
#include "adapt/estimate.h"
#include "base/cli.h"
#include "base/vector.h"
#include "model/file.h"

/* What is not given stays as the model keeps it. */
static sp_goal amend_goal(sp_goal goal, double tolerance, int kind, const sp_point_option *at)
{
    if (tolerance > 0)
        goal.tolerance = tolerance;
    if (kind >= 0)
        goal.kind = kind;
    if (at->given) {
        goal.kind = SP_GOAL_POINT;
        sp_copy(at->x, goal.x);
    }
    return goal;
}

int main(int argc, char **argv)
{
    double tolerance = 0;
    int kind = -1;
    sp_point_option at = { 0 };
    const sp_option options[] = {
        { "tol", 't', SP_OPTION_FRACTION, &tolerance, "T",
          "error to reach (default: the model's, or 1%)", 1e-5, 0.5 },
        { "goal", 0, SP_OPTION_CHOICE, &kind, "stress|energy",
          "converge the peak stress (default), or the energy norm", 0, 0 },
        { "at", 0, SP_OPTION_POINT, &at, "X,Y,Z", "converge the stress at this point", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "estimate",
                   .usage = "[MODEL]",
                   .purpose = "Add hot spots, error bars and a verdict to a solved model.",
                   .options = options,
                   .writes_model = true,
                   .threaded = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (at.given && kind == SP_GOAL_ENERGY)
        sp_fail(&cli.err, SP_EINPUT,
                "--at converges a stress and --goal energy does not; give one of them");
    else if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
             sp_estimate_errors(&model, amend_goal(sp_model_goal(&model), tolerance, kind, &at),
                                &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

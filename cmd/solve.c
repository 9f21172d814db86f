/* solve: replace a model's linear system with its solution. */
#include "physics/solve.h"
#include "base/cli.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    int solver = SP_SOLVER_AUTO;
    double memory = sp_memory_limit();
    const sp_option options[] = {
        { "solver", 0, SP_OPTION_CHOICE, &solver, "auto|direct|iterative",
          "CHOLMOD, conjugate gradients, or the faster (default)", 0, 0 },
        { "memory", 0, SP_OPTION_BYTES, &memory, "SIZE", "memory to stay within (default: all)", 0,
          0 },
        { 0 },
    };
    sp_cli cli = { .name = "solve",
                   .usage = "[MODEL]",
                   .purpose = "Solve an assembled model for every subcase.",
                   .options = options,
                   .writes_model = true,
                   .threaded = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_solve(&model, (sp_solver_kind)solver, memory, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

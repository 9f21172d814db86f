/* refine: choose the next pass of an estimated model. */
#include "adapt/refine.h"
#include "base/cli.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    int strategy = SP_STRATEGY_AUTO;
    sp_refinement limits = { .highest_order = SP_ORDER_MAX, .memory = sp_memory_limit() };
    const sp_option options[] = {
        { "strategy", 0, SP_OPTION_CHOICE, &strategy, "auto|p|h|uniform",
          "whichever gains more (default), orders, splits, or all orders", 0, 0 },
        { "max-order", 0, SP_OPTION_INT, &limits.highest_order, "P",
          "highest order to use (default: 8)", 1, SP_ORDER_MAX },
        { "memory", 0, SP_OPTION_BYTES, &limits.memory, "SIZE",
          "memory that the next pass may take (default: all)", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "refine",
                   .usage = "[MODEL]",
                   .purpose = "Choose the orders and subdivisions of the next pass.",
                   .options = options,
                   .writes_model = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    limits.strategy = (sp_strategy)strategy;
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_refine(&model, &limits, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    int status = sp_cli_finish(&cli);
    return cli.err.status == SP_ESTALLED ? 1 : status;
}

/* assemble: add the linear system to a model. */
#include "physics/assemble.h"
#include "base/cli.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    int order = 0;
    const sp_option options[] = {
        { "order", 'p', SP_OPTION_INT, &order, "P",
          "give every element this order (default: the model's)", 1, SP_ORDER_MAX },
        { 0 },
    };
    sp_cli cli = { .name = "assemble",
                   .usage = "[MODEL]",
                   .purpose = "Add the stiffness matrix and the loads to a model.",
                   .options = options,
                   .writes_model = true,
                   .threaded = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    sp_status st = sp_model_read(cli.input, &model, &cli.err);
    if (st == SP_OK && order > 0)
        st = sp_model_set_order(&model, order, &cli.err);
    if (st == SP_OK && sp_assemble(&model, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

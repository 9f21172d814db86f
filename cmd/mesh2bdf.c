/* mesh2bdf: write a model as a Nastran deck. */
#include "base/cli.h"
#include "exchange/export.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    sp_cli cli = { .name = "mesh2bdf",
                   .usage = "[MODEL]",
                   .purpose = "Write a model or a breakout as a Nastran deck." };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK)
        sp_export_nastran(&model, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

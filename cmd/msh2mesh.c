/* msh2mesh: turn a Gmsh mesh into a model. */
#include "base/cli.h"
#include "exchange/msh.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    sp_cli cli = { .name = "msh2mesh",
                   .usage = "[MESH]",
                   .purpose = "Turn a Gmsh mesh of solid elements into a model, for mesh-apply.",
                   .writes_model = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_msh_read(cli.input, &model, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

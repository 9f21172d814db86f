/* mesh-smooth-loads: turn patches of nodal forces back into tractions. */
#include "base/cli.h"
#include "model/file.h"
#include "physics/smooth.h"

int main(int argc, char **argv)
{
    sp_cli cli = { .name = "mesh-smooth-loads",
                   .usage = "[MODEL]",
                   .purpose = "Turn patches of nodal forces back into pressures and tractions.",
                   .writes_model = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_smooth_loads(&model, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

/* mesh-fit-geometry: recover the curved surfaces that a mesh samples. */
#include "base/cli.h"
#include "geometry/fit.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    sp_fit_options fit = { .feature_angle = -1 };
    const sp_option options[] = {
        { "feature-angle", 0, SP_OPTION_REAL, &fit.feature_angle, "DEG",
          "sides that meet at a greater angle form an edge (default: by the mesh)", 0, 90 },
        { "keep-geometry", 0, SP_OPTION_FLAG, &fit.keep_geometry, NULL,
          "recover nothing; only repair invalid elements", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "mesh-fit-geometry",
                   .usage = "[MODEL]",
                   .purpose = "Put a mesh on the curved surfaces that its nodes sample.",
                   .options = options,
                   .writes_model = true,
                   .threaded = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_fit_geometry(&model, &fit, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

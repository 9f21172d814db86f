/* mesh-apply: give a model materials, supports and loads. */
#include "base/cli.h"
#include "model/file.h"
#include "physics/apply.h"

#define STEP(name, action, argument, help)                                                         \
    {                                                                                              \
        name, 0, SP_OPTION_STEP, &steps, argument, help, SP_APPLY_##action, 0                      \
    }

int main(int argc, char **argv)
{
    sp_steps steps = { 0 };
    double feature_angle = -1;
    const sp_option options[] = {
        STEP("on", ON, "WHERE", "a group, x=0, a point X,Y,Z of a surface, boundary, or all"),
        STEP("material", MATERIAL, "E,NU", "a new material: Young's modulus, Poisson's ratio"),
        STEP("density", DENSITY, "RHO", "its mass per unit volume"),
        STEP("expansion", EXPANSION, "ALPHA", "its strain per degree"),
        STEP("reference-temperature", REFERENCE, "T", "at which it is free of stress (default: 0)"),
        STEP("fix", FIX, "AXES", "hold along x, xyz, or at values, as in xy,z=0.1"),
        STEP("pressure", PRESSURE, "P", "a pressure; a negative one pulls"),
        STEP("traction", TRACTION, "TX,TY,TZ", "a force per unit area"),
        STEP("force", FORCE, "FX,FY,FZ", "a total force, spread evenly"),
        STEP("gravity", GRAVITY, "GX,GY,GZ", "the acceleration of gravity, on the whole model"),
        STEP("temperature", TEMPERATURE, "T[,GX,GY,GZ]", "at the origin, and its gradient"),
        STEP("subcase", SUBCASE, "ID", "what follows holds in this subcase only"),
        STEP("label", LABEL, "TEXT", "the subcase's label"),
        { "feature-angle", 0, SP_OPTION_REAL, &feature_angle, "DEG",
          "the surface through a point ends at greater folds (default: by the mesh)", 0.01, 90 },
        { 0 },
    };
    sp_cli cli = { .name = "mesh-apply",
                   .usage = "[MODEL]",
                   .purpose = "Add materials, supports and loads, each where the last --on says.",
                   .options = options,
                   .writes_model = true };
    sp_instructions list = { 0 };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_instructions_parse(&steps, &list, &cli.err) == SP_OK &&
        sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_apply(&model, &list, feature_angle, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    sp_list_clear(&list);
    sp_list_clear(&steps);
    return sp_cli_finish(&cli);
}

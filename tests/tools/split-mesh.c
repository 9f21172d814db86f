/* split-mesh: subdivide a model, whatever its errors are. */
#include "adapt/subdivide.h"
#include "base/cli.h"
#include "model/domain.h"
#include "model/file.h"

static sp_status split(sp_model *model, int step, sp_error *err)
{
    sp_topology topology;
    bool *marks = NULL;

    if (sp_topology_build(&model->mesh, &topology, err) == SP_OK)
        marks = sp_alloc((size_t)sp_topology_count(&topology), sizeof *marks, err);
    for (int edge = topology.first[1]; marks && edge < topology.first[2]; edge += step)
        marks[edge] = true;
    sp_topology_free(&topology);
    sp_model_retire_solution(model);
    if (marks)
        sp_subdivide(model, marks, err);
    free(marks);
    return err->status;
}

int main(int argc, char **argv)
{
    int step = 1;
    const sp_option options[] = {
        { "every", 0, SP_OPTION_INT, &step, "N", "split every Nth edge (default: 1)", 1, 1000 },
        { 0 },
    };
    sp_cli cli = { .name = "split-mesh",
                   .usage = "[MODEL]",
                   .purpose = "Halve the edges of a model.",
                   .options = options,
                   .writes_model = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        split(&model, step, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

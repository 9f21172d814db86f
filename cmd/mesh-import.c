/* mesh-import: attach another solver's displacements to a model. */
#include "base/cli.h"
#include "exchange/results.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    sp_results_options wanted = { SP_USUAL_SYSTEM, false };
    const sp_option options[] = {
        { "system", 0, SP_OPTION_CHOICE, &wanted.system, "auto|basic|grid",
          "the directions of the components (default: by format)", 0, 0 },
        { "despite-mismatch", 0, SP_OPTION_FLAG, &wanted.despite_mismatch, NULL,
          "go on though they break supports or equilibrium", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "mesh-import",
                   .usage = "RESULTS [MODEL]",
                   .purpose = "Attach the displacements of an op2, f06, punch or table file.",
                   .options = options,
                   .writes_model = true,
                   .threaded = true,
                   .takes_words = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (cli.word_count == 0)
        sp_fail(&cli.err, SP_EINPUT, "name the file of results; see --help");
    else if (sp_cli_take_input(&cli, 1) == SP_OK &&
             sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
             sp_results_import(cli.words[0], wanted, &model, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

/* bdf2mesh: turn a Nastran deck into a model. */
#include "base/cli.h"
#include "exchange/deck.h"
#include "model/file.h"

int main(int argc, char **argv)
{
    bool partial = false;
    const sp_option options[] = {
        { "partial", 0, SP_OPTION_FLAG, &partial, NULL,
          "leave out what is unsupported, and mark the model as partial", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "bdf2mesh",
                   .usage = "[DECK]",
                   .purpose = "Turn a Nastran deck of solid elements into a model.",
                   .options = options,
                   .writes_model = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_deck_read(cli.input, partial, &model, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

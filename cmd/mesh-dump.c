/* mesh-dump: print one part of a model as a table. */
#include <limits.h>

#include "base/cli.h"
#include "model/file.h"
#include "view/dump.h"

int main(int argc, char **argv)
{
    int id = -1, subcase = -1;
    const sp_option options[] = {
        { "subcase", 0, SP_OPTION_INT, &id, "ID", "only the rows of this subcase", 0, INT_MAX },
        { 0 },
    };
    sp_cli cli = { .name = "mesh-dump",
                   .usage = "TABLE [MODEL]",
                   .purpose = "Print a part of a model as a tab-separated table.",
                   .options = options,
                   .threaded = true,
                   .takes_words = true };
    const sp_dump_table *table = NULL;
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_dump_find(cli.word_count ? cli.words[0] : NULL, &table, &cli.err) == SP_OK &&
        sp_cli_take_input(&cli, 1) == SP_OK &&
        sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_model_find_subcase(&model, id, &subcase, &cli.err) == SP_OK)
        sp_dump(&model, table, subcase, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

/* mesh-info: print a model's key figures. */
#include <limits.h>

#include "base/cli.h"
#include "model/file.h"
#include "view/info.h"

int main(int argc, char **argv)
{
    const char *key = NULL;
    int id = -1, subcase = -1;
    const sp_option options[] = {
        { "key", 'k', SP_OPTION_TEXT, &key, "KEY", "print only the value of KEY", 0, 0 },
        { "subcase", 0, SP_OPTION_INT, &id, "ID", "results of this subcase (default: the highest)",
          0, INT_MAX },
        { 0 },
    };
    sp_cli cli = { .name = "mesh-info",
                   .usage = "[MODEL]",
                   .purpose = "Print a model's key figures, one key and value to a line.",
                   .options = options,
                   .threaded = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_model_find_subcase(&model, id, &subcase, &cli.err) == SP_OK)
        sp_info(&model, key, subcase, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

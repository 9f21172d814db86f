/* breakout: cut a local model out of a solved one. */
#include "adapt/breakout.h"

#include <limits.h>

#include "base/cli.h"
#include "model/file.h"

enum { DEFAULT_ELEMENTS = 5000 };

static sp_status complete_request(sp_breakout_request *request, const sp_point_option *at,
                                  bool part, sp_error *err)
{
    if (at->given + (request->element > 0) + (request->site > 0) > 1)
        return sp_fail(err, SP_EINPUT, "--at, --element and --spot each name the place; give one");
    if (part && request->elements > 0)
        return sp_fail(err, SP_EINPUT, "--part and --elements each set the size; give one");
    request->at = at->given ? at->x : NULL;
    if (!part && request->elements == 0)
        request->elements = DEFAULT_ELEMENTS;
    return SP_OK;
}

int main(int argc, char **argv)
{
    sp_breakout_request request = { 0 };
    sp_point_option at = { 0 };
    bool part = false;
    const sp_option options[] = {
        { "at", 0, SP_OPTION_POINT, &at, "X,Y,Z", "cut around this point (default: the peak)", 0,
          0 },
        { "element", 0, SP_OPTION_INT, &request.element, "ID", "cut around this element", 1,
          INT_MAX },
        { "spot", 0, SP_OPTION_INT, &request.site, "N", "cut around the Nth distinct hot spot", 1,
          INT_MAX },
        { "elements", 'n', SP_OPTION_INT, &request.elements, "N",
          "how many to keep (default: 5000)", 1, INT_MAX },
        { "part", 0, SP_OPTION_FLAG, &part, NULL, "keep the whole part, up to its glue", 0, 0 },
        { "keep-loads", 0, SP_OPTION_FLAG, &request.keep_loads, NULL,
          "leave nodal forces as they are", 0, 0 },
        { "despite-omissions", 0, SP_OPTION_FLAG, &request.despite_omissions, NULL,
          "go on though omitted cards may act inside", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "breakout",
                   .usage = "[MODEL]",
                   .purpose = "Cut a local model out of a solved one, driven by its displacements.",
                   .options = options,
                   .writes_model = true,
                   .threaded = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (complete_request(&request, &at, part, &cli.err) == SP_OK &&
        sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        sp_breakout(&model, &request, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

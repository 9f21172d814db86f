/* mesh-probe: print results at a point. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/cli.h"
#include "base/vector.h"
#include "model/file.h"
#include "physics/probe.h"
#include "view/readout.h"

/* The operands are fields, and the last may be the model instead. */
static sp_status take_fields(sp_cli *cli, sp_ints *quantities)
{
    for (int i = 0; i < cli->word_count; i++) {
        const char *word = cli->words[i];
        int quantity = 0;
        if (sp_quantity_find(word, &quantity, &cli->err) == SP_OK) {
            SP_PUSH(quantities, &cli->err, quantity);
        } else if (i == cli->word_count - 1 &&
                   (strpbrk(word, "./-") != NULL || access(word, F_OK) == 0)) {
            sp_error_clear(&cli->err);
            sp_cli_take_input(cli, i);
        } else {
            break;
        }
    }
    if (quantities->count == 0)
        sp_fail(&cli->err, SP_EINPUT, "name at least one field, such as vm; see --help");
    return cli->err.status;
}

static sp_status choose_subcase(const sp_model *model, int id, int *subcase, sp_error *err)
{
    if (id < 0 && model->cases.subcases.count > 1)
        sp_say(err, SP_WARNING, "showing subcase %d, the first of %d; --subcase picks another",
               model->cases.subcases.at->id, model->cases.subcases.count);
    return id < 0 ? SP_OK : sp_model_find_subcase(model, id, subcase, err);
}

int main(int argc, char **argv)
{
    sp_readout readout = { 0 };
    sp_point_option at = { 0 };
    int id = -1;
    const sp_option options[] = {
        { "at", 0, SP_OPTION_POINT, &at, "X,Y,Z", "the point, in the basic system", 0, 0 },
        { "subcase", 0, SP_OPTION_INT, &id, "ID", "this subcase (default: the first)", 0, INT_MAX },
        { "element", 0, SP_OPTION_INT, &readout.element, "ID",
          "where elements meet, read this one (default: their mean)", 1, INT_MAX },
        { 0 },
    };
    sp_cli cli = {
        .name = "mesh-probe",
        .usage = "--at X,Y,Z FIELD... [MODEL]",
        .purpose =
            "Print results at a point of a solved model, on one line. Fields:\n"
            "  ux uy uz u  sxx syy szz sxy syz szx vm s1 s2 s3  exx eyy ezz exy eyz ezx e1 e2 e3",
        .options = options,
        .takes_words = true
    };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    sp_copy(at.x, readout.x);
    if (!at.given)
        sp_fail(&cli.err, SP_EINPUT, "give the point with --at X,Y,Z; see --help");
    else if (take_fields(&cli, &readout.quantities) == SP_OK &&
             sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
             choose_subcase(&model, id, &readout.subcase, &cli.err) == SP_OK)
        sp_readout_print(&model, &readout, cli.output.stream, &cli.err);
    free(readout.quantities.at);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

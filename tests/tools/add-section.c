/* add-section: give a model a section that no release knows, as a later release might. */
#include "base/cli.h"
#include "model/file.h"

/* One row of text, stored raw so that grep can find it. */
static sp_status add_section(sp_model *model, const char *text, unsigned depends, sp_error *err)
{
    sp_section section = { "novelty", 1, SP_LABEL_SIZE, depends, SP_RAW, .columns = 1 };

    section.column = sp_alloc(1, sizeof *section.column, err);
    section.payload = sp_alloc(SP_LABEL_SIZE, 1, err);
    if (section.column && section.payload && SP_PUSH(&model->kept, err, section) == SP_OK) {
        *section.column = (sp_column_head){ "text", SP_TEXT, SP_LABEL_SIZE };
        snprintf((char *)section.payload, SP_LABEL_SIZE, "%s", text);
    } else {
        sp_section_free(&section);
    }
    return err->status;
}

int main(int argc, char **argv)
{
    const char *text = "";
    int part = 0;
    const sp_option options[] = {
        { "text", 0, SP_OPTION_TEXT, &text, "TEXT", "what it holds", 0, 0 },
        { "depends", 0, SP_OPTION_CHOICE, &part,
          "mesh|geometry|cases|orders|carried|system|solution|estimate",
          "the part whose change makes it stale (default: mesh)", 0, 0 },
        { 0 },
    };
    sp_cli cli = { .name = "add-section",
                   .usage = "[MODEL]",
                   .purpose = "Add an unknown section to a model.",
                   .options = options,
                   .writes_model = true };
    sp_model model = { 0 };

    sp_cli_start(&cli, argc, argv);
    if (sp_model_read(cli.input, &model, &cli.err) == SP_OK &&
        add_section(&model, text, 1U << part, &cli.err) == SP_OK)
        sp_model_write(&model, cli.command, cli.output.stream, &cli.err);
    sp_model_free(&model);
    return sp_cli_finish(&cli);
}

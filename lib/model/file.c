#include "model/file.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <string.h>
#include <unistd.h>

#include "model/check.h"
#include "model/codec.h"

/* A matrix crosses the default pipe of 64 kB in thousands of context switches. */
static void widen_pipe(FILE *stream)
{
#ifdef __linux__
    enum { SET_PIPE_SIZE = 1031 }; /* F_SETPIPE_SZ; on anything but a pipe it does nothing */
    fcntl(fileno(stream), SET_PIPE_SIZE, 1 << 20);
#else
    (void)stream;
#endif
}

/* Takes over the section, unless decoding has used it up. */
static void take_section(sp_model *model, sp_section *section, sp_error *err)
{
    const sp_table *table = sp_schema_find(section->name);

    if (table && sp_table_decode(table, section, model, err) != SP_OK)
        return;
    if (section->payload && SP_PUSH(&model->kept, err, *section) == SP_OK)
        *section = (sp_section){ 0 };
}

static sp_status read_stream(FILE *in, const char *source, sp_model *model, sp_error *err)
{
    bool ended = false;

    sp_section_read_start(in, source, err);
    double start = omp_get_wtime();
    while (err->status == SP_OK && !ended) {
        sp_section section;
        if (sp_section_read(in, source, &section, &ended, err) == SP_OK && !ended)
            take_section(model, &section, err);
        sp_section_free(&section);
    }
    if (err->status == SP_OK && sp_model_check(model, err) == SP_OK)
        sp_say(err, SP_DETAIL, "read the model in %.3f s", omp_get_wtime() - start);
    return err->status;
}

sp_status sp_model_read(const char *path, sp_model *model, sp_error *err)
{
    if (!path && isatty(STDIN_FILENO))
        return sp_fail(err, SP_EINPUT, "no model: name a file or pipe one in; see --help");
    if (!path)
        return read_stream(stdin, "the input", model, err);
    FILE *in = fopen(path, "rb");
    if (!in)
        return sp_fail(err, SP_EIO, "cannot open %s: %s", path, strerror(errno));
    read_stream(in, path, model, err);
    fclose(in);
    return err->status;
}

static sp_status log_command(sp_model *model, const char *command, sp_error *err)
{
    size_t used = (size_t)model->commands.count, size = strlen(command) + 1;

    sp_model_touch(model, SP_PART_HISTORY);
    if (SP_RESIZE(&model->commands, used + size, err) == SP_OK)
        memcpy(model->commands.at + used, command, size);
    return err->status;
}

static const sp_section *kept_section(const sp_model *model, const char *name)
{
    for (int i = 0; i < model->kept.count; i++)
        if (strcmp(model->kept.at[i].name, name) == 0)
            return &model->kept.at[i];
    return NULL;
}

sp_status sp_model_write(sp_model *model, const char *command, FILE *out, sp_error *err)
{
    double start = omp_get_wtime();

    if (log_command(model, command, err) != SP_OK || sp_model_check(model, err) != SP_OK)
        return err->status;
    widen_pipe(out);
    sp_section_write_start(out);
    for (const sp_table *table = sp_schema; table->name; table++) {
        const sp_section *kept = kept_section(model, table->name);
        if (kept)
            sp_section_write(out, kept);
        else if (sp_schema_rows(table, model).count > 0 &&
                 sp_table_write(table, model, out, err) != SP_OK)
            return err->status;
    }
    for (int i = 0; i < model->kept.count; i++)
        if (!sp_schema_find(model->kept.at[i].name))
            sp_section_write(out, &model->kept.at[i]);
    sp_section_write_end(out);
    sp_say(err, SP_DETAIL, "wrote the model in %.3f s", omp_get_wtime() - start);
    return SP_OK;
}

#include "fuzz/target.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "model/check.h"
#include "model/domain.h"

static char folder[PATH_MAX], paths[SCRATCH_FILES][PATH_MAX + 16];

static void remove_scratch(void)
{
    for (int i = 0; i < SCRATCH_FILES; i++)
        unlink(paths[i]);
    rmdir(folder);
}

const char *scratch_path(int file)
{
    if (*folder)
        return paths[file];
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/fuzz.XXXXXX", parent ? parent : "/tmp");
    require(mkdtemp(folder) != NULL, "cannot make a scratch folder", NULL);
    for (int i = 0; i < SCRATCH_FILES; i++)
        snprintf(paths[i], sizeof paths[i], "%s/%d", folder, i);
    atexit(remove_scratch);
    return paths[file];
}

const char *scratch_write(int file, const uint8_t *data, size_t size)
{
    const char *path = scratch_path(file);

    unlink(path); /* some file systems flush a file that is truncated and written again */
    FILE *out = fopen(path, "wb");
    require(out && fwrite(data, 1, size, out) == size && fclose(out) == 0,
            "cannot write a scratch file", NULL);
    return path;
}

FILE *sink(void)
{
    static FILE *stream;

    if (!stream)
        stream = fopen("/dev/null", "wb");
    return stream;
}

void check_import(sp_model *model, sp_error *err)
{
    sp_domain domain = { 0 };

    if (err->status != SP_OK) {
        require(*err->message && !strstr(err->message, "the model is damaged"),
                "the refusal does not name its cause", err);
        return;
    }
    if (sp_model_check(model, err) == SP_OK)
        sp_domain_open(model, &domain, err);
    sp_domain_close(&domain);
    require(!strstr(err->message, "the model is damaged"), "the reader made a wrong model", err);
}

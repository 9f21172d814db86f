#define _GNU_SOURCE /* for O_TMPFILE */
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

/* The library's only mutable global: a signal handler has no other way to learn the name.
 * Empty while the output is open and has no name to remove. */
static const char *_Atomic unfinished;

static void remove_unfinished(int signal_number)
{
    const char *path = unfinished;

    if (path)
        unlink(path);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* OpenMP exits with status 1 if it cannot start a thread, which would pass for a verdict. */
static void fail_if_unfinished(void)
{
    const char *path = unfinished;

    if (!path)
        return;
    unlink(path);
    _exit(2);
}

static void guard_against_sudden_ends(void)
{
    static const int fatal[] = { SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                                 SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2, SIGABRT };

    unfinished = "";
    atexit(fail_if_unfinished);
    for (int i = 0; i < SP_COUNT(fatal); i++)
        if (signal(fatal[i], remove_unfinished) == SIG_IGN)
            signal(fatal[i], SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* the write fails instead, and is reported */
}

static sp_status cannot_write(const sp_output *output, sp_error *err)
{
    return sp_fail(err, SP_EIO, "cannot write %s: %s", output->name, strerror(errno));
}

static mode_t default_mode(void)
{
    mode_t mask = umask(0);

    umask(mask);
    return 0666 & ~mask;
}

typedef struct {
    char text[32];
} open_file_path;

static open_file_path path_of(int descriptor)
{
    open_file_path path;

    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", descriptor);
    return path;
}

/* A file without a name vanishes even on SIGKILL, which is how Linux answers a lack of memory.
 * Returns -1 where there are none, as on NFS. */
static int open_nameless(const char *beside)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s", beside);
    int descriptor = open(dirname(path), O_TMPFILE | O_WRONLY, 0600);
    if (descriptor < 0 || access(path_of(descriptor).text, F_OK) == 0)
        return descriptor;
    close(descriptor);
    return -1;
}

/* Making the draft proves that its name is free and usable, before any work is done. */
static int create_draft(sp_output *output)
{
    unfinished = output->draft;
    int named = mkstemp(output->draft), nameless = named < 0 ? -1 : open_nameless(output->draft);

    if (nameless < 0)
        return named;
    close(named);
    unlink(output->draft);
    output->nameless = true;
    return nameless;
}

/* The draft lies beside the target, past any symbolic link, so that rename can replace it. */
static sp_status open_draft(sp_output *output, const struct stat *old, sp_error *err)
{
    output->target = old ? realpath(output->name, NULL) : strdup(output->name);
    if (!output->target)
        return cannot_write(output, err);
    size_t size = strlen(output->target) + sizeof ".XXXXXX";
    output->draft = sp_alloc(size, 1, err);
    if (!output->draft)
        return SP_ENOMEM;
    snprintf(output->draft, size, "%s.XXXXXX", output->target);
    int descriptor = create_draft(output);
    if (descriptor < 0)
        return cannot_write(output, err);
    fchmod(descriptor, old ? old->st_mode & 0777 : default_mode());
    output->stream = fdopen(descriptor, "wb");
    if (output->stream)
        return SP_OK;
    cannot_write(output, err);
    close(descriptor);
    unlink(output->draft);
    return SP_EIO;
}

sp_status sp_output_open(sp_output *output, const char *path, sp_error *err)
{
    struct stat old;

    guard_against_sudden_ends();
    if (!path || strcmp(path, "-") == 0) {
        *output = (sp_output){ .stream = stdout, .name = "standard output" };
        return SP_OK;
    }
    *output = (sp_output){ .name = path };
    bool exists = stat(path, &old) == 0;
    if (!exists || S_ISREG(old.st_mode))
        return open_draft(output, exists ? &old : NULL, err);
    output->stream = fopen(path, "wb");
    return output->stream ? SP_OK : cannot_write(output, err);
}

sp_status sp_output_close(sp_output *output, sp_error *err)
{
    if (output->stream) {
        if (fflush(output->stream) != 0 || ferror(output->stream))
            cannot_write(output, err);
        if (output->nameless && err->status == SP_OK &&
            linkat(AT_FDCWD, path_of(fileno(output->stream)).text, AT_FDCWD, output->draft,
                   AT_SYMLINK_FOLLOW) != 0)
            cannot_write(output, err);
        if (output->stream != stdout && fclose(output->stream) != 0)
            cannot_write(output, err);
        if (output->draft && err->status == SP_OK && rename(output->draft, output->target) != 0)
            cannot_write(output, err);
        if (output->draft && err->status != SP_OK)
            unlink(output->draft);
    }
    unfinished = NULL;
    free(output->draft);
    free(output->target);
    *output = (sp_output){ 0 };
    return err->status;
}

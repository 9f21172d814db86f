#include "base/cli.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/headroom.h"
#include "base/text.h"
#include "base/threads.h"

static void print_line(sp_cli *cli, const char *label, const char *text)
{
    sp_progress_erase(&cli->progress);
    fprintf(stderr, "%s: %s", cli->name, label);
    sp_text_print(text, stderr);
    fputc('\n', stderr);
}

static void print_remark(void *listener, sp_remark kind, const char *text)
{
    sp_cli *cli = listener;

    if (kind == SP_DETAIL ? cli->verbose : !cli->quiet)
        print_line(cli, kind == SP_WARNING ? "warning: " : "", text);
}

static void show_progress(void *listener, const char *stage, double share)
{
    sp_cli *cli = listener;

    if (!cli->quiet)
        sp_progress_show(&cli->progress, cli->name, stage, share);
}

static void print_help(const sp_cli *cli, const sp_option *const tables[])
{
    printf("usage: %s [options] %s\n%s\n\n", cli->name, cli->usage, cli->purpose);
    for (; *tables; tables++)
        sp_options_print(*tables, stdout);
    printf("\nSee %s(1).\n", cli->name);
}

sp_status sp_cli_take_input(sp_cli *cli, int first)
{
    char **words = cli->words + first;

    if (cli->word_count > first + 1)
        return sp_fail(&cli->err, SP_EINPUT,
                       "one input file at most, but '%s' follows '%s'; see --help", words[1],
                       words[0]);
    if (cli->word_count > first && strcmp(words[0], "-") != 0)
        cli->input = words[0];
    return SP_OK;
}

static void open_output(sp_cli *cli, const char *path)
{
    if (sp_output_open(&cli->output, path, &cli->err) == SP_OK && cli->writes_model &&
        isatty(fileno(cli->output.stream)))
        sp_fail(&cli->err, SP_EINPUT,
                "a model is binary and is not written to a terminal; pipe it, or use -o FILE");
}

void sp_cli_start(sp_cli *cli, int argc, char **argv)
{
    const char *path = NULL;
    bool help = false, version = false;
    int threads = 0;
    const sp_option none[] = { { 0 } };
    const sp_option heavy[] = {
        { "threads", 0, SP_OPTION_INT, &threads, "N", "threads to use (default: all)", 1, 1024 },
        { 0 },
    };
    const sp_option common[] = {
        { "output", 'o', SP_OPTION_TEXT, &path, "FILE", "write FILE, whole or not at all", 0, 0 },
        { "quiet", 'q', SP_OPTION_FLAG, &cli->quiet, NULL, "print no warnings", 0, 0 },
        { "verbose", 'v', SP_OPTION_FLAG, &cli->verbose, NULL, "say what is done", 0, 0 },
        { "help", 'h', SP_OPTION_FLAG, &help, NULL, "print this help", 0, 0 },
        { "version", 0, SP_OPTION_FLAG, &version, NULL, "print the version", 0, 0 },
        { 0 },
    };
    const sp_option *const tables[] = { cli->options ? cli->options : none,
                                        cli->threaded ? heavy : none, common, NULL };

    if (cli->threaded || cli->writes_model)
        sp_threads_prepare(argv);
    setvbuf(stderr, NULL, _IOLBF, 0); /* so that the lines of a pipeline do not interleave */
    cli->progress = sp_progress_open();
    cli->err = (sp_error){ .listen = print_remark, .progress = show_progress, .listener = cli };
    cli->command = sp_text_command(cli->name, argc - 1, argv + 1, &cli->err);
    sp_options_parse(tables, argc, argv, &cli->word_count, &cli->err);
    if (cli->err.status == SP_OK && (help || version)) {
        sp_output_open(&cli->output, NULL, &cli->err);
        if (help)
            print_help(cli, tables);
        else
            printf("%s (stresspipe) %s\n", cli->name, SP_VERSION);
        exit(sp_cli_finish(cli));
    }
    cli->words = argv + 1;
    if (!cli->takes_words)
        sp_cli_take_input(cli, 0);
    if (cli->err.status == SP_OK)
        open_output(cli, path);
    sp_threads_set(threads);
    if (cli->err.status != SP_OK || sp_headroom_claim(&cli->err) != SP_OK)
        exit(sp_cli_finish(cli));
}

int sp_cli_finish(sp_cli *cli)
{
    sp_progress_erase(&cli->progress);
    free(cli->command);
    cli->command = NULL;
    if (sp_output_close(&cli->output, &cli->err) == SP_OK)
        return 0;
    print_line(cli, "", cli->err.message);
    return 2;
}

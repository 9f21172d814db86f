/* What every tool does at its start and end: common options, messages, output, exit status. */
#ifndef SP_BASE_CLI_H
#define SP_BASE_CLI_H

#include "base/options.h"
#include "base/output.h"
#include "base/progress.h"

#define SP_VERSION "0.1.0"

typedef struct {
    /* Set by the tool. */
    const char *name;
    const char *usage;        /* what follows "name [options]" */
    const char *purpose;      /* what --help says of the tool */
    const sp_option *options; /* its own, or NULL */
    bool writes_model;        /* binary output, refused on a terminal */
    bool threaded;            /* takes --threads */
    bool takes_words;         /* operands other than FILE; the tool then calls sp_cli_take_input */

    /* Set by sp_cli_start. */
    const char *input; /* FILE, or NULL for standard input */
    char **words;      /* the operands */
    int word_count;
    char *command; /* the command line, quoted for a shell */
    bool quiet, verbose;
    sp_output output;
    sp_progress_line progress;
    sp_error err; /* its remarks go to standard error */
} sp_cli;

/* Parse the command line and open the output. Exits on --help, --version and misuse. */
void sp_cli_start(sp_cli *cli, int argc, char **argv);

/* Set `input` from the operands, of which those from `first` on must be at most one FILE. */
sp_status sp_cli_take_input(sp_cli *cli, int first);

/* Commit the output or, if cli->err holds a failure, discard it and print the message.
 * Returns the exit status: 0, or 2 after a failure. */
int sp_cli_finish(sp_cli *cli);

#endif

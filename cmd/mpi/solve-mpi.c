/* solve-mpi: assemble and solve a model on the ranks of an MPI run. Rank 0 alone reads the command
 * line, speaks and writes, and its exit status is that of the run. */
#include <limits.h>
#include <stdlib.h>

#include "base/cli.h"
#include "base/headroom.h"
#include "base/threads.h"
#include "model/file.h"
#include "mpi/solve.h"

typedef struct {
    int order, solver;
    char path[PATH_MAX]; /* empty if there is nothing to do */
} request;

static void share_request(request *wanted)
{
    MPI_Bcast(wanted, sizeof *wanted, MPI_BYTE, 0, MPI_COMM_WORLD);
}

/* Rank 0 exits on --help, --version and misuse, while the others wait for a request. */
static void dismiss_others(void)
{
    int finalized;

    MPI_Finalized(&finalized);
    if (finalized)
        return;
    share_request(&(request){ 0 });
    PetscFinalize();
}

/* A launcher gives standard input to one rank only, and may pass standard output as text. */
static void read_command_line(sp_cli *cli, int argc, char **argv, request *wanted)
{
    const sp_option options[] = {
        { "order", 'p', SP_OPTION_INT, &wanted->order, "P",
          "give every element this order (default: the model's)", 1, SP_ORDER_MAX },
        { "solver", 0, SP_OPTION_CHOICE, &wanted->solver, "auto|direct|iterative",
          "MUMPS, conjugate gradients, or those first (default)", 0, 0 },
        { 0 },
    };

    atexit(dismiss_others);
    cli->options = options;
    sp_cli_start(cli, argc, argv);
    cli->options = NULL;
    if (!cli->input || !*cli->input || cli->output.stream == stdout) {
        sp_fail(&cli->err, SP_EINPUT,
                "name a model, and the output with -o: ranks cannot share a pipe; see --help");
        exit(sp_cli_finish(cli));
    }
    snprintf(wanted->path, sizeof wanted->path, "%s", cli->input);
}

static void run(sp_team *team, const request *wanted, sp_cli *cli)
{
    sp_model model = { 0 };

    if ((team->rank == 0 || sp_headroom_claim(&cli->err) == SP_OK) &&
        sp_model_read(wanted->path, &model, &cli->err) == SP_OK && wanted->order > 0)
        sp_model_set_order(&model, wanted->order, &cli->err);
    if (sp_mpi_solve(team, &model, (sp_solver_kind)wanted->solver, &cli->err) == SP_OK &&
        team->rank == 0)
        sp_model_write(&model, cli->command, cli->output.stream, &cli->err);
    sp_model_free(&model);
}

int main(int argc, char **argv)
{
    sp_cli cli = { .name = "solve-mpi",
                   .usage = "-o FILE MODEL",
                   .purpose = "Assemble and solve a model on the ranks that mpirun starts." };
    request wanted = { .solver = SP_SOLVER_AUTO };
    sp_team team;

    sp_threads_set(1); /* the ranks take the place of threads */
    if (sp_team_start(&team, &cli.err) != SP_OK)
        return sp_cli_finish(&cli);
    if (team.rank == 0)
        read_command_line(&cli, argc, argv, &wanted);
    share_request(&wanted);
    if (wanted.path[0])
        run(&team, &wanted, &cli);
    int status = team.rank == 0 || team.broken ? sp_cli_finish(&cli) : 0;
    if (team.broken)
        MPI_Abort(team.comm, status);
    PetscFinalize();
    return status;
}

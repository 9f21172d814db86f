#include "base/progress.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const double patience = 0.5, interval = 0.2; /* seconds */

sp_progress_line sp_progress_open(void)
{
    const char *named = getenv("STRESSPIPE_PROGRESS");
    int descriptor = named ? (int)strtol(named, NULL, 10) : STDERR_FILENO;

    return (sp_progress_line){ .terminal = isatty(descriptor) ? descriptor : -1,
                               .due = omp_get_wtime() + patience };
}

void sp_progress_show(sp_progress_line *line, const char *tool, const char *stage, double share)
{
    if (line->terminal < 0 || (share >= 0 && omp_get_wtime() < line->due))
        return;
    if (share < 0)
        dprintf(line->terminal, "%s: %s\033[K\r", tool, stage);
    else
        dprintf(line->terminal, "%s: %s, %.0f%%\033[K\r", tool, stage, 100 * share);
    line->due = omp_get_wtime() + interval;
    line->shown = true;
}

void sp_progress_erase(sp_progress_line *line)
{
    if (line->shown)
        dprintf(line->terminal, "\033[K");
    line->shown = false;
}

/* One line on a terminal that tells how far a long stage has come. */
#ifndef SP_BASE_PROGRESS_H
#define SP_BASE_PROGRESS_H

#include <stdbool.h>

typedef struct {
    int terminal; /* its descriptor, or -1 */
    double due;   /* nothing is shown before this time */
    bool shown;
} sp_progress_line;

/* On standard error or, for a script that keeps that in a file, on the descriptor that
 * STRESSPIPE_PROGRESS names; in either case only if it is a terminal. */
sp_progress_line sp_progress_open(void);

/* A `share` below 0 stands for a stage that is known to be long, but not how far it has come. */
void sp_progress_show(sp_progress_line *line, const char *tool, const char *stage, double share);

void sp_progress_erase(sp_progress_line *line);

#endif

/* Command-line options. One table is the only source of parsing, range checks and --help. */
#ifndef SP_BASE_OPTIONS_H
#define SP_BASE_OPTIONS_H

#include <stdbool.h>
#include <stdio.h>

#include "base/memory.h"

typedef enum {
    SP_OPTION_FLAG,     /* bool; takes no value */
    SP_OPTION_INT,      /* int from low to high */
    SP_OPTION_REAL,     /* double from low to high */
    SP_OPTION_FRACTION, /* double from low to high, written 0.01 or 1% */
    SP_OPTION_BYTES,    /* double, written 500M or 8G */
    SP_OPTION_POINT,    /* sp_point_option, written X,Y,Z */
    SP_OPTION_CHOICE,   /* int: the position of the word in `argument`, which reads "a|b|c" */
    SP_OPTION_TEXT,     /* const char *, pointing into argv */
    SP_OPTION_STEP      /* sp_steps, which every use adds to; `low` is the tool's to use */
} sp_option_kind;

typedef struct {
    bool given;
    double x[3];
} sp_point_option;

/* A table ends with a row whose name is NULL. A value is left alone unless its option is given. */
typedef struct {
    const char *name; /* without the dashes */
    char letter;      /* the short form, or 0 */
    sp_option_kind kind;
    void *value;
    const char *argument; /* what --help calls the value */
    const char *help;
    double low, high;
} sp_option;

/* Options whose order matters, as they were given. The caller clears the list. */
typedef struct {
    const sp_option *option;
    const char *text;
} sp_step;

typedef SP_LIST(sp_step) sp_steps;

/* Parse argv[1] onward against a NULL-terminated list of tables. Options and operands may be
 * mixed, and "--" ends the options. The operands are moved, in order, to argv[1] onward. */
sp_status sp_options_parse(const sp_option *const tables[], int argc, char **argv, int *operands,
                           sp_error *err);

void sp_options_print(const sp_option *table, FILE *out);

#endif

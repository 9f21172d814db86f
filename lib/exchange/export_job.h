/* What the writers of other solvers' input share. Failures stick in job->err. */
#ifndef SP_EXCHANGE_EXPORT_JOB_H
#define SP_EXCHANGE_EXPORT_JOB_H

#include "exchange/export.h"
#include "model/domain.h"

/* The model is a plain one: its cut has become supports, its shape is that of its nodes, every
 * element names the midside nodes on its edges, and no two elements share an id. */
typedef struct {
    sp_model *model;
    sp_error *err;
    sp_domain domain;
    FILE *out;        /* in memory */
    bool failed;      /* to write there */
    int fields;       /* on the present line */
    int last_element; /* the highest id of an element or a tie */

    /* The rows of the model, by support set and by subcase. */
    sp_groups supports, hub_supports, uses;
    sp_groups enforced, hub_enforced, forces, hub_loads, side_loads, temperatures;
    sp_groups regions; /* of glued sides: for each pair the one that follows, then the other */
} sp_export;

/* Make the model plain, call `write`, and pass the text on unless anything failed. */
sp_status sp_export_run(sp_model *model, void (*write)(sp_export *), FILE *out, sp_error *err);

void sp_export_print(sp_export *job, const char *format, ...) SP_PRINTF(2);

/* A line of `lead` and at most `room` bytes of the user's text, which cannot end or extend it. */
void sp_export_text(sp_export *job, const char *lead, const char *text, int room);

/* The id after *last, which it becomes. */
int sp_export_new_id(const sp_export *job, int *last);

/* The widest gap that the pair of glue bridges whose first region this is. */
double sp_export_reach(const sp_export *job, int region);

/* Make the values of every thermal subcase temperatures, or rises. That fails at a node between
 * materials that are free of stress at different temperatures. */
void sp_export_restate_temperatures(const sp_export *job, sp_thermal_kind kind);

/* Entry i, j of an anisotropic material's stiffness. */
double sp_export_stiffness(const sp_material *material, int i, int j);

/* Row k of a group of the rows of a list, or NULL past the last. */
#define SP_EXPORT_ROW(list, groups, group, k)                                                      \
    ((k) < sp_groups_size(&(groups), group) ? &(list).at[sp_groups_items(&(groups), group)[k]]     \
                                            : NULL)

#endif

/* The parts of a model as tables, with the user's ids in place of indices. */
#ifndef SP_VIEW_DUMP_H
#define SP_VIEW_DUMP_H

#include "physics/solution.h"
#include "view/sheet.h"

/* What a table is printed from. */
typedef struct {
    const sp_model *model;
    const sp_domain *domain;
    const sp_solution *solution; /* only for a table that needs SP_PART_SOLUTION */
    int subcase;                 /* the only one to show, or -1 */
    sp_sheet *sheet;
    sp_error *err;
} sp_dump_source;

typedef struct {
    const char *name;
    const char *header;
    unsigned needs; /* 0, or the sp_part up to which the model must have been taken */
    void (*print)(const sp_dump_source *source);
} sp_dump_table;

/* Each ends with a NULL name. */
extern const sp_dump_table sp_input_tables[], sp_result_tables[], sp_tie_tables[],
    sp_group_tables[];

/* Fails with the names that there are. */
sp_status sp_dump_find(const char *name, const sp_dump_table **table, sp_error *err);

sp_status sp_dump(const sp_model *model, const sp_dump_table *table, int subcase, FILE *out,
                  sp_error *err);

/* Begin a row with the id of its subcase. False, and no row, if that subcase is not shown. */
bool sp_dump_subcase(const sp_dump_source *source, int subcase);

/* The elements in rising order of id. The caller frees it; NULL after a failure. */
int *sp_dump_elements_by_id(const sp_mesh *mesh, sp_error *err);

/* Cells that hold the user's id. */
void sp_dump_node(const sp_dump_source *source, int node);
void sp_dump_element(const sp_dump_source *source, int element);

/* A cell of digits from 1 to 6 for the bits from 0 to 5. */
void sp_dump_components(const sp_dump_source *source, int components);

/* A whole row of subcase, node and values, if that subcase is shown. */
void sp_dump_nodal_row(const sp_dump_source *source, int subcase, int node, const double *values,
                       int count);

#endif

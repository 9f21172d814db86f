/* The ties of a support set as linear relations, one for each dependent freedom. */
#ifndef SP_SPACE_RELATIONS_H
#define SP_SPACE_RELATIONS_H

#include "space/freedoms.h"

/* The sum of its forms is 0. The first of them is the dependent freedom. */
typedef struct {
    int tie;
    int first, count; /* in `forms` */
    bool held;        /* the holds of the rigid ties say this, and more */
    /* Of a spread tie: a unit load on the dependent freedom reaches a member at r from the tie's
     * node as its weight times motion[0..2] + motion[3..5] x r. */
    double motion[6];
} sp_relation;

typedef struct {
    const sp_model *model;
    const sp_field *numbering, *mapping;
    SP_LIST(sp_relation) rows; /* each after those that set the freedoms it reads */
    SP_LIST(sp_form) forms;
} sp_relations;

/* With NULL for the two fields, all forms are of nodes. Free the relations in either case. */
sp_status sp_relations_find(const sp_domain *domain, int set, const sp_field *numbering,
                            const sp_field *mapping, sp_relations *relations, sp_error *err);
void sp_relations_free(sp_relations *relations);

/* Whether the sides of spread ties stand in for the members on them. They do once the model has
 * orders of its own above 1; until then the answer is to be Nastran's. */
bool sp_ties_use_sides(const sp_model *model);

#endif

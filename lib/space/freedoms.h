/* The six freedoms of a node, in terms of the functions of a displacement field. */
#ifndef SP_SPACE_FREEDOMS_H
#define SP_SPACE_FREEDOMS_H

#include "model/domain.h"

/* A linear form, or a force: weight . v, where v is the translation or the rotation of a node or,
 * for a node of -1, the coefficient of one function. */
typedef struct {
    int node, function;
    bool turns;
    double weight[3];
} sp_form;

/* Component 0 to 5 of a node, along or about the directions of its frame. */
sp_form sp_form_of_freedom(const sp_model *model, int node, int component);

/* v is the sum of values times the coefficients of functions. Returns how many: at most
 * SP_ORDER_MAX + 1, and none if the node lacks the freedom. */
int sp_form_functions(const sp_model *model, const sp_field *numbering, const sp_form *form,
                      int *functions, double *values);

/* Add `scale` times the work of a form to `f`, which has three values for each function. */
void sp_form_add_work(const sp_model *model, const sp_field *numbering, const sp_form *form,
                      double scale, double *f);

/* Add the work of the loads on the hubs in one subcase. */
void sp_hubs_add_loads(const sp_model *model, const sp_field *numbering, int subcase, double *f);

/* The translation of a node, then its rotation, in the basic system; 0 for what it lacks. */
void sp_node_motion(const sp_model *model, const sp_field *u, int load, int node, double motion[6]);

/* Where a mapping has a node. A loose one, or any for a NULL mapping, is where the deck has it. */
void sp_node_position(const sp_model *model, const sp_field *mapping, int node, double x[3]);

#endif

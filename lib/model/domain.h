/* A model together with what follows from its mesh alone: the entities, and their true shape. */
#ifndef SP_MODEL_DOMAIN_H
#define SP_MODEL_DOMAIN_H

#include "mesh/glue.h"
#include "model/model.h"

/* It points into itself, so it is never copied. */
typedef struct {
    const sp_model *model;
    sp_topology topology;
    sp_field geometry; /* the mapping at its full order */
    sp_glue glue;
    bool *driven; /* for each entity: the rest of the structure acts on it; NULL if none is */
} sp_domain;

static inline bool sp_domain_drives(const sp_domain *domain, int entity)
{
    return domain->driven && entity >= 0 && domain->driven[entity];
}

static inline bool sp_domain_drives_node(const sp_domain *domain, int node)
{
    return sp_domain_drives(domain, domain->topology.site[node]);
}

/* Borrows the model, whose mesh must then stay as it is. Close it in either case. */
sp_status sp_domain_open(const sp_model *model, sp_domain *domain, sp_error *err);
void sp_domain_close(sp_domain *domain);

/* A numbering of three components from orders that were stored in the section `name`. */
sp_status sp_domain_number(const sp_domain *domain, const sp_ints *order, const char *name,
                           int loads, sp_field *field, sp_error *err);

/* A copy of a stored field of three components, which must hold at least `loads` loads. */
sp_status sp_domain_field(const sp_domain *domain, const sp_stored_field *stored, const char *name,
                          int loads, sp_field *field, sp_error *err);

/* Replace a stored field with a copy of `field`. */
sp_status sp_field_store(const sp_field *field, sp_stored_field *stored, sp_error *err);

/* A field of zeros for `loads` loads, at the orders at which the model is to be solved. */
sp_status sp_domain_unknowns(const sp_domain *domain, int loads, sp_field *field, sp_error *err);

/* Give a displacement the two extra functions of each hub, for its translation and its rotation.
 * The calls above do so for every field but the geometry. */
sp_status sp_domain_add_hubs(const sp_domain *domain, sp_field *field, sp_error *err);

#endif

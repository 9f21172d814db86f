/* Reading Gmsh's meshes; formats/msh.md says which. */
#ifndef SP_EXCHANGE_MSH_H
#define SP_EXCHANGE_MSH_H

#include "model/model.h"

/* Read the file `path`, or standard input if that is NULL. The model gets the solids, their nodes
 * and the physical groups, a placeholder material and one empty subcase. It starts as { 0 }, and
 * the caller frees it whether or not this succeeds. */
sp_status sp_msh_read(const char *path, sp_model *model, sp_error *err);

/* The same from `size` bytes in memory, which need no final 0. `name` is for messages. */
sp_status sp_msh_parse(const char *bytes, size_t size, const char *name, sp_model *model,
                       sp_error *err);

#endif

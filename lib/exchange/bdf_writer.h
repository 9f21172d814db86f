/* The parts of the writer of Nastran decks. Cards are in large field. */
#ifndef SP_EXCHANGE_BDF_WRITER_H
#define SP_EXCHANGE_BDF_WRITER_H

#include "exchange/export_job.h"

/* Start a card with its first field, and add others. */
void sp_bdf_card(sp_export *job, const char *name, int id);
void sp_bdf_int(sp_export *job, int value);
void sp_bdf_real(sp_export *job, double value);
void sp_bdf_vector(sp_export *job, const double v[3]);
void sp_bdf_blanks(sp_export *job, int count);
void sp_bdf_node(sp_export *job, int node);
void sp_bdf_components(sp_export *job, int components);

/* Systems, grids, materials, properties and elements. */
void sp_bdf_write_mesh(sp_export *job);

/* Support set s has the SPC and MPC id s + 1, and the glue has the id SP_BDF_GLUE. */
enum { SP_BDF_GLUE = 1 };
void sp_bdf_write_supports(sp_export *job);
void sp_bdf_write_ties(sp_export *job);
void sp_bdf_write_glue(sp_export *job);

/* Restate rises in temperature as temperatures; before the materials are written. */
void sp_bdf_settle_temperatures(sp_export *job);

/* The commands that select the loads of a subcase, and the cards that they select. */
void sp_bdf_select_loads(sp_export *job, int subcase);
void sp_bdf_write_loads(sp_export *job, int subcase);

#endif

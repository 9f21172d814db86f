/* Telling the user which surfaces were found. */
#ifndef SP_GEOMETRY_REPORT_H
#define SP_GEOMETRY_REPORT_H

#include <stdbool.h>

#include "model/surfaces.h"

/* A detail for each surface, and a summary, which is a warning if the boundary moved
 * `noticeably`. */
sp_status sp_report_surfaces(const sp_boundary *boundary, bool noticeably, sp_error *err);

#endif

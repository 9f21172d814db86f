/* What the files that call CHOLMOD share. */
#ifndef SP_LINEAR_SUITESPARSE_H
#define SP_LINEAR_SUITESPARSE_H

#include <cholmod.h>

#include "base/error.h"

/* The 64-bit index of the cholmod_l_ functions, under a name that versions 5 to 7 all have. */
typedef SuiteSparse_long sp_index;

/* Release with cholmod_l_finish. */
static inline void sp_cholmod_start(cholmod_common *common)
{
    cholmod_l_start(common);
    common->print = 0;
    common->useGPU = 0;
    common->metis_memory = 2; /* METIS aborts when out of memory, so CHOLMOD checks beforehand */
    common->nmethods = 1;
}

static inline sp_status sp_cholmod_fail(const cholmod_common *common, sp_error *err)
{
    if (common->status == CHOLMOD_OUT_OF_MEMORY || common->status == CHOLMOD_TOO_LARGE)
        return sp_fail(err, SP_ENOMEM,
                       "out of memory in CHOLMOD; use a smaller model or a lower order");
    return sp_fail(err, SP_EINPUT, "CHOLMOD refused the matrix, with status %d", common->status);
}

#endif

/* What the tests of subdivision share. */
#ifndef SP_TESTS_SUBDIVIDE_H
#define SP_TESTS_SUBDIVIDE_H

#include "adapt/subdivide.h"
#include "base/vector.h"
#include "model/check.h"
#include "model/domain.h"
#include "support/mixed_cube.h"
#include "unit/check.h"

static sp_error err;

#define OK(call) CHECK_OK(call, &err)
#define CHECK_EQUAL(got, wanted) CHECK((got) == (wanted), "%d, not %d", got, wanted)

static inline void warp(double x[3])
{
    double at[3] = { x[0], x[1], x[2] };

    for (int i = 0; i < 3; i++)
        x[i] += 0.08 * sin(3 * at[(i + 1) % 3] + 2 * at[(i + 2) % 3] + i);
}

/* Split each edge with this chance; only those that end at `vertex`, unless it is -1. */
static inline sp_status split_at_random(sp_model *model, double chance, int vertex, uint64_t *seed)
{
    sp_topology topology;

    OK(sp_topology_build(&model->mesh, &topology, &err));
    bool *marks = sp_alloc((size_t)sp_topology_count(&topology), sizeof *marks, &err);
    CHECK(marks, "%s", err.message);
    for (int edge = topology.first[1], ends[2]; edge < topology.first[2]; edge++) {
        sp_topology_edge_ends(&topology, edge, ends);
        marks[edge] =
            random_real(seed) < chance && (vertex < 0 || ends[0] == vertex || ends[1] == vertex);
    }
    sp_topology_free(&topology);
    sp_subdivide(model, marks, &err);
    free(marks);
    return err.status == SP_OK ? sp_model_check(model, &err) : err.status;
}

#endif

#include "adapt/release.h"

#include <stdlib.h>

#include "base/vector.h"
#include "mesh/locate.h"
#include "physics/assemble.h"
#include "physics/solve.h"
#include "physics/totals.h"

/* The response is only of order 2, and so too small where that locks. */
static const double safety = 2;

/* The springs that keep a released region in place, as a share of the stiffness at their nodes. */
static const double spring = 1e-8;

static void borrow_structure(const sp_model *local, sp_model *model)
{
    model->about = local->about;
    model->frames = local->frames;
    model->mesh = local->mesh;
    model->geometry = local->geometry;
    model->cases.materials = local->cases.materials;
    model->cases.supports = local->cases.supports;
    model->cases.glue = local->cases.glue;
    model->ties = local->ties;
    model->ties.enforced.count = model->ties.loads.count = 0;
}

static void load_with_difference(const sp_solution *local, int subcase, sp_model *model,
                                 sp_error *err)
{
    const sp_subcase *own = &local->domain->model->cases.subcases.at[subcase];
    double *reactions = sp_reactions(local, subcase, err);

    SP_PUSH(&model->cases.subcases, err, (sp_subcase){ own->id, .support_set = own->support_set });
    for (int node = 0; reactions && node < model->mesh.nodes.count; node++) {
        sp_force row = { subcase, node, { 0 } };
        sp_add_scaled(-1, reactions + 3 * (size_t)node, row.force);
        if (sp_domain_drives_node(local->domain, node))
            SP_PUSH(&model->cases.forces, err, row);
    }
    free(reactions);
}

/* The functions of the vertices come first, in the order of the nodes. */
static void add_springs(const sp_domain *local, sp_system *system, sp_error *err)
{
    size_t rows = (size_t)system->function.count;
    bool *sprung = sp_alloc(rows, sizeof *sprung, err);

    for (int node = 0, function = 0; sprung && node < local->topology.first[1]; node++)
        if (local->topology.site[node] == node)
            sprung[function++] = local->driven[node];
    for (size_t set = 0; sprung && set < (size_t)sp_model_support_sets(local->model); set++)
        for (size_t row = 0; row < rows; row++) {
            double *block = system->value.at + 9 * (size_t)system->start.at[set * (rows + 1) + row];
            for (size_t c = 0; sprung[system->function.at[row]] && c < 3; c++)
                block[4 * c] *= 1 + spring;
        }
    free(sprung);
}

sp_status sp_release_open(const sp_solution *local, sp_release *release, sp_error *err)
{
    const sp_model *whole = local->domain->model;
    sp_model *model = &release->model;

    if (whole->cut.entities.count == 0 || whole->cut.centre.count == 0)
        return err->status;
    release->outside = whole->cut.centre.at->outside;
    borrow_structure(whole, model);
    for (int i = 0; i < whole->cut.forces.count; i++)
        SP_PUSH(&model->cases.forces, err, whole->cut.forces.at[i]);
    for (int s = 0; s < whole->cases.subcases.count; s++)
        load_with_difference(local, s, model, err);
    if (err->status != SP_OK || sp_model_set_order(model, 2, err) || sp_assemble(model, err))
        return err->status;
    add_springs(local->domain, &model->system, err);
    model->cut.entities = whole->cut.entities; /* the springs do hold it there */
    if (sp_solve(model, SP_SOLVER_DIRECT, sp_memory_limit(), err) == SP_OK &&
        sp_domain_open(model, &release->domain, err) == SP_OK)
        sp_solution_open(&release->domain, &release->response, err);
    return err->status;
}

void sp_release_close(sp_release *release)
{
    sp_solution_close(&release->response);
    sp_domain_close(&release->domain);
    borrow_structure(&(sp_model){ 0 }, &release->model);
    release->model.cut.entities.at = NULL;
    sp_model_free(&release->model);
}

double sp_release_error(const sp_release *release, const sp_hotspot *spot)
{
    double xi[3];

    if (!release->response.domain || !(spot->vm > 0))
        return 0;
    sp_piece piece = sp_element_piece(&release->domain.topology, spot->element);
    sp_shape_centre(piece.shape, xi);
    sp_mapping_invert(&release->response.mapping, &piece, spot->x, xi);
    sp_state change = sp_solution_at(&release->response, spot->subcase, spot->element, xi, NULL);
    return safety * sp_von_mises(change.stress) / spot->vm + release->outside;
}

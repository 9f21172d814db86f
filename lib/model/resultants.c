#include "model/resultants.h"

#include "mesh/mapping.h"

static double area_of(const sp_side_load *loads, int count, const sp_field *mapping, sp_error *err)
{
    double area = 0;

    for (int i = 0; i < count; i++) {
        int side = sp_topology_side(mapping->topology, loads[i].element, loads[i].side);
        sp_piece piece = sp_entity_piece(mapping->topology, side);
        area += sp_piece_measure(mapping, &piece, err);
    }
    return area;
}

sp_status sp_model_spread_resultants(sp_model *model, const sp_field *mapping, sp_error *err)
{
    sp_cases *cases = &model->cases;

    if (cases->resultants.count > 0)
        sp_model_touch(model, SP_PART_CASES);
    for (int r = 0; r < cases->resultants.count && err->status == SP_OK; r++) {
        const sp_resultant *total = &cases->resultants.at[r];
        sp_side_load *loads = cases->side_loads.at + total->first;
        double area = area_of(loads, total->count, mapping, err);
        for (int i = 0; i < total->count; i++)
            for (int corner = 0; corner < SP_COUNT(loads->traction); corner++)
                for (int c = 0; c < 3; c++)
                    loads[i].traction[corner][c] = total->force[c] / area;
    }
    return err->status;
}

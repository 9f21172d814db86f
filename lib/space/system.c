#include "space/system.h"

#include "model/check.h"

enum { BLOCK = 3 };

sp_matrix sp_system_matrix(const sp_system *system, int set)
{
    int rows = system->function.count;

    return (sp_matrix){ rows, BLOCK, system->start.at + (size_t)set * ((size_t)rows + 1),
                        system->column.at, system->value.at };
}

static bool is_upper_triangle(const sp_matrix *matrix, int blocks)
{
    for (int row = 0; row < matrix->rows; row++) {
        int first = matrix->start[row], end = matrix->start[row + 1];
        if (first >= end || end > blocks || matrix->column[first] != row ||
            matrix->column[end - 1] >= matrix->rows)
            return false;
        for (int k = first + 1; k < end; k++)
            if (matrix->column[k] <= matrix->column[k - 1])
                return false;
    }
    return true;
}

sp_status sp_system_check(const sp_system *system, int rows, int sets, int loads, sp_error *err)
{
    int unknowns = BLOCK * rows;
    bool valid = system->function.count == rows &&
                 system->start.count == (long long)sets * (rows + 1) &&
                 system->load.count == (long long)loads * unknowns &&
                 system->value.count == (long long)system->column.count * BLOCK * BLOCK;

    for (int set = 0; valid && set < sets; set++) {
        sp_matrix matrix = sp_system_matrix(system, set);
        valid = is_upper_triangle(&matrix, system->column.count);
    }
    for (int i = 0; i < system->dependents.count; i++)
        valid &= system->dependents.at[i].unknown < unknowns;
    for (int i = 0; i < system->links.count; i++)
        valid &= system->links.at[i].unknown < unknowns && system->links.at[i].master < unknowns;
    for (int i = 0; i < system->offsets.count; i++)
        valid &= system->offsets.at[i].unknown < unknowns;
    return valid ? SP_OK : sp_model_damaged("system", "does not match the mesh", err);
}

void sp_system_clear_dependents(const sp_system *system, int set, double *u)
{
    for (int i = 0; i < system->dependents.count; i++)
        if (system->dependents.at[i].set == set)
            u[system->dependents.at[i].unknown] = 0;
}

void sp_system_expand(const sp_system *system, int set, int load, double *u)
{
    sp_system_clear_dependents(system, set, u);
    for (int i = 0; i < system->links.count; i++) {
        const sp_link *link = &system->links.at[i];
        if (link->set == set)
            u[link->unknown] += link->weight * u[link->master];
    }
    for (int i = 0; i < system->offsets.count; i++)
        if (system->offsets.at[i].load == load)
            u[system->offsets.at[i].unknown] += system->offsets.at[i].value;
}

/* Fuzz the reader of Gmsh's meshes. */
#include "exchange/msh.h"
#include "fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sp_model model = { 0 };
    sp_error err = { 0 };

    sp_msh_parse((const char *)data, size, "mesh", &model, &err);
    check_import(&model, &err);
    sp_model_free(&model);
    return 0;
}

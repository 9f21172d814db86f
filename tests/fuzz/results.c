/* Fuzz the readers of results, against the model for which tests/mesh-import.bats writes most. */
#include "exchange/results.h"

#include <string.h>

#include "exchange/deck.h"
#include "fuzz/target.h"

static const char deck[] =
    "CEND\nSPC=1\nSUBCASE 10\nLOAD=1\nSUBCASE 20\nLOAD=2\nBEGIN BULK\n"
    "PSOLID,1,1\nMAT1,1,1000.,,.25\nCORD2C,3,,0.,0.,0.,0.,0.,1.,1.,0.,0.\n"
    "GRID,1000,,0.,0.,0.\nGRID,1100,,1.,0.,0.\nGRID,1110,,1.,1.,0.\nGRID,1010,,0.,1.,0.\n"
    "GRID,1001,,0.,0.,1.\nGRID,1101,,1.,0.,1.\nGRID,1111,,1.,1.,1.,3\nGRID,1011,,0.,1.,1.\n"
    "GRID,1,,2.,2.,2.\nCHEXA,7,1,1000,1100,1110,1010,1001,1101,1111,1011\n"
    "SPC1,1,1,1000,1010,1001,1011\nSPC1,1,2,1000,1100,1001,1101\nSPC1,1,3,1000,1100,1010,1110\n"
    "PLOAD4,1,7,-10.,,,,1100,1111\nPLOAD4,2,7,-30.,,,,1001,1111\nENDDATA\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *deck_path;
    sp_results_options options = { (int)(size % 3), size % 2 };
    sp_model model = { 0 };
    sp_error err = { 0 };

    if (!deck_path)
        deck_path = scratch_write(1, (const uint8_t *)deck, strlen(deck));
    require(sp_deck_read(deck_path, false, &model, &err) == SP_OK, "the deck is refused", &err);
    sp_results_import(scratch_write(0, data, size), options, &model, &err);
    check_import(&model, &err);
    sp_model_free(&model);
    return 0;
}

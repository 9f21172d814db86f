/* make-bomb ROWS BYTES: write a model whose one table, of ints, claims to have ROWS rows and
 * inflates to BYTES zeros. Its checksums are right. */
#include <stdlib.h>
#include <zlib.h>

#include "model/section.h"

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    uLongf bytes = strtoul(argv[2], NULL, 10), packed = compressBound(bytes);
    unsigned char *zeros = calloc(bytes + packed, 1);
    if (!zeros)
        return 2;
    int code = compress2(zeros + bytes, &packed, zeros, bytes, Z_BEST_SPEED);
    sp_section_write_start(stdout);
    sp_section_write(stdout, &(sp_section){ .name = "orders",
                                            .rows = strtoull(argv[1], NULL, 10),
                                            .size = packed,
                                            .encoding = SP_DEFLATED,
                                            .columns = 1,
                                            .column = &(sp_column_head){ "value", SP_INT, 1 },
                                            .payload = zeros + bytes });
    sp_section_write_end(stdout);
    free(zeros);
    return code == Z_OK ? 0 : 2;
}

/* Reading a file or a pipe that may be gzip. Unlike gzread, this knows on a pipe too how far the
 * data inflates, and does not pass over what follows the gzip data. */
#ifndef SP_EXCHANGE_UNPACK_H
#define SP_EXCHANGE_UNPACK_H

#include <stdbool.h>
#include <sys/types.h>
#include <zlib.h>

#include "base/error.h"

typedef struct {
    const char *name;
    off_t size; /* of a plain file as it is stored; otherwise 0 */
    int descriptor;
    bool packed, in_member;
    double bytes_in, bytes_out;
    z_stream stream;
    unsigned char buffer[1 << 15];
} sp_unpacker;

/* The descriptor and the name are borrowed. Close the unpacker whether or not this succeeds. */
sp_status sp_unpacker_open(sp_unpacker *file, int descriptor, const char *name, sp_error *err);
void sp_unpacker_close(sp_unpacker *file);

/* Returns how many bytes were read: `size`, except at the end and on a failure. */
int sp_unpacker_read(sp_unpacker *file, char *out, int size, sp_error *err);

#endif

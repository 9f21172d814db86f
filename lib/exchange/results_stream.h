/* A result file as bytes or as lines. Such files are huge, and never held whole. */
#ifndef SP_EXCHANGE_RESULTS_STREAM_H
#define SP_EXCHANGE_RESULTS_STREAM_H

#include "exchange/unpack.h"

enum { SP_RESULTS_LINE_MAX = 4096 };

typedef struct {
    sp_error *err;
    sp_unpacker file;
    unsigned char buffer[1 << 15]; /* after opening, the start of the file */
    int at, end;
    long long offset; /* of the buffer in the file */
    int high_byte;    /* of a UTF-16 unit, or -1 */
    bool after_return;
    long long line_number; /* 0 unless it is read as text */
    char line[SP_RESULTS_LINE_MAX + 1];
} sp_results_stream;

/* The path is borrowed. Close the stream whether or not this succeeds. */
sp_status sp_results_open(sp_results_stream *in, const char *path, sp_error *err);
void sp_results_close(sp_results_stream *in);

/* Read bytes, or skip them if `out` is NULL. Returns how many there were. */
size_t sp_results_bytes(sp_results_stream *in, void *out, size_t count);

/* Read `line`, without its end. Unicode's minus and no-break space become ASCII, and byte-order
 * marks go. False at the end of the file, and after any failure. */
bool sp_results_next_line(sp_results_stream *in);

/* Fail with the name of the file, and the present line or byte. */
void sp_results_fail(const sp_results_stream *in, const char *format, ...) SP_PRINTF(2);

#endif

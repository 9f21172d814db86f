#include "exchange/unpack.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Decks compress about tenfold. Small files may do anything. */
enum { INFLATION_MAX = 200, INFLATION_FREE = 1 << 24 };

/* Returns whether there is input. A pipe may give less than is asked, so this asks again. */
static bool fill(sp_unpacker *file, sp_error *err)
{
    z_stream *stream = &file->stream;

    if (stream->avail_in > 0)
        return true;
    stream->next_in = file->buffer;
    while (stream->avail_in < sizeof file->buffer && err->status == SP_OK) {
        ssize_t got = read(file->descriptor, file->buffer + stream->avail_in,
                           sizeof file->buffer - stream->avail_in);
        if (got == 0)
            break;
        if (got > 0)
            stream->avail_in += (uInt)got;
        else if (errno != EINTR)
            sp_fail(err, SP_EIO, "cannot read %s: %s", file->name, strerror(errno));
    }
    file->bytes_in += stream->avail_in;
    return stream->avail_in > 0;
}

static sp_status out_of_memory(const sp_unpacker *file, sp_error *err)
{
    return sp_fail(err, SP_ENOMEM, "out of memory unpacking %s", file->name);
}

sp_status sp_unpacker_open(sp_unpacker *file, int descriptor, const char *name, sp_error *err)
{
    enum { GZIP_ONLY = 16 + MAX_WBITS };
    struct stat status;

    *file = (sp_unpacker){ .name = name, .descriptor = descriptor };
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        file->size = status.st_size;
    file->packed = fill(file, err) && memcmp(file->buffer, "\x1f\x8b", 2) == 0;
    if (file->packed && inflateInit2(&file->stream, GZIP_ONLY) != Z_OK)
        return out_of_memory(file, err);
    return err->status;
}

void sp_unpacker_close(sp_unpacker *file)
{
    if (file->packed)
        inflateEnd(&file->stream);
}

static void copy_some(z_stream *stream)
{
    uInt count = stream->avail_in < stream->avail_out ? stream->avail_in : stream->avail_out;

    memcpy(stream->next_out, stream->next_in, count);
    stream->next_in += count;
    stream->avail_in -= count;
    stream->next_out += count;
    stream->avail_out -= count;
}

static void refuse_data(const sp_unpacker *file, sp_error *err)
{
    sp_fail(err, SP_EINPUT,
            "%s: the gzip data is truncated, damaged or followed by something else; copy it again",
            file->name);
}

/* Members may follow each other, and tape blocks may pad them with zeros. */
static void inflate_some(sp_unpacker *file, sp_error *err)
{
    z_stream *stream = &file->stream;

    if (!file->in_member && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
        return;
    }
    int code = inflate(stream, Z_NO_FLUSH);
    file->in_member = code != Z_STREAM_END;
    if (code == Z_STREAM_END)
        inflateReset(stream);
    else if (code == Z_MEM_ERROR)
        out_of_memory(file, err);
    else if (code != Z_OK)
        refuse_data(file, err);
}

int sp_unpacker_read(sp_unpacker *file, char *out, int size, sp_error *err)
{
    z_stream *stream = &file->stream;

    stream->next_out = (unsigned char *)out;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0 && err->status == SP_OK && fill(file, err))
        if (file->packed)
            inflate_some(file, err);
        else
            copy_some(stream);
    if (stream->avail_out > 0 && file->in_member)
        refuse_data(file, err);
    int got = size - (int)stream->avail_out;
    file->bytes_out += got;
    if (file->bytes_out > INFLATION_FREE + INFLATION_MAX * file->bytes_in)
        sp_fail(err, SP_EINPUT, "%s inflates past the limit of %d times; unpack it first",
                file->name, INFLATION_MAX);
    return got;
}

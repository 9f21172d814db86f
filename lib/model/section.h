/* The framing of a model file: checksummed sections, each a table that names its columns. */
#ifndef SP_MODEL_SECTION_H
#define SP_MODEL_SECTION_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/error.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "model files are little-endian, and are copied to memory as they are"
#endif

enum { SP_NAME_SIZE = 24, SP_COLUMNS_MAX = 256, SP_WIDTH_MAX = 65536 };

typedef enum { SP_INT = 1, SP_REAL = 2, SP_TEXT = 3 } sp_column_type;
typedef enum { SP_RAW, SP_DEFLATED } sp_encoding;

/* Laid out as in the file. */
typedef struct {
    char name[SP_NAME_SIZE];
    uint32_t type;  /* sp_column_type */
    uint32_t width; /* values in each row */
} sp_column_head;

/* The members before `column` are laid out as in the file. */
typedef struct {
    char name[SP_NAME_SIZE];
    uint64_t rows;
    uint64_t size;     /* of the payload as stored */
    uint32_t depends;  /* the sp_part bits whose change makes it stale */
    uint32_t encoding; /* sp_encoding */
    uint32_t columns;
    uint32_t head_checksum;

    sp_column_head *column;
    unsigned char *payload;
} sp_section;

/* Check the magic and the version. `source` names the stream in messages. */
sp_status sp_section_read_start(FILE *in, const char *source, sp_error *err);

/* Read the next section, or set *ended at the end marker. The caller frees it in either case. */
sp_status sp_section_read(FILE *in, const char *source, sp_section *section, bool *ended,
                          sp_error *err);

/* Write errors stay in the stream, for whoever closes it. */
void sp_section_write_start(FILE *out);
void sp_section_write(FILE *out, const sp_section *section);
void sp_section_write_end(FILE *out);

void sp_section_free(sp_section *section);

/* The bytes that a column takes in each row; 0 for an unknown type. */
size_t sp_column_bytes(const sp_column_head *column);

#endif

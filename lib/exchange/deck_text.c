#include "exchange/deck_text.h"

#include <string.h>
#include <unistd.h>

#include "exchange/unpack.h"

enum { CHUNK = 4 * SP_DECK_LINE_MAX, REPLACEMENT = 0xfffd };

static int put_utf8(unsigned code, char *out)
{
    static const unsigned char lead[] = { 0, 0xc0, 0xe0, 0xf0 };
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    for (int i = trailing; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(lead[trailing] | code);
    return trailing + 1;
}

/* The length of the well-formed character that starts here, or 0. */
static int get_utf8(const char *text, unsigned *code)
{
    static const unsigned least[] = { 0, 0x80, 0x800, 0x10000 };
    unsigned lead = (unsigned char)*text;
    int trailing = (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);

    *code = lead & (0x7fU >> trailing);
    if (trailing == 0)
        return lead < 0x80;
    for (int i = 1; i <= trailing; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3fU);
    }
    bool surrogate = *code >> 11 == 0xd800 >> 11;
    return *code < least[trailing] || *code > 0x10ffff || surrogate ? 0 : trailing + 1;
}

static unsigned from_windows_1252(unsigned char byte)
{
    static const unsigned short unlike_latin1[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178,
    };

    return byte >= 0x80 && byte < 0xa0 ? unlike_latin1[byte - 0x80] : byte;
}

void sp_deck_copy_utf8(const char *text, char *out, size_t size)
{
    for (size_t used = 0; *text;) {
        char character[4];
        unsigned code;
        int taken = get_utf8(text, &code);
        size_t length = (size_t)put_utf8(taken ? code : from_windows_1252(*text), character);
        used += length;
        if (used >= size)
            break;
        memcpy(out, character, length);
        out += length;
        text += taken ? taken : 1;
    }
    *out = '\0';
}

/* Which byte of a UTF-16 unit is the high one, or -1 for other text. Where there is no byte-order
 * mark, the zero half of the first character tells. */
static int utf16_high_byte(const sp_chars *text)
{
    if (text->count < 2)
        return -1;
    if (memcmp(text->at, "\xff\xfe", 2) == 0 || (text->at[0] && !text->at[1]))
        return 1;
    if (memcmp(text->at, "\xfe\xff", 2) == 0 || (!text->at[0] && text->at[1]))
        return 0;
    return -1;
}

static unsigned utf16_unit(const char *bytes, int high)
{
    return (unsigned)(unsigned char)bytes[high] << 8 | (unsigned char)bytes[!high];
}

static void decode_utf16(sp_chars *text, int high, sp_error *err)
{
    sp_chars decoded = { 0 };
    int used = 0;

    if (SP_RESIZE(&decoded, (size_t)text->count / 2 * 3, err) != SP_OK)
        return;
    for (int i = 0; i + 1 < text->count; i += 2) {
        unsigned code = utf16_unit(text->at + i, high);
        unsigned next = i + 3 < text->count ? utf16_unit(text->at + i + 2, high) : 0;
        if ((code & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        } else if ((code & 0xf800) == 0xd800) {
            code = REPLACEMENT;
        }
        used += put_utf8(code, decoded.at + used);
    }
    decoded.count = used;
    sp_list_clear(text);
    *text = decoded;
}

/* Returns whether to go on. */
static bool read_chunk(sp_unpacker *file, sp_chars *text, sp_error *err)
{
    int start = text->count;

    if (SP_RESIZE(text, (size_t)start + CHUNK, err) != SP_OK)
        return false;
    int got = sp_unpacker_read(file, text->at + start, CHUNK, err);
    text->count = start + got;
    if (text->count > SP_DECK_BYTES_MAX || file->size > SP_DECK_BYTES_MAX)
        sp_fail(err, SP_EINPUT, "%s is past the limit of 2 GB for a deck", file->name);
    return err->status == SP_OK && got == CHUNK &&
           (sp_text_is_msh(text) || memchr(text->at + start, '\n', CHUNK) ||
            memchr(text->at + start, '\r', CHUNK));
}

sp_status sp_deck_load_text(int descriptor, const char *name, sp_chars *text, sp_error *err)
{
    sp_unpacker file;

    if (sp_unpacker_open(&file, descriptor, name, err) == SP_OK)
        while (read_chunk(&file, text, err))
            continue;
    sp_unpacker_close(&file);
    close(descriptor);
    int high = utf16_high_byte(text);
    if (err->status == SP_OK && high >= 0)
        decode_utf16(text, high, err);
    if (err->status == SP_OK && SP_PUSH(text, err, '\0') == SP_OK)
        text->count--;
    return err->status;
}

bool sp_text_is_msh(const sp_chars *text)
{
    static const char magic[] = "$MeshFormat";

    return text->count >= (int)strlen(magic) && memcmp(text->at, magic, strlen(magic)) == 0;
}

bool sp_word_is_listed(const char *word, const char *words)
{
    size_t length = strlen(word);

    for (const char *at = words; length > 0 && (at = strstr(at, word)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

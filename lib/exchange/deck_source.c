#include "exchange/deck_source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATH_SIZE = 4096 };

/* The last run that starts at or before the place. */
static const sp_source_run *find_run(const sp_source *source, int place)
{
    int low = 0, high = source->runs.count - 1;

    while (low < high) {
        int middle = high - (high - low) / 2;
        if (source->runs.at[middle].place <= place)
            low = middle;
        else
            high = middle - 1;
    }
    return &source->runs.at[low];
}

sp_location sp_source_locate(const sp_source *source, int place)
{
    const sp_source_run *run = find_run(source, place);
    sp_location location;
    size_t length = strlen(run->name), room = sizeof location.text - 16;
    snprintf(location.text, sizeof location.text, "%s:%d",
             run->name + (length > room ? length - room : 0), run->line + (place - run->place));
    return location;
}

sp_status sp_source_fail(const sp_source *source, int place, const char *format, ...)
{
    char text[sizeof source->err->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return sp_fail(source->err, SP_EINPUT, "%s: %s", sp_source_locate(source, place).text, text);
}

void sp_source_warn(const sp_source *source, int place, const char *format, ...)
{
    char text[sizeof source->err->message];
    va_list arguments;

    if (source->err->status != SP_OK)
        return;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    sp_say(source->err, SP_WARNING, "%s: %s", sp_source_locate(source, place).text, text);
}

static void start_run(sp_source *source)
{
    const sp_source_file *file = &source->open[source->depth - 1];

    SP_PUSH(&source->runs, source->err,
            (sp_source_run){ source->place + 1, file->line + 1, file->name });
}

/* A copy that lasts as long as the source, or NULL. */
static const char *keep_name(sp_source *source, const char *name)
{
    size_t size = strlen(name) + 1;
    char *copy = sp_alloc(size, 1, source->err);

    if (copy && SP_PUSH(&source->names, source->err, copy) == SP_OK)
        return memcpy(copy, name, size);
    free(copy);
    return NULL;
}

static void enter_file(sp_source *source, const char *path)
{
    const char *name = keep_name(source, path ? path : "stdin");
    struct stat status;

    if (!name)
        return;
    int descriptor = path ? open(path, O_RDONLY) : dup(STDIN_FILENO);
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        sp_fail(source->err, SP_EIO, "cannot open %s: %s", name, strerror(errno));
        return;
    }
    sp_source_file *file = &source->open[source->depth++];
    *file = (sp_source_file){ .name = name, .device = status.st_dev, .inode = status.st_ino };
    sp_deck_load_text(descriptor, name, &file->text, source->err);
    source->bytes += (size_t)file->text.count;
    if (source->bytes > SP_DECK_BYTES_MAX)
        sp_fail(source->err, SP_EINPUT, "%s takes the deck past the limit of 2 GB", name);
    start_run(source);
}

void sp_source_leave_file(sp_source *source)
{
    sp_list_clear(&source->open[--source->depth].text);
    if (source->depth > 0)
        start_run(source);
}

sp_status sp_source_open(sp_source *source, const char *path, sp_error *err)
{
    *source = (sp_source){ .err = err };
    if (!path && isatty(STDIN_FILENO))
        return sp_fail(err, SP_EINPUT, "no deck: name a file or pipe one in; see --help");
    enter_file(source, path);
    if (err->status == SP_OK && sp_text_is_msh(&source->open->text))
        sp_fail(err, SP_EINPUT,
                "%s is a Gmsh mesh, which has no materials, supports or loads; make a model of it "
                "with msh2mesh | mesh-apply",
                source->open->name);
    return err->status;
}

void sp_source_free(sp_source *source)
{
    for (int i = 0; i < source->depth; i++)
        sp_list_clear(&source->open[i].text);
    for (int i = 0; i < source->names.count; i++)
        free(source->names.at[i]);
    sp_list_clear(&source->names);
    sp_list_clear(&source->runs);
}

/* The next line of the innermost file, ended by LF, CRLF or CR; NULL if there is none. */
static char *cut_line(sp_source *source)
{
    sp_source_file *file = &source->open[source->depth - 1];

    if (file->position >= file->text.count)
        return NULL;
    char *line = file->text.at + file->position, *end = line + strcspn(line, "\r\n");
    file->line++;
    source->place++;
    if (!*end && end < file->text.at + file->text.count)
        sp_source_fail(source, source->place, "binary data; a deck is text, plain or in gzip");
    else if (end - line > SP_DECK_LINE_MAX)
        sp_source_fail(source, source->place, "the line is past the limit of %d characters",
                       SP_DECK_LINE_MAX);
    file->position += (int)(end - line) + 1 + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    /* Joining files leaves byte-order marks on any line. */
    return strncmp(line, "\xef\xbb\xbf", 3) == 0 ? line + 3 : line;
}

/* Append the text before any of `stops`, without surrounding blanks. Returns where it stopped. */
static const char *append_piece(char name[PATH_SIZE], const char *text, const char *stops)
{
    text = sp_skip_blanks(text);
    size_t span = strcspn(text, stops), length = span, used = strlen(name);

    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    snprintf(name + used, PATH_SIZE - used, "%.*s", (int)length, text);
    return text + span;
}

/* The name that follows INCLUDE; in quotes it may run over several lines. */
static bool read_include_name(sp_source *source, const char *text, char name[PATH_SIZE])
{
    const char quote[] = { *text, '\0' };

    if (*text != '\'' && *text != '"') {
        append_piece(name, text, "$");
        return *name != '\0';
    }
    for (text++; text && strlen(name) < PATH_SIZE - 1; text = cut_line(source)) {
        const char *end = append_piece(name, text, quote);
        if (*end)
            return strcspn(sp_skip_blanks(end + 1), "$") == 0;
    }
    return false;
}

/* Whether `name` exists relative to the folder of the file `beside`. */
static bool look_beside(const char *beside, const char *name, char path[PATH_SIZE],
                        struct stat *status)
{
    const char *slash = *name == '/' ? NULL : strrchr(beside, '/');
    int folder = slash ? (int)(slash - beside) + 1 : 0;

    return snprintf(path, PATH_SIZE, "%.*s%s", folder, beside, name) < PATH_SIZE &&
           stat(path, status) == 0;
}

static bool is_open(const sp_source *source, const struct stat *status)
{
    for (int i = 0; i < source->depth; i++)
        if (source->open[i].device == status->st_dev && source->open[i].inode == status->st_ino)
            return true;
    return false;
}

static sp_status include(sp_source *source, const char *text)
{
    char name[PATH_SIZE] = "", utf8[PATH_SIZE], path[PATH_SIZE];
    const char *parent = source->open[source->depth - 1].name;
    int place = source->place;
    struct stat status;

    if (!read_include_name(source, text, name))
        return sp_source_fail(source, place, "INCLUDE: write one file name, between quotes");
    for (char *separator = name; (separator = strchr(separator, '\\'));)
        *separator = '/';
    sp_deck_copy_utf8(name, utf8, sizeof utf8);
    if (!look_beside(parent, name, path, &status) && !look_beside(parent, utf8, path, &status) &&
        !look_beside(source->open[0].name, utf8, path, &status))
        return sp_source_fail(source, place,
                              "INCLUDE: cannot find '%s'; name it relative to the including "
                              "file, in the right letter case",
                              utf8);
    if (!S_ISREG(status.st_mode))
        return sp_source_fail(source, place, "INCLUDE: '%s' is not a plain file", utf8);
    if (is_open(source, &status))
        return sp_source_fail(source, place, "INCLUDE: '%s' includes itself; break the loop", utf8);
    if (source->depth > SP_INCLUDE_DEPTH_MAX || source->names.count > SP_INCLUDE_COUNT_MAX)
        return sp_source_fail(source, place,
                              "INCLUDE: past the limit of %d levels or %d files; join some",
                              SP_INCLUDE_DEPTH_MAX, SP_INCLUDE_COUNT_MAX);
    enter_file(source, path);
    return source->err->status;
}

/* What follows the word INCLUDE, if the line starts with it. */
static const char *after_include(const char *line)
{
    const char *word = sp_skip_blanks(line);

    if ((*word != 'I' && *word != 'i') || strncasecmp(word, "INCLUDE", 7) != 0 ||
        !strchr(" \t'\"", word[7]))
        return NULL;
    return sp_skip_blanks(word + 7);
}

/* Text from a mail or a web page has no-break spaces, of two bytes but one column. */
static void break_spaces(char *line)
{
    char *to = strchr(line, '\xc2');

    if (!to)
        return;
    for (const char *from = to; *from; from++) {
        bool is_space = from[0] == '\xc2' && from[1] == '\xa0';
        *to++ = is_space ? ' ' : *from;
        from += is_space;
    }
    *to = '\0';
}

/* Returns whether anything is left. */
static bool strip_comment(char *line)
{
    break_spaces(line);
    char *end = line + strcspn(line, "$\x1a"); /* DOS ends a file with control-Z */

    while (end > line && (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '\f'))
        end--;
    *end = '\0';
    return end > line && line[0] != '#' && strncmp(line, "//", 2) != 0;
}

const char *sp_source_next(sp_source *source)
{
    while (source->depth > 0 && source->err->status == SP_OK) {
        char *line = cut_line(source);
        const char *name = line ? after_include(line) : NULL;
        if (!line)
            sp_source_leave_file(source);
        else if (name)
            include(source, name);
        else if (source->err->status == SP_OK && strip_comment(line))
            return line;
    }
    return NULL;
}

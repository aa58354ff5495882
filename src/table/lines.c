#include "table/lines.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/diag.h"

#define LARGEST_PIPE ((size_t)1 << 31)

/* The place goes where diag_print expects a bare file name, as it would quote UTF-16 byte by byte. */
__attribute__((format(printf, 4, 0))) static void report(const Lines *lines, DiagLevel level, unsigned number,
                                                         const char *format, va_list arguments)
{
    Arena arena = {0};
    char *message = arena_vformat(&arena, format, arguments);
    for (char *byte = message; *byte; byte++)
        if ((unsigned char)*byte < ' ')
            *byte = ' ';
    const char *place = number ? arena_format(&arena, "%s:%u", lines->path, number) : lines->path;
    diag_print(stderr, level, (SourceLocation){.file = place}, "%s", message);
    arena_free(&arena);
}

bool lines_fail(Lines *lines, unsigned number, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!lines->failed)
        report(lines, DIAG_ERROR, number, format, arguments);
    va_end(arguments);
    lines->failed = true;
    return false;
}

void lines_warn(const Lines *lines, unsigned number, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(lines, DIAG_WARNING, number, format, arguments);
    va_end(arguments);
}

static bool fail_to_read(Lines *lines)
{
    return lines_fail(lines, 0, "cannot read the file: %s", strerror(errno));
}

static bool copy_pipe(Lines *lines)
{
    FILE *copy = tmpfile();
    if (!copy)
        return fail_to_read(lines);
    size_t total = 0;
    while (!lines->failed && !feof(lines->file)) {
        size_t size = fread(lines->text, 1, LONGEST_LINE, lines->file);
        total += size;
        if (ferror(lines->file) || fwrite(lines->text, 1, size, copy) != size)
            fail_to_read(lines);
        else if (total > LARGEST_PIPE)
            lines_fail(lines, 0, "a pipe may give at most 2 GiB; save the data as a file");
    }
    fclose(lines->file);
    lines->file = copy;
    return !lines->failed && (fseek(copy, 0, SEEK_SET) == 0 || fail_to_read(lines));
}

static bool detect_encoding(Lines *lines)
{
    unsigned char start[4] = {1, 1, 1, 1};
    if (fread(start, 1, sizeof start, lines->file) < sizeof start && ferror(lines->file))
        return fail_to_read(lines);
    if (memcmp(start, "PK\3\4", 4) == 0 || memcmp(start, "\xd0\xcf\x11\xe0", 4) == 0)
        return lines_fail(lines, 0, "this is a spreadsheet or an archive; save the table as CSV");
    if (memcmp(start, "\x1f\x8b", 2) == 0)
        return lines_fail(lines, 0, "this file is compressed; unpack it, or pipe it through zcat");
    bool little = memcmp(start, "\xff\xfe", 2) == 0, big = memcmp(start, "\xfe\xff", 2) == 0;
    lines->text_start = little || big ? 2 : memcmp(start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    if (little || (start[0] && !start[1]))
        lines->encoding = ENCODING_UTF16_LITTLE;
    else if (big || (!start[0] && start[1]))
        lines->encoding = ENCODING_UTF16_BIG;
    return true;
}

const char *lines_path(Arena *arena, const char *name)
{
    const char *home = getenv("HOME");
    if (access(name, F_OK) == 0)
        return name;
    if (strcmp(name, "-") == 0)
        return "/dev/stdin";
    return home && strncmp(name, "~/", 2) == 0 ? arena_format(arena, "%s%s", home, name + 1) : name;
}

bool lines_open(Lines *lines, const char *path)
{
    *lines = (Lines){.path = path, .file = fopen(path, "rb")};
    if (!lines->file)
        return fail_to_read(lines);
    if ((fseek(lines->file, 0, SEEK_SET) == 0 || copy_pipe(lines)) && detect_encoding(lines))
        lines_rewind(lines);
    return !lines->failed;
}

void lines_close(Lines *lines)
{
    if (lines->file)
        fclose(lines->file);
    lines->file = NULL;
}

void lines_rewind(Lines *lines)
{
    lines->number = 0;
    lines->after_carriage_return = false;
    if (fseek(lines->file, lines->text_start, SEEK_SET) != 0)
        fail_to_read(lines);
}

/* A byte, a UTF-16 code unit, or EOF. */
static int read_unit(Lines *lines)
{
    int first = getc_unlocked(lines->file);
    if (lines->encoding == ENCODING_BYTES || first == EOF)
        return first;
    int second = getc_unlocked(lines->file);
    if (second == EOF) {
        lines_fail(lines, lines->number + 1, "the file ends in the middle of a UTF-16 character");
        return EOF;
    }
    return lines->encoding == ENCODING_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

/* Characters beyond 16 bits matter to no number or unit, and become replacement characters. */
static char *put_utf8(char *out, int unit)
{
    if (unit >= 0xd800 && unit < 0xe000)
        unit = 0xfffd;
    if (unit >= 0x800)
        *out++ = (char)(0xe0 | unit >> 12);
    *out++ = (char)(unit >= 0x800 ? 0x80 | (unit >> 6 & 0x3f) : 0xc0 | unit >> 6);
    *out++ = (char)(0x80 | (unit & 0x3f));
    return out;
}

bool lines_next(Lines *lines)
{
    if (lines->failed)
        return false;
    int unit = read_unit(lines);
    if (unit == '\n' && lines->after_carriage_return)
        unit = read_unit(lines);
    char *out = lines->text;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = read_unit(lines)) {
        if (unit == 0)
            return lines_fail(lines, lines->number + 1,
                              "this is not text in UTF-8 or UTF-16: it has a null byte");
        if (out - lines->text >= LONGEST_LINE)
            return lines_fail(lines, lines->number + 1, "the line is longer than the limit of %d bytes",
                              LONGEST_LINE);
        if (unit < 0x80 || lines->encoding == ENCODING_BYTES)
            *out++ = (char)unit;
        else
            out = put_utf8(out, unit);
    }
    *out = '\0';
    lines->after_carriage_return = unit == '\r';
    if (unit == EOF && ferror(lines->file))
        return fail_to_read(lines);
    if (lines->failed || (unit == EOF && out == lines->text))
        return false;
    /* Files that were joined bring their byte-order marks along. */
    if (out - lines->text >= 3 && memcmp(lines->text, "\xef\xbb\xbf", 3) == 0)
        memmove(lines->text, lines->text + 3, (size_t)(out - lines->text) - 2);
    lines->number++;
    return true;
}

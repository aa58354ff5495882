#include "table/row.h"

#include <string.h>

#include "table/date.h"

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static char *skip_blanks(char *text, char separator)
{
    while (is_blank(*text) && (*text != separator || separator == ' '))
        text++;
    return text;
}

static bool is_time_of_day(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits && text[digits] == ':';
}

/* Between blanks, a unit in brackets stays with its heading, a time with its date, and `PM` with its time. */
static bool ends_cell(const char *start, const char *text, char separator)
{
    if (separator != ' ')
        return *text == separator;
    if (!is_blank(*text) || text[1] == '(' || text[1] == '[')
        return false;
    if (date_skip_half_day(text) != text && memchr(start, ':', (size_t)(text - start)))
        return false;
    return !is_time_of_day(text + 1) || date_skip(start) != text;
}

void row_split(Row *row, char *line, char separator)
{
    row->count = 0;
    row->too_wide = row->open_quote = false;
    for (size_t column = 0; line; column++) {
        char *text = skip_blanks(line, separator), *start = text, *out = text;
        bool quoted = *text == '"';
        for (text += quoted; *text && (quoted || !ends_cell(start, text, separator)); text++) {
            if (quoted && *text == '"' && text[1] != '"') {
                quoted = false;
                continue;
            }
            text += quoted && *text == '"';
            *out++ = *text;
        }
        row->open_quote = quoted;
        line = *text ? text + 1 : NULL;
        while (out > start && is_blank(out[-1]))
            out--;
        *out = '\0';
        if (column >= MOST_COLUMNS) {
            row->too_wide |= *start != '\0';
            continue;
        }
        row->cells[column] = skip_blanks(start, ' ');
        if (*start)
            row->count = column + 1;
    }
}

bool line_has_bare(const char *line, char character)
{
    bool quoted = false;
    for (; *line && (quoted || *line != character); line++)
        quoted ^= *line == '"';
    return *line != '\0';
}

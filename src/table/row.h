/* Splits a line into cells. */
#ifndef WICK_TABLE_ROW_H
#define WICK_TABLE_ROW_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_COLUMNS = 1024 };

/* As a separator, a space stands for any run of blanks. */
#define NO_SEPARATOR '\n'

typedef struct {
    const char *cells[MOST_COLUMNS]; /* without quotes and surrounding blanks */
    size_t count;                    /* empty cells at the end do not count */
    bool too_wide, open_quote;
} Row;

/* The cells point into `line`, which is changed. */
void row_split(Row *row, char *line, char separator);

static inline const char *row_cell(const Row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

/* Whether `character` occurs outside quotes. */
bool line_has_bare(const char *line, char character);

#endif

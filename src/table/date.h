/* Dates and times of day, as loggers and spreadsheets write them. */
#ifndef WICK_TABLE_DATE_H
#define WICK_TABLE_DATE_H

#include <stdbool.h>

enum { SECONDS_PER_DAY = 86400 };

/* How to read `05/06/2024` and `05.06.24`. Other forms say it themselves, and need no order. */
typedef enum { DATES_UNKNOWN, DATES_DAY_FIRST, DATES_MONTH_FIRST } DateOrder;

/* Reads the date that starts `text`, as days since 2000. Gives what follows it, or null for no date. */
const char *date_read(const char *text, DateOrder order, long *days);

/* The same, in either order. */
const char *date_skip(const char *text);

/* Skips ` AM` or ` PM`, if that comes next. */
const char *date_skip_half_day(const char *text);

/* `12:00:05.25`, alone or after a date, and before a time zone. After a date the seconds may be left out. */
bool timestamp_read(const char *text, DateOrder order, long double *seconds);

/* In either order. */
bool cell_is_timestamp(const char *text);

#endif

/* Reading a file whole, and writing one so that it appears whole or not at all.
 * Failures are reported here, with the path and the cause. */
#ifndef WICK_SUPPORT_FILE_H
#define WICK_SUPPORT_FILE_H

#include <stdbool.h>

#include "support/arena.h"

/* The contents with a terminator after them, or null. Refuses more than `limit` bytes. */
char *file_read(Arena *arena, const char *path, size_t limit, size_t *size);

/* `-` is standard output. Devices and pipes are written in place. */
bool file_write(const char *path, const void *data, size_t size);

/* Whether both paths lead to one regular file. Either may be null. */
bool file_is_same(const char *left, const char *right);

#endif
